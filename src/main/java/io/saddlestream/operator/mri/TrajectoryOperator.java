package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;

/** Samples of a real image at any frequencies, with the origin of {@link FourierOperator}. */
public final class TrajectoryOperator implements LinearOperator {
  private final CoilOperator centred;

  // For each sample, the turn that moves the origin from the middle to the first pixel.
  private final double[] cos;
  private final double[] sin;

  private final double[] image;
  private final double[] samples;

  public TrajectoryOperator(Shape shape, Design.Trajectory at) {
    centred = CoilOperator.plain(shape, at);
    int top = shape.height() / 2;
    int left = shape.width() / 2;
    var phases = new double[at.rows().length];
    Arrays.setAll(
        phases,
        i ->
            -2
                * Math.PI
                * (at.rows()[i] * top / shape.height() + at.columns()[i] * left / shape.width()));
    cos = Arrays.stream(phases).map(StrictMath::cos).toArray();
    sin = Arrays.stream(phases).map(StrictMath::sin).toArray();
    image = new double[centred.columns()];
    samples = new double[centred.rows()];
  }

  @Override
  public int rows() {
    return samples.length;
  }

  @Override
  public int columns() {
    return image.length / 2;
  }

  @Override
  public void apply(double[] w, double[] out) {
    System.arraycopy(w, 0, image, 0, columns());
    Arrays.fill(image, columns(), image.length, 0);
    centred.apply(image, samples);
    turn(samples, 1, out);
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    turn(theta, -1, samples);
    centred.adjoint(samples, image);
    System.arraycopy(image, 0, out, 0, columns());
  }

  private void turn(double[] z, int way, double[] out) {
    for (int i = 0; i < cos.length; i++) {
      out[2 * i] = z[2 * i] * cos[i] - way * z[2 * i + 1] * sin[i];
      out[2 * i + 1] = way * z[2 * i] * sin[i] + z[2 * i + 1] * cos[i];
    }
  }

  @Override
  public long cost() {
    return centred.cost() + 2L * rows();
  }
}
