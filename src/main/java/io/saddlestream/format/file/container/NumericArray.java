package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.util.Arrays;

/** Real numbers along any number of axes, of which the last runs fastest. */
public record NumericArray(int[] shape, double[] values) {
  /** From values whose first axis runs fastest, as in Fortran and MATLAB. */
  static NumericArray ofColumnMajor(int[] shape, double[] values) {
    double[] turned = new double[values.length];
    for (int i = 0; i < values.length; i++) {
      int rest = i;
      int place = 0;
      for (int side : shape) {
        place = place * side + rest % side;
        rest /= side;
      }
      turned[place] = values[i];
    }
    return new NumericArray(shape, turned);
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
    if (sides.length > 2) {
      throw source.error(
          "has the shape " + Arrays.toString(shape) + "; save one two-dimensional slice");
    }
    int width = sides.length == 2 ? sides[1] : 1;
    double[][] rows = new double[values.length / width][];
    Arrays.setAll(rows, row -> Arrays.copyOfRange(values, row * width, (row + 1) * width));
    return rows;
  }
}
