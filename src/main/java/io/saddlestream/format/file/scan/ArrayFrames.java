package io.saddlestream.format.file.scan;

import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;

/** A plain stack of projections in memory, with the flat and dark frames that lie beside it. */
final class ArrayFrames implements RawScan.Detector {
  /** Each as frames by rows by bins. */
  private final Map<Exposure, NumericArray> stacks = new EnumMap<>(Exposure.class);

  private final int rows;
  private final int bins;

  private ArrayFrames(NumericArray projections) {
    stacks.put(Exposure.COUNTS, projections);
    rows = projections.shape()[1];
    bins = projections.shape()[2];
  }

  /** The views are the first axis of the array that is as long as the angles. */
  static RawScan open(
      NumericArray saved, Map<Exposure, NumericArray> beside, double[] degrees, Source source)
      throws IOException {
    int axis =
        IntStream.range(0, 3)
            .filter(each -> saved.shape()[each] == degrees.length)
            .findFirst()
            .orElseThrow(
                () ->
                    source.error(
                        "has the shape %s, which does not go with %d angles"
                            .formatted(Arrays.toString(saved.shape()), degrees.length)));
    var frames = new ArrayFrames(saved.withFirst(axis));
    for (var each : beside.entrySet()) {
      NumericArray array = each.getValue();
      int[] sides = array.shape().length == 3 ? array.withFirst(axis).shape() : array.shape();
      if (array.values().length % (frames.rows * frames.bins) != 0
          || sides[sides.length - 1] != frames.bins) {
        throw source.error(
            "its %s frames have the shape %s, and a projection has %d rows of %d bins"
                .formatted(
                    each.getKey().label(),
                    Arrays.toString(array.shape()),
                    frames.rows,
                    frames.bins));
      }
      frames.stacks.put(each.getKey(), sides.length == 3 ? array.withFirst(axis) : array);
    }
    if (beside.containsKey(Exposure.FLAT)) {
      return new RawScan(frames, degrees, source);
    }
    var middle = new double[degrees.length][];
    Arrays.setAll(middle, view -> frames.read(Exposure.COUNTS, view, frames.rows / 2, 1));
    var flat = new double[frames.rows * frames.bins];
    Arrays.fill(flat, OpenBeam.of(middle, source));
    frames.stacks.put(
        Exposure.FLAT, new NumericArray(new int[] {1, frames.rows, frames.bins}, flat));
    return new RawScan(frames, degrees, flat[0] > 0, source);
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int frames(Exposure exposure) {
    NumericArray stack = stacks.get(exposure);
    return stack == null ? 0 : stack.values().length / (rows * bins);
  }

  @Override
  public double[] read(Exposure exposure, int frame, int firstRow, int count) {
    int from = (frame * rows + firstRow) * bins;
    return Arrays.copyOfRange(
        Objects.requireNonNull(stacks.get(exposure)).values(), from, from + count * bins);
  }

  @Override
  public void close() {}
}
