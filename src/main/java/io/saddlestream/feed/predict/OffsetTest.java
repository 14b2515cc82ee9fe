package io.saddlestream.feed.predict;

import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Moments;
import io.saddlestream.linalg.Symmetric;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a predictor that has begun to read too high or too low. Each block of samples is compared
 * with the earlier ones: the precision matrix times the block's mean gives each column's residual
 * given all the others and the target. A column that has really moved takes the target along, and
 * so has none. Immutable.
 *
 * @param reference the samples before the held ones; it stands still while a column is suspected
 * @param held the newest samples, each its predictors, its target and its time
 * @param wander the usual square of each standardized residual
 * @param blocks how many the suspect has stood out in, or else how many have been tested
 */
record OffsetTest(
    Moments reference,
    List<double[]> held,
    double[] wander,
    int blocks,
    @Nullable Suspect suspect) {
  private static final int MOST_COLUMNS = 64;
  private static final int BLOCK = 12;
  private static final int MEMORY = 1000;

  /** A residual stands out at so many standard deviations, and so many times its usual size. */
  private static final double DEVIATIONS = 2.8;

  private static final double WANDERS = 4;

  /**
   * In squared deviations, by which it must explain the block better than an offset of the target.
   */
  private static final double LEAD = 3;

  /** The blocks after which an offset is taken for the sensor's new zero. */
  private static final int ACCEPTED = 200;

  static OffsetTest of(int columns) {
    int size = columns > MOST_COLUMNS ? 0 : columns + 1;
    return new OffsetTest(Moments.none(size), List.of(), new double[size], 0, null);
  }

  /** With a sample's predictors, which its target follows. */
  OffsetTest with(long time, double[] sample) {
    if (wander.length == 0) {
      return this;
    }
    var rows = new ArrayList<>(held);
    rows.add(Arrays.copyOf(sample, sample.length + 1));
    rows.get(held.size())[sample.length] = (double) time;
    if (rows.size() < 3 * BLOCK) {
      return new OffsetTest(reference, rows, wander, blocks, suspect);
    }
    OffsetTest tested = reference.count() < 2 * wander.length + 2 * BLOCK ? this : tested(rows);
    if (tested.suspect != null && tested.blocks > ACCEPTED) {
      return of(wander.length - 1);
    }
    var weights = new double[BLOCK];
    Arrays.fill(weights, suspect == null && tested.suspect == null ? 1 : 0);
    return new OffsetTest(
        reference.with(rows.subList(0, BLOCK).toArray(double[][]::new), weights, 1 - 1.0 / MEMORY),
        List.copyOf(rows.subList(BLOCK, rows.size())),
        tested.wander,
        tested.blocks,
        tested.suspect);
  }

  private OffsetTest tested(List<double[]> rows) {
    int size = wander.length;
    int y = size - 1;
    double[] mean = reference.mean();
    double[] scale =
        IntStream.range(0, size)
            .mapToDouble(j -> reference.product(j, j, mean))
            .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
            .toArray();
    var correlation = new double[size * size];
    Arrays.setAll(
        correlation,
        at -> reference.product(at / size, at % size, mean) * scale[at / size] * scale[at % size]);
    double[] precision = Symmetric.inverse(correlation, size, 1e-4);
    double[][] residuals =
        rows.stream()
            .map(
                row ->
                    Symmetric.times(
                        precision,
                        IntStream.range(0, size)
                            .mapToDouble(j -> (row[j] - mean[j]) * scale[j])
                            .toArray()))
            .toArray(double[][]::new);
    // By the median, a spike in a block is no offset.
    double[] z =
        IntStream.range(0, size)
            .mapToDouble(
                j ->
                    Arrays.stream(residuals, 2 * BLOCK, 3 * BLOCK)
                            .mapToDouble(row -> row[j])
                            .sorted()
                            .skip(BLOCK / 2 - 1)
                            .limit(2)
                            .sum()
                        / 2
                        / Math.sqrt(precision[j * size + j]))
            .toArray();
    int j =
        suspect != null
            ? suspect.index()
            : IntStream.range(0, size)
                .boxed()
                .max(Comparator.comparingDouble(k -> Math.abs(z[k])))
                .orElseThrow();
    double offset = z[j] / Math.sqrt(precision[j * size + j]);
    if (suspect != null) {
      boolean lasts =
          z[j] * Math.signum(suspect.size()) > DEVIATIONS / 2
              && Math.abs(offset) > Math.abs(suspect.size()) * scale[j] / 3;
      double refined = suspect.size() + (offset / scale[j] - suspect.size()) / Math.min(blocks, 8);
      return new OffsetTest(
          reference,
          held,
          wander,
          lasts ? blocks + 1 : 8,
          lasts ? Suspect.of(j, Suspect.Fault.OFFSET, suspect.since(), refined) : null);
    }
    double targetLeft =
        z[y] - offset * precision[y * size + j] / Math.sqrt(precision[y * size + y]);
    // Where the columns hardly explain the target, it cannot bear witness against one.
    boolean witnessed =
        precision[y * size + y] > 2 && Math.abs(z[y]) > Math.max(1, Math.abs(targetLeft) + 0.5);
    double moved =
        IntStream.range(0, BLOCK)
                .mapToDouble(i -> rows.get(2 * BLOCK + i)[j] - rows.get(i)[j])
                .average()
                .orElseThrow()
            * scale[j];
    if (blocks >= 2
        && j != y
        && Math.abs(z[j]) > Math.max(DEVIATIONS, WANDERS * Math.sqrt(wander[j]))
        && z[j] * z[j] > z[y] * z[y] + LEAD
        && witnessed
        && moved / offset > 0.25) {
      int first = rows.size() - BLOCK / 2;
      while (first > 0 && residuals[first - 1][j] / precision[j * size + j] / offset > 0.5) {
        first--;
      }
      return new OffsetTest(
          reference,
          held,
          wander,
          1,
          Suspect.of(j, Suspect.Fault.OFFSET, (long) rows.get(first)[size], offset / scale[j]));
    }
    var usual = new double[size];
    Arrays.setAll(
        usual,
        k ->
            wander[k]
                + (Math.min(z[k] * z[k], 1 + 4 * wander[k]) - wander[k])
                    / Math.min(blocks + 1, 30));
    return new OffsetTest(reference, held, usual, Math.min(blocks + 1, 30), null);
  }

  void write(DataOutput out) throws IOException {
    reference.write(out);
    out.writeInt(held.size());
    for (double[] row : held) {
      Binary.write(row, out);
    }
    Binary.write(wander, out);
    out.writeInt(blocks);
    out.writeBoolean(suspect != null);
    if (suspect != null) {
      out.writeInt(suspect.index());
      out.writeLong(suspect.since());
      out.writeDouble(suspect.size());
    }
  }

  static OffsetTest read(DataInput in) throws IOException {
    Moments reference = Moments.read(in);
    var held = new ArrayList<double[]>();
    for (int left = in.readInt(); left > 0; left--) {
      held.add(Binary.doubles(in));
    }
    return new OffsetTest(
        reference,
        held,
        Binary.doubles(in),
        in.readInt(),
        in.readBoolean()
            ? Suspect.of(in.readInt(), Suspect.Fault.OFFSET, in.readLong(), in.readDouble())
            : null);
  }
}
