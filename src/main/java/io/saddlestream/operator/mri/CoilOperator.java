package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.mri.KSpaceGrid.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Samples of the unitary DFT of a complex image times each coil's sensitivity, with the origin at
 * the pixel (height/2, width/2). The unknowns are the image's real parts and then its imaginary
 * parts. The sensitivities hold the phase of the image at low resolution, so the first are large
 * and the second small. Internal.
 */
public final class CoilOperator implements LinearOperator {
  private final int height;
  private final int width;
  private final Coil[] coils;
  private final Workers workers;
  private final ComplexRows kernel;
  private final ColumnFft down;
  private final ColumnFft across;

  /** The rows of the half-transformed image that hold a sample. */
  private final int[] sampledRows;

  // For each sample: its place in a spectrum, and the turn that moves the origin, with the scale.
  private final int[] lines;
  private final int[] slots;
  private final float[] turns;
  private final int mostRepeats;

  /** The unknowns in single precision. */
  private final float[][] image;

  /**
   * One coil's sensitivity and workspace.
   *
   * @param spectrum the sampled rows as columns, so that they too are transformed all at once
   */
  private record Coil(
      float[][] map,
      float[][] seen,
      float[][] spectrum,
      float[][] spareDown,
      float[][] spareAcross) {}

  /**
   * Finds the sensitivities from the samples themselves.
   *
   * @throws IllegalArgumentException with the reason for users, if the centre is not fully sampled
   */
  public static CoilOperator calibrated(
      Shape shape, int coils, List<Design.Fourier> messages, double[] y, Workers workers) {
    var grid = new KSpaceGrid(shape, coils, messages, y);
    Box centre = grid.centre(Espirit.WIDEST);
    if (Math.min(centre.height(), centre.width()) < Espirit.NARROWEST) {
      throw new IllegalArgumentException(
          ("the coils' sensitivities need a calibration region, but only %d x %d frequencies about"
                  + " [0, 0] are all sampled; send every frequency from [-12, -12] to [11, 11]"
                  + " within the horizon, or at least from [-4, -4] to [3, 3]")
              .formatted(centre.height(), centre.width()));
    }
    var operator =
        new CoilOperator(shape, Espirit.maps(grid, centre), messages, workers, ComplexRows.BEST);
    operator.takePhase(messages, y, centre);
    return operator;
  }

  CoilOperator(
      Shape shape,
      float[][][] maps,
      List<Design.Fourier> messages,
      Workers workers,
      ComplexRows kernel) {
    height = shape.height();
    width = shape.width();
    this.workers = workers;
    this.kernel = kernel;
    down = new ColumnFft(height, kernel);
    across = new ColumnFft(width, kernel);
    int[] rows = frequencies(messages, true, height);
    int[] columns = frequencies(messages, false, width);
    int[] rowOf = IntStream.range(0, height).map(down::row).toArray();
    int[] lineOf = IntStream.range(0, width).map(across::row).toArray();
    sampledRows = Arrays.stream(rows).map(row -> rowOf[row]).distinct().sorted().toArray();
    lines = new int[rows.length];
    slots = new int[rows.length];
    turns = new float[2 * rows.length];
    var repeats = new int[width][sampledRows.length];
    int most = 0;
    for (int i = 0; i < rows.length; i++) {
      lines[i] = lineOf[columns[i]];
      slots[i] = Arrays.binarySearch(sampledRows, rowOf[rows[i]]);
      most = Math.max(most, ++repeats[lines[i]][slots[i]]);
      double phase = 2 * Math.PI * (cycles(rows[i], height) + cycles(columns[i], width));
      turns[2 * i] = (float) (StrictMath.cos(phase) / Math.sqrt(shape.size()));
      turns[2 * i + 1] = (float) (StrictMath.sin(phase) / Math.sqrt(shape.size()));
    }
    mostRepeats = most;
    image = ComplexRows.matrix(height, width);
    coils = new Coil[maps.length];
    Arrays.setAll(
        coils,
        coil ->
            new Coil(
                maps[coil],
                ComplexRows.matrix(height, width),
                ComplexRows.matrix(width, sampledRows.length),
                down.spare(width),
                across.spare(sampledRows.length)));
  }

