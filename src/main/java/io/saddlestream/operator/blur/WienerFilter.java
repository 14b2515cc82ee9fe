package io.saddlestream.operator.blur;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Basis;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Preconditioner;
import java.util.Arrays;

/**
 * 1 / (|H|² + ε) on each frame, where H is the blur's response to a cosine. The cosines are the
 * eigenvectors of a symmetric blur with mirrored edges, and near them for any other.
 */
public final class WienerFilter implements Preconditioner {
  /** ε, relative to the largest |H|², is this times the noise over the range. */
  private static final double DAMPING = 2;

  private static final double LEAST_DAMPING = 1e-3;

  private final Basis cosines;
  private final double[] gains;
  private final double diagonal;

  public WienerFilter(Shape shape, Instrument.Blur blur, int frames, double noise) {
    cosines = new Basis("dct", shape);
    double[] power = power(shape, blur);
    double largest = Vectors.maxAbs(power);
    double damping = Math.max(LEAST_DAMPING, Math.min(1, DAMPING * noise));
    gains = new double[power.length];
    Arrays.setAll(gains, i -> (1 + damping) / (power[i] + damping * largest) / frames);
    diagonal = Vectors.mean(gains);
  }

  /** The mean of |H|² at (u, v) and (u, −v): the sum of the squares of H's four separable parts. */
  private static double[] power(Shape shape, Instrument.Blur blur) {
    int width = shape.width();
    var power = new double[shape.size()];
    var line = new double[width];
    for (double across : new double[] {0, Math.PI / 2}) {
      var rows = new double[blur.height()][width];
      for (int j = 0; j < blur.width(); j++) {
        for (int v = 0; v < width; v++) {
          double wave = wave(v, j - blur.width() / 2, width, across);
          for (int i = 0; i < blur.height(); i++) {
            rows[i][v] += wave * blur.taps()[i * blur.width() + j];
          }
        }
      }
      for (double down : new double[] {0, Math.PI / 2}) {
        for (int u = 0; u < shape.height(); u++) {
          Arrays.fill(line, 0);
          for (int i = 0; i < blur.height(); i++) {
            Vectors.addScaled(line, wave(u, i - blur.height() / 2, shape.height(), down), rows[i]);
          }
          for (int v = 0; v < width; v++) {
            power[u * width + v] += line[v] * line[v];
          }
        }
      }
    }
    return power;
  }

  private static double wave(int frequency, int offset, int length, double phase) {
    return StrictMath.cos(Math.PI * frequency * offset / length - phase);
  }

  @Override
  public void apply(double[] r) {
    for (int first = 0; first < r.length; first += gains.length) {
      double[] frame = Arrays.copyOfRange(r, first, first + gains.length);
      cosines.analyze(frame);
      Vectors.multiply(frame, gains, frame);
      cosines.synthesize(frame);
      System.arraycopy(frame, 0, r, first, frame.length);
    }
  }

  @Override
  public double diagonal(int row) {
    return diagonal;
  }
}
