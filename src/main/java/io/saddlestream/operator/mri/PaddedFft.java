package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Some rows of the DFT of a complex image that is padded with zeros, with the origin at the pixel
 * (height/2, width/2). It holds the image and the spectrum, so each thread needs its own.
 */
final class PaddedFft {
  private final Shape image;
  private final Shape grid;
  private final ColumnFft down;
  private final ColumnFft across;

  /** Where the half-transformed image has each wanted row, and the spectrum each column. */
  private final int[] rowOf;

  private final int[] lineOf;

  private final float[][] pixels;

  /** The wanted rows as columns, so that they too are transformed all at once. */
  private final float[][] spectrum;

  private final float[][] spareDown;
  private final float[][] spareAcross;

  /**
   * @param rows the wanted row frequencies, from 0 up to the grid's height
   */
  PaddedFft(Shape image, Shape grid, int[] rows, ComplexRows kernel) {
    this.image = image;
    this.grid = grid;
    down = new ColumnFft(grid.height(), kernel);
    across = new ColumnFft(grid.width(), kernel);
    rowOf = Arrays.stream(rows).map(down::row).toArray();
    lineOf = IntStream.range(0, grid.width()).map(across::row).toArray();
    pixels = ComplexRows.matrix(grid.height(), image.width());
    spectrum = ComplexRows.matrix(grid.width(), rows.length);
    spareDown = down.spare(image.width());
    spareAcross = across.spare(rows.length);
  }

  /** A row of the image, until the next transform. */
  float[] row(int row) {
    return pixels[wrapped(row, image.height(), grid.height())];
  }

  /** The wanted rows at this column frequency, until the next transform. */
  float[] column(int frequency) {
    return spectrum[lineOf[frequency]];
  }

  private static int wrapped(int pixel, int pixels, int length) {
    return pixel < pixels / 2 ? pixel - pixels / 2 + length : pixel - pixels / 2;
  }

  void forward() {
    clearPadding(pixels, image.height());
    down.forward(pixels, spareDown);
    clearPadding(spectrum, image.width());
    int from = pixels[0].length / 2;
    int to = spectrum[0].length / 2;
    for (int column = 0; column < image.width(); column++) {
      float[] line = spectrum[wrapped(column, image.width(), grid.width())];
      for (int slot = 0; slot < rowOf.length; slot++) {
        float[] row = pixels[rowOf[slot]];
        line[slot] = row[column];
        line[to + slot] = row[from + column];
      }
    }
    across.forward(spectrum, spareAcross);
  }

  private static void clearPadding(float[][] lines, int used) {
    for (int line = used - used / 2; line < lines.length - used / 2; line++) {
      Arrays.fill(lines[line], 0);
    }
  }

  void clearSpectrum() {
    clearPadding(spectrum, 0);
  }

  void adjoint() {
    across.adjoint(spectrum, spareAcross);
    clearPadding(pixels, 0);
    int from = spectrum[0].length / 2;
    int to = pixels[0].length / 2;
    var lines = new float[image.width()][];
    Arrays.setAll(lines, column -> spectrum[wrapped(column, image.width(), grid.width())]);
    for (int slot = 0; slot < rowOf.length; slot++) {
      float[] row = pixels[rowOf[slot]];
      for (int column = 0; column < lines.length; column++) {
        row[column] += lines[column][slot];
        row[to + column] += lines[column][from + slot];
      }
    }
    down.adjoint(pixels, spareDown);
  }

  /** Multiplications, in whole vectors of floats, which count a quarter. */
  long cost() {
    return (image.width() * down.cost() + rowOf.length * across.cost()) / 4;
  }
}