  private static double cycles(int frequency, int length) {
    return (double) ((long) frequency * (length / 2) % length) / length;
  }

  private static int[] frequencies(List<Design.Fourier> messages, boolean rows, int length) {
    return messages.stream()
        .flatMapToInt(message -> Arrays.stream(rows ? message.rows() : message.columns()))
        .map(frequency -> Math.floorMod(frequency, length))
        .toArray();
  }

  /** Turns the sensitivities by the phase of the image that the centre alone gives. */
  private void takePhase(List<Design.Fourier> messages, double[] y, Box centre) {
    var tapered = new double[y.length];
    int reading = 0;
    for (Design.Fourier message : messages) {
      for (int i = 0; i < message.rows().length; i++) {
        double taper =
            hann(message.rows()[i], height, centre.top(), centre.bottom())
                * hann(message.columns()[i], width, centre.left(), centre.right());
        for (int part = 0; part < 2 * coils.length; part++, reading++) {
          tapered[reading] = taper * y[reading];
        }
      }
    }
    var blurred = new double[columns()];
    adjoint(tapered, blurred);
    for (int row = 0; row < height; row++) {
      float[] phases = image[row];
      for (int column = 0; column < width; column++) {
        double real = blurred[row * width + column];
        double imaginary = blurred[(height + row) * width + column];
        double size = Math.sqrt(real * real + imaginary * imaginary);
        phases[column] = size > 0 ? (float) (real / size) : 1;
        phases[phases.length / 2 + column] = size > 0 ? (float) (imaginary / size) : 0;
      }
      for (Coil coil : coils) {
        kernel.multiply(coil.map[row], image[row], coil.map[row]);
      }
    }
  }

  private static double hann(int frequency, int length, int first, int last) {
    int distance = Math.abs(Math.floorMod(frequency + length / 2, length) - length / 2);
    int reach = Math.min(-first, last) + 1;
    return distance < reach ? 1 + StrictMath.cos(Math.PI * distance / reach) : 0;
  }

  @Override
  public int rows() {
    return 2 * coils.length * lines.length;
  }

  @Override
  public int columns() {
    return 2 * height * width;
  }

  @Override
  public void apply(double[] w, double[] out) {
    double unit = Vectors.floatUnit(w, columns());
    for (int row = 0; row < height; row++) {
      load(w, row, 1 / unit);
    }
    workers.run(coils.length, coil -> sample(coil, unit, out));
  }

  private void load(double[] w, int row, double scale) {
    float[] line = image[row];
    for (int i = 0, half = line.length / 2; i < width; i++) {
      line[i] = (float) (scale * w[row * width + i]);
      line[half + i] = (float) (scale * w[(height + row) * width + i]);
    }
  }

  private void sample(int number, double unit, double[] out) {
    Coil coil = coils[number];
    for (int row = 0; row < height; row++) {
      kernel.multiply(coil.map[row], image[row], coil.seen[row]);
    }
    down.forward(coil.seen, coil.spareDown);
    for (int slot = 0; slot < sampledRows.length; slot++) {
      toColumn(coil.seen[sampledRows[slot]], coil.spectrum, slot);
    }
    across.forward(coil.spectrum, coil.spareAcross);
    gather(coil.spectrum, 2 * number, unit, out);
  }

  private void gather(float[][] spectrum, int first, double unit, double[] out) {
    for (int i = 0, at = first; i < lines.length; i++, at += 2 * coils.length) {
      float[] line = spectrum[lines[i]];
      float real = line[slots[i]];
      float imaginary = line[line.length / 2 + slots[i]];
      out[at] = unit * (real * turns[2 * i] - imaginary * turns[2 * i + 1]);
      out[at + 1] = unit * (real * turns[2 * i + 1] + imaginary * turns[2 * i]);
    }
  }

