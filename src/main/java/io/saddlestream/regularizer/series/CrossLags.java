package io.saddlestream.regularizer.series;

import io.saddlestream.linalg.Matrix;
import io.saddlestream.linalg.Product;
import io.saddlestream.linalg.Symmetric;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What one component's past says of another's innovation, as when a front reaches one sensor an
 * hour after another. It takes many columns to learn.
 *
 * @param whitening of what is then left
 * @param lagged for each lag from 1, the whitened prediction from the components
 */
record CrossLags(Matrix whitening, List<Matrix> lagged) {
  private static final int MOST_LAGS = 3;
  private static final int COLUMNS_FOR_A_WEIGHT = 8;

  /**
   * Null unless it explains more than chance would.
   *
   * @param innovations of unit variance, with the noise that the components' floors stand for
   */
  static @Nullable CrossLags of(
      Matrix components, Matrix innovations, double[] trust, double[] floors) {
    int size = components.rows();
    int width = components.columns();
    double columns = Series.effectiveColumns(trust);
    int lags = (int) Math.min(MOST_LAGS, columns / COLUMNS_FOR_A_WEIGHT / size);
    int inputs = lags * size;
    if (size < 2 || lags < 2) {
      return null;
    }
    Matrix all = Matrix.zeros(inputs + size, width);
    for (int k = 0; k < size; k++) {
      for (int lag = 1; lag <= lags; lag++) {
        System.arraycopy(
            components.data(),
            k * width,
            all.data(),
            ((lag - 1) * size + k) * width + lag,
            width - lag);
      }
      System.arraycopy(innovations.data(), k * width, all.data(), (inputs + k) * width, width);
    }
    double[] later = trust.clone();
    Arrays.fill(later, 0, lags, 0);
    Matrix gram = Series.gram(all, later, false);
    Matrix ofInputs = Series.copy(gram.block(0, 0, inputs, inputs));
    for (int i = 0; i < inputs; i++) {
      ofInputs.set(i, i, ofInputs.get(i, i) * (1 + 1e-9) + floors[i % size]);
    }
    Matrix moments = Series.copy(gram.block(inputs, 0, size, inputs));
    Matrix weights =
        Product.of(
            moments, Matrix.of(Symmetric.inverse(ofInputs.data(), inputs, 0), inputs, inputs));
    double gain = 0;
    for (int k = 0; k < size; k++) {
      double explained = 0;
      for (int i = 0; i < inputs; i++) {
        explained += weights.get(k, i) * moments.get(k, i);
      }
      // James and Stein: the weights shrink by the share of their fit that chance accounts for.
      double share = Math.max(0, 1 - inputs / columns / (explained + 1e-100));
      Vectors.scale(weights.data(), k * inputs, (k + 1) * inputs, share);
      gain += share * explained;
    }
    if (gain < size * inputs / columns / 2) {
      return null;
    }
    Matrix cross = Product.of(weights, Series.copy(moments.transposed()));
    Matrix predicted = Product.of(Product.of(weights, ofInputs), Series.copy(weights.transposed()));
    Matrix left = Matrix.zeros(size, size);
    Arrays.setAll(
        left.data(),
        at -> {
          int k = at / size;
          int l = at % size;
          return (k == l
                  ? Math.max(1, gram.get(inputs + k, inputs + k))
                  : gram.get(inputs + k, inputs + l))
              - cross.get(k, l)
              - cross.get(l, k)
              + predicted.get(k, l);
        });
    Matrix whitening = Series.whitening(left);
    return new CrossLags(
        whitening,
        IntStream.range(0, lags)
            .mapToObj(lag -> Product.of(whitening, weights.block(0, lag * size, size, size)))
            .toList());
  }

  /** Replaces the first rows of the innovations by what the components' past leaves of them. */
  void apply(double[] components, double[] innovations, int width) {
    int size = whitening.rows();
    double[] left = Product.of(whitening, Matrix.of(innovations, size, width)).data();
    for (int lag = 1; lag <= lagged.size(); lag++) {
      double[] predicted =
          Product.of(lagged.get(lag - 1), Matrix.of(components, size, width)).data();
      for (int k = 0; k < size; k++) {
        for (int at = k * width + lagged.size(); at < (k + 1) * width; at++) {
          left[at] -= predicted[at - lag];
        }
      }
    }
    System.arraycopy(left, 0, innovations, 0, left.length);
  }

  /** The adjoint of {@link #apply}, which adds the components' part to theirs. */
  void adjoint(double[] components, double[] innovations, int width) {
    int size = whitening.rows();
    Matrix left = Matrix.of(innovations, size, width);
    for (int lag = 1; lag <= lagged.size(); lag++) {
      double[] back = Product.of(lagged.get(lag - 1).transposed(), left).data();
      for (int k = 0; k < size; k++) {
        for (int at = k * width + lagged.size(); at < (k + 1) * width; at++) {
          components[at - lag] -= back[at];
        }
      }
    }
    System.arraycopy(
        Product.of(whitening.transposed(), left).data(), 0, innovations, 0, size * width);
  }
}
