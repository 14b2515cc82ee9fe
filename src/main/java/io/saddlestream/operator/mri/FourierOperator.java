package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Ffts;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;
import java.util.List;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Samples of the unitary DFT of a real image, as pairs of a real and an imaginary part.
 *
 * <p>F(−k) is the conjugate of F(k), so only the spectrum's left half is computed, and of that only
 * the columns that are sampled.
 */
public final class FourierOperator implements LinearOperator {
  private final int height;
  private final int width;
  private final DoubleFFT_1D alongRow;
  private final DoubleFFT_1D alongColumn;
  private final double scale;
  private final int[] sampledColumns;
  // For each sample: its column's place in sampledColumns, its row, and -1 if it is conjugated.
  private final int[] slots;
  private final int[] rows;
  private final int[] signs;
  private final double[][] spectrum;
  private final double[] line;

  public FourierOperator(Shape shape, List<Design.Fourier> messages) {
    height = shape.height();
    width = shape.width();
    alongRow = Ffts.fourier(width);
    alongColumn = Ffts.fourier(height);
    scale = 1 / Math.sqrt(shape.size());
    rows = messages.stream().flatMapToInt(message -> Arrays.stream(message.rows())).toArray();
    int[] columns =
        messages.stream().flatMapToInt(message -> Arrays.stream(message.columns())).toArray();
    signs = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      signs[i] = Math.floorMod(columns[i], width) > width / 2 ? -1 : 1;
      rows[i] = Math.floorMod(signs[i] * rows[i], height);
      columns[i] = Math.floorMod(signs[i] * columns[i], width);
    }
    int[] sampled = Arrays.stream(columns).distinct().sorted().toArray();
    sampledColumns = sampled;
    slots = Arrays.stream(columns).map(column -> Arrays.binarySearch(sampled, column)).toArray();
    spectrum = new double[sampled.length][2 * height];
    line = new double[2 * width];
  }

  @Override
  public int rows() {
    return 2 * rows.length;
  }

  @Override
  public int columns() {
    return height * width;
  }

  @Override
  public void apply(double[] w, double[] out) {
    for (int row = 0; row < height; row++) {
      for (int j = 0; j < width; j++) {
        line[2 * j] = w[row * width + j];
        line[2 * j + 1] = 0;
      }
      alongRow.complexForward(line);
      for (int slot = 0; slot < spectrum.length; slot++) {
        spectrum[slot][2 * row] = line[2 * sampledColumns[slot]];
        spectrum[slot][2 * row + 1] = line[2 * sampledColumns[slot] + 1];
      }
    }
    for (double[] column : spectrum) {
      alongColumn.complexForward(column);
    }
    for (int i = 0; i < rows.length; i++) {
      out[2 * i] = scale * spectrum[slots[i]][2 * rows[i]];
      out[2 * i + 1] = scale * signs[i] * spectrum[slots[i]][2 * rows[i] + 1];
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    for (double[] column : spectrum) {
      Arrays.fill(column, 0);
    }
    for (int i = 0; i < rows.length; i++) {
      spectrum[slots[i]][2 * rows[i]] += scale * theta[2 * i];
      spectrum[slots[i]][2 * rows[i] + 1] += scale * signs[i] * theta[2 * i + 1];
    }
    for (double[] column : spectrum) {
      alongColumn.complexInverse(column, false);
    }
    for (int row = 0; row < height; row++) {
      Arrays.fill(line, 0);
      for (int slot = 0; slot < spectrum.length; slot++) {
        line[2 * sampledColumns[slot]] = spectrum[slot][2 * row];
        line[2 * sampledColumns[slot] + 1] = spectrum[slot][2 * row + 1];
      }
      alongRow.complexInverse(line, false);
      for (int j = 0; j < width; j++) {
        out[row * width + j] = line[2 * j];
      }
    }
  }

  /** The eigenvalue of XᵀX at frequency k is the mean of how often k and −k are sampled. */
  @Override
  public double normBound() {
    int[][] counts = new int[spectrum.length][height];
    int most = 0;
    for (int i = 0; i < rows.length; i++) {
      int[] column = counts[slots[i]];
      column[rows[i]]++;
      if (2 * sampledColumns[slots[i]] % width == 0) {
        // In the first column and the middle one, −k lies in the same column as k.
        column[(height - rows[i]) % height]++;
      }
      most = Math.max(most, column[rows[i]]);
    }
    return Math.sqrt(most / 2.0);
  }

  @Override
  public long cost() {
    return height * Ffts.cost(width) + spectrum.length * Ffts.cost(height) + rows();
  }
}
