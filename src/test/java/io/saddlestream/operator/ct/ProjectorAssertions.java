package io.saddlestream.operator.ct;

import static io.saddlestream.operator.Samples.adjoint;
import static io.saddlestream.operator.Samples.apply;
import static io.saddlestream.operator.Samples.dot;
import static io.saddlestream.operator.Samples.gaussian;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Samples.Sample;
import java.util.Random;

/** What each projector in single precision must do. */
public final class ProjectorAssertions {
  private ProjectorAssertions() {}

  /** On an image whose pixels are about ten to this power. */
  public static void assertSameWeightsAndOwnTranspose(
      LinearOperator x, Sample sample, int exponent, Random random) {
    double unit = Math.pow(10, exponent);
    double[] w = gaussian(x.columns(), random);
    Vectors.scale(w, unit);
    double[] theta = gaussian(x.rows(), random);

    assertThat(apply(x, w)).containsExactly(apply(sample.operator(1), w), within(2e-4 * unit));
    assertThat(adjoint(x, theta)).containsExactly(adjoint(sample.operator(1), theta), within(1e-4));
    assertThat(dot(apply(x, w), theta)).isCloseTo(dot(w, adjoint(x, theta)), within(1e-3 * unit));
  }

  public static void assertSameBits(LinearOperator alone, LinearOperator shared, Random random) {
    double[] w = gaussian(alone.columns(), random);
    double[] theta = gaussian(alone.rows(), random);
    double[] back = adjoint(alone, theta);
    double[] image = apply(alone, w);

    assertThat(apply(shared, w)).isEqualTo(image);
    assertThat(adjoint(shared, theta)).isEqualTo(back);
  }
}
