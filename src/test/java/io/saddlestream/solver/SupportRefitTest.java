package io.saddlestream.solver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Simulation;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.DenseOperator;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.L1;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class SupportRefitTest {
  @Property(tries = 30, seed = "1")
  void thePlainIterationLeavesTheRefitWhereItIs(
      @ForAll @IntRange(min = 1, max = 8) int support, @ForAll long seed) {
    var feed = new Simulation(seed, 100, 100);
    double[] truth = feed.sparse(150, support);
    Measurement rows = feed.measure(truth, 0.01);
    Equations equations =
        Equations.plain(
            new DenseOperator(100, 150, ((Design.Dense) rows.design()).values()), rows.y());
    // Four entries that the rows do not bear out at the noise level that is claimed.
    double[] stored = truth.clone();
    Vectors.addScaled(stored, 0.25, feed.sparse(150, 4));

    Point refit = SupportRefit.near(new Point(stored, new double[100]), equations, 1, false);

    assertThat(refit).isNotNull();
    assertThat(Vectors.nonZeros(refit.w())).isEqualTo(support);
    assertThat(Simulation.error(refit.w(), truth)).isLessThan(0.01);
    var iteration =
        new ChambollePock(equations, DataFit.EQUALITY, new L1(false), new Steps(1, 0.001));
    iteration.startAt(refit);
    for (int k = 0; k < 20; k++) {
      iteration.step();
      assertThat(iteration.w()).containsExactly(refit.w(), within(1e-9));
    }
  }
}
