package io.saddlestream.operator.ct;

import static io.saddlestream.operator.Samples.apply;
import static io.saddlestream.operator.Samples.gaussian;
import static io.saddlestream.operator.ct.ProjectorAssertions.assertSameBits;
import static io.saddlestream.operator.ct.ProjectorAssertions.assertSameWeightsAndOwnTranspose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Samples;
import io.saddlestream.operator.Samples.Kind;
import io.saddlestream.operator.Samples.Sample;
import io.saddlestream.operator.kind.Operators;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The fan beam in single precision, with and without vectors, against the projector in double. */
class FanProjectorTest {
  /** From a source that just clears the image to a far one, on a detector that is off the axis. */
  private static Sample clear(int height, int width, Random random) {
    double distance = Math.hypot(height, width) / 2 + 2 + Math.exp(random.nextDouble(-5, 7));
    var beam =
        new Geometry.Fan(
            random.nextDouble(height + width), random.nextDouble(0.3, 6), distance, 2 * distance);
    return new Sample(
        new Instrument(Shape.matrix(height, width), null, beam, false),
        Samples.of(Kind.FAN_BEAM, height, width, random).parts());
  }

  private static LinearOperator single(Sample sample, int threads, BandSums kernel) {
    Shape shape = sample.instrument().shape();
    var rays = new Rays(shape, sample.instrument().geometry(), sample.parts());
    return new FanProjector(shape, rays, new Workers(threads), kernel);
  }

  @Property(tries = 400, seed = "1")
  void itHasTheSameWeightsAndIsItsOwnTranspose(
      @ForAll boolean scalar,
      @ForAll @IntRange(min = 1, max = 70) int height,
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll @IntRange(min = -80, max = 80) int exponent,
      @ForAll long seed) {
    var random = new Random(seed);
    Sample sample = clear(height, width, random);
    LinearOperator x = single(sample, 1, scalar ? new BandSums.Scalar() : BandSums.BEST);
    assertSameWeightsAndOwnTranspose(x, sample, exponent, random);
  }

  @Property(tries = 200, seed = "2")
  void aFeedGetsTheSameWeightsAlsoFromASourceInsideTheImage(
      @ForAll @IntRange(min = 1, max = 70) int height,
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll long seed) {
    var random = new Random(seed);
    Sample sample = Samples.of(Kind.FAN_BEAM, height, width, random);
    LinearOperator x =
        new Operators(sample.instrument(), Workers.ONE)
            .join(sample.parts(), new Part.Context(0, true));
    double[] w = gaussian(x.columns(), random);

    assertThat(apply(x, w)).containsExactly(apply(sample.operator(1), w), within(2e-4));
  }

  @Test
  void threadsAndEarlierCallsChangeNoBit() {
    var random = new Random(2);
    Sample sample = clear(150, 203, random);
    assertSameBits(single(sample, 1, BandSums.BEST), single(sample, 3, BandSums.BEST), random);
  }
}
