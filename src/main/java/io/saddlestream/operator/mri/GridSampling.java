package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.Arrays;

/** Samples at whole frequencies, for which only the sampled rows are transformed in full. */
final class GridSampling implements Sampling {
  private final Shape shape;
  private final int[] sampledRows;

  // For each sample: its row's place among the sampled ones, and its column.
  private final int[] slots;
  private final int[] columns;

  GridSampling(Shape shape, Design.Trajectory at) {
    this.shape = shape;
    int[] rows = wrapped(at.rows(), shape.height());
    int[] sampled = Arrays.stream(rows).distinct().sorted().toArray();
    sampledRows = sampled;
    slots = Arrays.stream(rows).map(row -> Arrays.binarySearch(sampled, row)).toArray();
    columns = wrapped(at.columns(), shape.width());
  }

  private static int[] wrapped(double[] frequencies, int length) {
    return Arrays.stream(frequencies).mapToInt(f -> Math.floorMod((int) f, length)).toArray();
  }

  @Override
  public int samples() {
    return slots.length;
  }

  @Override
  public PaddedFft transform(ComplexRows kernel) {
    return new PaddedFft(shape, shape, sampledRows, kernel);
  }

  @Override
  public double scale(int row, int column) {
    return 1 / Math.sqrt(shape.size());
  }

  @Override
  public void gather(PaddedFft spectrum, double unit, double[] out, int first, int stride) {
    for (int i = 0, at = first; i < slots.length; i++, at += stride) {
      float[] line = spectrum.column(columns[i]);
      out[at] = unit * line[slots[i]];
      out[at + 1] = unit * line[line.length / 2 + slots[i]];
    }
  }

  @Override
  public void scatter(PaddedFft spectrum, double unit, double[] theta, int first, int stride) {
    for (int i = 0, at = first; i < slots.length; i++, at += stride) {
      float[] line = spectrum.column(columns[i]);
      line[slots[i]] += (float) (unit * theta[at]);
      line[line.length / 2 + slots[i]] += (float) (unit * theta[at + 1]);
    }
  }

  @Override
  public double normBound() {
    var repeats = new int[shape.width()][sampledRows.length];
    int most = 0;
    for (int i = 0; i < slots.length; i++) {
      most = Math.max(most, ++repeats[columns[i]][slots[i]]);
    }
    return Math.sqrt(most);
  }

  @Override
  public long cost() {
    return 2L * slots.length;
  }
}
