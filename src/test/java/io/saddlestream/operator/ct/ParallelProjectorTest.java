package io.saddlestream.operator.ct;

import static io.saddlestream.operator.ct.ProjectorAssertions.assertSameBits;
import static io.saddlestream.operator.ct.ProjectorAssertions.assertSameWeightsAndOwnTranspose;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Samples;
import io.saddlestream.operator.Samples.Kind;
import io.saddlestream.operator.Samples.Sample;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

/** The projector in single precision, with and without vectors, against the one in double. */
class ParallelProjectorTest {
  private static LinearOperator single(Sample sample, int threads, LineSums kernel) {
    var beam = (Geometry.Parallel) sample.instrument().geometry();
    return new ParallelProjector(
        sample.instrument().shape(), beam, sample.parts(), new Workers(threads), kernel);
  }

  @Property(tries = 300, seed = "1")
  void itHasTheSameWeightsAndIsItsOwnTranspose(
      @ForAll boolean scalar,
      @ForAll @IntRange(min = 1, max = 70) int height,
      @ForAll @IntRange(min = 1, max = 70) int width,
      @ForAll @IntRange(min = -80, max = 80) int exponent,
      @ForAll long seed) {
    var random = new Random(seed);
    Sample sample = Samples.of(Kind.PARALLEL_BEAM, height, width, random);
    LinearOperator x = single(sample, 1, scalar ? new LineSums.Scalar() : LineSums.BEST);
    assertSameWeightsAndOwnTranspose(x, sample, exponent, random);
  }

  @Test
  void threadsAndEarlierCallsChangeNoBit() {
    var random = new Random(2);
    Sample sample = Samples.of(Kind.PARALLEL_BEAM, 150, 203, random);
    assertSameBits(single(sample, 1, LineSums.BEST), single(sample, 3, LineSums.BEST), random);
  }
}
