package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * Numbers along any number of axes, of which the last runs fastest.
 *
 * @param imaginary empty for real numbers
 */
public record NumericArray(int[] shape, double[] values, double[] imaginary) {
  public NumericArray(int[] shape, double[] values) {
    this(shape, values, new double[0]);
  }

  /** From values whose first axis runs fastest, as in Fortran and MATLAB. */
  static NumericArray ofColumnMajor(int[] shape, double[] values, double[] imaginary) {
    return new NumericArray(shape, values, imaginary)
        .moved(
            shape,
            i -> {
              int rest = i;
              int place = 0;
              for (int side : shape) {
                place = place * side + rest % side;
                rest /= side;
              }
              return place;
            });
  }

  /** The same entries in the same order. */
  public NumericArray reshaped(int... sides) {
    return new NumericArray(sides, values, imaginary);
  }

  /** With this axis before the others. */
  public NumericArray withFirst(int axis) {
    int inner = Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
    int outer = values.length / inner / shape[axis];
    int[] sides =
        IntStream.range(0, shape.length)
            .map(i -> shape[i == 0 ? axis : i <= axis ? i - 1 : i])
            .toArray();
    return axis == 0
        ? this
        : moved(
            sides,
            i -> (i / inner % shape[axis] * outer + i / inner / shape[axis]) * inner + i % inner);
  }

  private NumericArray moved(int[] sides, IntUnaryOperator place) {
    var moved = new NumericArray(sides, new double[values.length], new double[imaginary.length]);
    for (int i = 0; i < values.length; i++) {
      int to = place.applyAsInt(i);
      moved.values[to] = values[i];
      if (imaginary.length > 0) {
        moved.imaginary[to] = imaginary[i];
      }
    }
    return moved;
  }

  /** The number of entries, which is checked before any memory is taken for them. */
  public static int size(int[] shape, Source source) throws BadFileException {
    double size = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (size < 1 || size > Libraries.MOST_VALUES) {
      throw source.error(
          "must have from 1 to 2^27 entries, and has the shape " + Arrays.toString(shape));
    }
    return (int) size;
  }

  /** The sides that are longer than one. */
  public static int[] squeezed(int[] shape) {
    return Arrays.stream(shape).filter(side -> side != 1).toArray();
  }

  /** The rows of a matrix; a vector is one column. */
  public double[][] rows(Source source) throws BadFileException {
    int[] sides = shape.length <= 2 ? shape : squeezed(shape);
    if (imaginary.length > 0) {
      throw source.error(
          "holds complex numbers, which are read as k-space only, from a file that is not gzipped or piped");
    }
    if (sides.length > 2) {
      throw source.error(
          "has the shape "
              + Arrays.toString(shape)
              + "; save one two-dimensional slice, or give --angles if these are projections");
    }
    int width = sides.length == 2 ? sides[1] : 1;
    double[][] rows = new double[values.length / width][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
    return rows;
  }
}
