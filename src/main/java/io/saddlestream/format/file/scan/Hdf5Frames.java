package io.saddlestream.format.file.scan;

import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Hdf5File;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.ReadOptions.AngleUnit;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A detector's frames in HDF5 datasets of frames by rows by bins. */
final class Hdf5Frames implements RawScan.Detector {
  static final String FORMAT = "HDF5 file";

  /** Some frames of a dataset, by their numbers. A dataset of two dimensions is one frame. */
  record Stack(Dataset dataset, int[] frames) {
    static Stack whole(Dataset dataset) {
      int[] sides = dataset.getDimensions();
      return new Stack(dataset, IntStream.range(0, sides.length == 2 ? 1 : sides[0]).toArray());
    }
  }

  private final Hdf5File file;
  private final Map<Exposure, Stack> stacks;
  private final Source source;
  private final int rows;
  private final int bins;

  /**
   * The wanted rows of the frames that share their chunks with the last one, and which those are.
   */
  private double[] slab = new double[0];

  private String slabName = "";

  Hdf5Frames(Hdf5File file, Map<Exposure, Stack> stacks, Source source) throws BadFileException {
    this.file = file;
    this.stacks = stacks;
    this.source = source;
    int[] shape = stack(Exposure.COUNTS).dataset.getDimensions();
    rows = shape[1];
    bins = shape[2];
    var unused = NumericArray.size(new int[] {rows, bins}, source);
    for (Stack stack : stacks.values()) {
      String name = Words.printable(stack.dataset.getPath().substring(1));
      int[] sides = stack.dataset.getDimensions();
      if (sides.length < 2
          || sides.length > 3
          || !Arrays.equals(sides, sides.length - 2, sides.length, shape, 1, 3)) {
        throw source.error(
            "%s has the shape %s, and a projection has %d rows of %d bins"
                .formatted(name, Arrays.toString(sides), rows, bins));
      }
      String axes = Hdf5File.text(stack.dataset, "axes");
      if (!axes.matches("|[^:]*:y:x|y:x")) {
        throw source.error(
            "%s has the axes %s; save it as theta:y:x".formatted(name, Words.quote(axes)));
      }
    }
  }

  /** A dataset's angles, in the unit that it names. */
  static double[] degrees(Dataset angles, IntPredicate wanted, Source source)
      throws BadFileException {
    Libraries.checkValues(angles.getSize(), source);
    double[] all = Hdf5File.doubles(angles.getData());
    String unit = Hdf5File.text(angles, "units").toLowerCase(Locale.ROOT);
    return Angles.degrees(
        IntStream.range(0, all.length).filter(wanted).mapToDouble(i -> all[i]).toArray(),
        unit.startsWith("rad")
            ? AngleUnit.RADIANS
            : unit.startsWith("deg") ? AngleUnit.DEGREES : null,
        source);
  }

  /** The size of a dataset's length; NaN if there is none, or it does not name its unit. */
  static double millimetres(@Nullable Dataset length) {
    if (length == null || length.getSize() > 1 << 20 || length.getJavaType() == String.class) {
      return Double.NaN;
    }
    double unit =
        switch (Hdf5File.text(length, "units")
            .toLowerCase(Locale.ROOT)
            .replaceFirst("met(er|re)s?$", "m")) {
          case "m" -> 1e3;
          case "cm", "centim" -> 10;
          case "mm", "millim" -> 1;
          case "um", "µm", "μm", "microm", "micron", "microns" -> 1e-3;
          case "nm", "nanom" -> 1e-6;
          default -> Double.NaN;
        };
    double size = unit * Math.abs(Hdf5File.doubles(length.getData())[0]);
    return size > 0 && Double.isFinite(size) ? size : Double.NaN;
  }

  private Stack stack(Exposure exposure) {
    return Objects.requireNonNull(stacks.get(exposure));
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int frames(Exposure exposure) {
    return stacks.containsKey(exposure) ? stack(exposure).frames.length : 0;
  }

  @Override
  public double[] read(Exposure exposure, int frame, int firstRow, int count) throws IOException {
    Dataset dataset = stack(exposure).dataset;
    int number = stack(exposure).frames[frame];
    return Libraries.call(
        FORMAT,
        source,
        () -> {
          if (dataset.getDimensions().length == 2) {
            return Hdf5File.block(
                dataset, new int[] {firstRow, 0}, new int[] {count, bins}, source);
          }
          int depth =
              dataset instanceof ChunkedDataset chunked ? chunked.getChunkDimensions()[0] : 1;
          int first = number - number % depth;
          if (!slabName.equals(exposure.label() + first)) {
            slab =
                Hdf5File.block(
                    dataset,
                    new int[] {first, firstRow, 0},
                    new int[] {Math.min(depth, dataset.getDimensions()[0] - first), count, bins},
                    source);
            slabName = exposure.label() + first;
          }
          return Arrays.copyOfRange(
              slab, (number - first) * count * bins, (number - first + 1) * count * bins);
        });
  }

  @Override
  public void close() {
    file.close();
  }
}