  private void toColumn(float[] row, float[][] matrix, int column) {
    int from = row.length / 2;
    int to = matrix[0].length / 2 + column;
    for (int i = 0; i < width; i++) {
      matrix[i][column] = row[i];
      matrix[i][to] = row[from + i];
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    double unit = Vectors.floatUnit(theta, rows());
    workers.run(coils.length, coil -> backTransform(coil, theta, 1 / unit));
    for (int row = 0; row < height; row++) {
      Arrays.fill(image[row], 0);
      for (Coil coil : coils) {
        kernel.addConjugateProduct(coil.map[row], coil.seen[row], image[row]);
      }
      unload(row, unit, out);
    }
  }

  private void unload(int row, double scale, double[] w) {
    float[] line = image[row];
    for (int i = 0, half = line.length / 2; i < width; i++) {
      w[row * width + i] = scale * line[i];
      w[(height + row) * width + i] = scale * line[half + i];
    }
  }

  private void backTransform(int number, double[] theta, double scale) {
    Coil coil = coils[number];
    scatter(theta, 2 * number, scale, coil.spectrum);
    across.adjoint(coil.spectrum, coil.spareAcross);
    for (int row = 0; row < height; row++) {
      Arrays.fill(coil.seen[row], 0);
    }
    for (int slot = 0; slot < sampledRows.length; slot++) {
      fromColumn(coil.spectrum, slot, coil.seen[sampledRows[slot]]);
    }
    down.adjoint(coil.seen, coil.spareDown);
  }

  private void scatter(double[] theta, int first, double scale, float[][] spectrum) {
    for (int line = 0; line < width; line++) {
      Arrays.fill(spectrum[line], 0);
    }
    for (int i = 0, at = first; i < lines.length; i++, at += 2 * coils.length) {
      float[] line = spectrum[lines[i]];
      float real = (float) (scale * theta[at]);
      float imaginary = (float) (scale * theta[at + 1]);
      line[slots[i]] += real * turns[2 * i] + imaginary * turns[2 * i + 1];
      line[line.length / 2 + slots[i]] += imaginary * turns[2 * i] - real * turns[2 * i + 1];
    }
  }

  private void fromColumn(float[][] matrix, int column, float[] row) {
    int from = matrix[0].length / 2 + column;
    int to = row.length / 2;
    for (int i = 0; i < width; i++) {
      row[i] = matrix[i][column];
      row[to + i] = matrix[i][from];
    }
  }

  /** The sensitivities are unit vectors at most, and a smooth image comes close to the bound. */
  @Override
  public double normBound() {
    return Math.sqrt(mostRepeats);
  }

  @Override
  public long cost() {
    // In whole vectors of floats, which count a quarter.
    return coils.length * (width * down.cost() + sampledRows.length * across.cost()) / 4
        + 2L * rows();
  }

  /** The size of each pixel of the unknowns {@code w}; zero where no coil sees anything. */
  public double[] magnitude(double[] w) {
    int pixels = height * width;
    var sizes = new double[pixels];
    double unit = Math.max(Double.MIN_NORMAL, Vectors.maxAbs(w));
    for (int i = 0; i < pixels; i++) {
      double real = w[i] / unit;
      double imaginary = w[pixels + i] / unit;
      sizes[i] =
          isSeen(i / width, i % width) ? unit * Math.sqrt(real * real + imaginary * imaginary) : 0;
    }
    return sizes;
  }

  private boolean isSeen(int row, int column) {
    for (Coil coil : coils) {
      float[] line = coil.map[row];
      if (line[column] != 0 || line[line.length / 2 + column] != 0) {
        return true;
      }
    }
    return false;
  }
}
