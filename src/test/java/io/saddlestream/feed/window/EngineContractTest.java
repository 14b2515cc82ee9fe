package io.saddlestream.feed.window;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Rig;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Bias;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The laws that every engine keeps. A new engine adds one {@link Feeds} constant. */
class EngineContractTest {
  private static final int SIDE = 32;

  /** A feed for each engine, at a noise of 1 in its own measure. */
  enum Feeds {
    ITERATION("iteration", Shape.vector(60), "group-l1", 0.05, 20, 100),
    SUPPORT("support", Shape.vector(200), "l1", 0.05, 20, 100),
    SUMS("sums", Shape.vector(30), "l2", 0.02, 20, 300),
    NETWORK("network", Shape.matrix(10, 80), "nuclear", 0.04, 20, 80),
    TRACKER("tracker", Shape.matrix(SIDE, SIDE), "tv", 0.25, 16, 64);

    final String engine;

    @SuppressWarnings("ImmutableEnumChecker") // A record of numbers.
    final Shape shape;

    final String prior;
    final double stddev;
    final int window;
    final int horizon;

    Feeds(String engine, Shape shape, String prior, double stddev, int window, int horizon) {
      this.engine = engine;
      this.shape = shape;
      this.prior = prior;
      this.stddev = stddev;
      this.window = window;
      this.horizon = horizon;
    }

    int feedLimit() {
      return this == TRACKER ? 400 : 2000;
    }

    Model.Builder model() {
      Model.Builder model =
          Model.builder(
                  shape,
                  new Bias(
                      prior,
                      false,
                      "none",
                      this == ITERATION ? Map.of("group-size", "2") : Map.of()))
              .maxIterations(feedLimit())
              .rolling(this == NETWORK);
      return this == TRACKER ? model.geometry(new Geometry.Parallel(Double.NaN, 1)) : model;
    }
  }

  /**
   * A stream and its truth.
   *
   * @param unit multiplies the readings
   * @param reversed whether the unknowns come in the opposite order: columns, sensors or pixels
   */
  record Run(Feeds feed, long seed, double noise, double unit, boolean reversed) {
    static Run of(Feeds feed, long seed) {
      return new Run(feed, seed, 1, 1, false);
    }

    int messages() {
      return feed.horizon + 4 * feed.window;
    }

    double[] truth() {
      var truth = new double[feed.shape.size()];
      var random = new Random(seed);
      Arrays.setAll(
          truth,
          i ->
              switch (feed) {
                case ITERATION, SUPPORT -> i / 2 % 40 == 3 ? 1 : 0;
                case SUMS -> random.nextGaussian() * Math.sqrt(spread(i));
                case NETWORK ->
                    wave(
                        i / feed.shape.width(),
                        i % feed.shape.width() + messages() - feed.shape.width());
                case TRACKER -> discs(i / SIDE, i % SIDE);
              });
      return truth;
    }

    private static double discs(int row, int column) {
      return Math.hypot(row - 13.5, column - 17.5) < 4
          ? 2
          : Math.hypot(row - 15.5, column - 15.5) < 12 ? 1 : 0;
    }

    /** Of a direction in the rows of few columns, which are ill-conditioned as a plant's are. */
    private double spread(int direction) {
      return feed == Feeds.SUMS ? Math.pow(0.85, direction) : 1;
    }

    private double wave(int sensor, int time) {
      return Math.sin(time / 5.0 + sensor + seed) + Math.cos(sensor * 2.0) * Math.sin(time / 11.0);
    }

    List<Horizon> horizons(Model model) {
      var rig =
          new Rig(
              new FeedSettings(
                  model, new Extent.Messages(feed.window), new Extent.Messages(feed.horizon)));
      var random = new Random(seed + 1);
      double[] truth = truth();
      for (int time = 0; time < messages(); time++) {
        rig.send(measure(model, truth, time, random));
      }
      return rig.horizons;
    }

    private Measurement measure(Model model, double[] truth, int time, Random random) {
      double[] y;
      Design design;
      if (feed == Feeds.NETWORK) {
        int[] heard =
            IntStream.range(0, feed.shape.height())
                .filter(sensor -> sensor == 0 || random.nextInt(5) > 0)
                .toArray();
        y = Arrays.stream(heard).mapToDouble(sensor -> wave(sensor, time)).toArray();
        design =
            new Design.Cells(
                Arrays.stream(heard)
                    .map(sensor -> reversed ? feed.shape.height() - 1 - sensor : sensor)
                    .toArray(),
                LongStream.generate(() -> time).limit(heard.length).toArray());
      } else if (feed == Feeds.TRACKER) {
        y = new double[SIDE];
        Operators.of(
                model.instrument(),
                List.of(new Part(new Design.View(111.25 * time), SIDE)),
                0,
                Workers.ONE)
            .apply(truth, y);
        // From the opposite side, a scanner sees the pixels in the opposite order.
        design = new Design.View(111.25 * time + (reversed ? 180 : 0));
      } else {
        var x = new double[truth.length];
        Arrays.setAll(x, j -> random.nextGaussian() * spread(j));
        y = new double[] {Vectors.dot(x, truth)};
        design = new Design.Dense(1, reversed ? backwards(x) : x);
      }
      double stddev = noise * feed.stddev;
      return new Measurement(
          "a",
          time,
          design,
          Arrays.stream(y).map(each -> unit * (each + stddev * random.nextGaussian())).toArray(),
          unit * stddev);
    }

    private double[] backwards(double[] w) {
      int width = feed == Feeds.NETWORK ? feed.shape.width() : 1;
      return IntStream.range(0, w.length)
          .mapToDouble(i -> w[w.length - width - i / width * width + i % width])
          .toArray();
    }

    Model model(Model.Engine engine) {
      return feed.model()
          .formulation(
              new Formulation(
                  Formulation.Memory.AUTO,
                  feed == Feeds.SUMS ? Formulation.Standardize.FALSE : Formulation.Standardize.AUTO,
                  Formulation.Outliers.AUTO,
                  null,
                  null))
          .engine(engine)
          .build();
    }

    /** The last estimate, in the plain run's units and order. */
    Solution last(Model model) {
      var estimator = new Estimator(model, null);
      Solution last =
          horizons(model).stream()
              .map(estimator::solve)
              .reduce((earlier, later) -> later)
              .orElseThrow();
      double[] w = reversed ? backwards(last.w()) : last.w().clone();
      Vectors.scale(w, 1 / unit);
      return new Solution(w, 0, last.health(), new int[0], new int[0]);
    }

    Solution last(Model.Engine engine) {
      return last(model(engine));
    }
  }

  static Stream<Arguments> everyEngine() {
    return Arrays.stream(Feeds.values())
        .flatMap(
            feed ->
                Arrays.stream(Model.Engine.values())
                    .filter(engine -> feed != Feeds.ITERATION || engine == Model.Engine.AUTO)
                    .map(engine -> Arguments.of(feed, engine)));
  }

  @ParameterizedTest
  @MethodSource("everyEngine")
  void aPauseAndARestoreChangeNoBit(Feeds feed, Model.Engine engine) throws IOException {
    Run run = Run.of(feed, 1);
    SolverStateTest.assertStoredWhole(run.model(engine), run.horizons(run.model(engine)));
  }

  /** Another order rounds otherwise, and may move the stop by some steps. Powers of two do not. */
  @ParameterizedTest
  @MethodSource("everyEngine")
  void neitherUnitsNorTheOrderOfTheUnknownsMatter(Feeds feed, Model.Engine engine) {
    Solution plain = Run.of(feed, 2).last(engine);
    assertThat(plain.health().engine())
        .isEqualTo(engine == Model.Engine.AUTO ? feed.engine : "iteration");
    double error = Simulation.error(plain.w(), Run.of(feed, 2).truth());
    for (Run other :
        List.of(
            new Run(feed, 2, 1, 0x1p20, false),
            new Run(feed, 2, 1, 0x1p-20, false),
            new Run(feed, 2, 1, 1, true))) {
      Solution same = other.last(engine);
      assertThat(Simulation.error(same.w(), plain.w()))
          .as("%s", other)
          .isLessThan(other.reversed() ? 0.5 * error : 1e-6);
      assertThat((double) same.health().stoppingTime() / (double) plain.health().stoppingTime())
          .as("%s", other)
          .isBetween(0.7, 1.4);
    }
  }

  @ParameterizedTest
  @MethodSource("everyEngine")
  void theStoppingTimeFallsAsTheNoiseRises(Feeds feed, Model.Engine engine) {
    long[] times =
        DoubleStream.of(1, 4, 16)
            .mapToLong(
                noise -> new Run(feed, 3, noise, 1, false).last(engine).health().stoppingTime())
            .toArray();
    assertThat(times[0]).isGreaterThan(times[1]).isGreaterThan(3 * times[2]);
    assertThat(times[1]).isGreaterThan(times[2]);
    assertThat(times[2]).isPositive();
  }

  /** On about half of the seeds the noise is above δ, which only an overfit would reach. */
  @Test
  void noiseThatIsAboveItsLevelByChanceIsNotFitted() {
    for (int seed = 0; seed < 30; seed++) {
      var run = new Run(Feeds.SUMS, seed, 64, 1, false);
      assertThat(Simulation.error(run.last(Model.Engine.ITERATION).w(), run.truth()))
          .as("seed %d", seed)
          .isLessThan(1.6 * Simulation.error(run.last(Model.Engine.AUTO).w(), run.truth()));
    }
  }

  /** Two estimates on one path differ by no more than they miss the truth. */
  @ParameterizedTest
  @EnumSource(value = Feeds.class, mode = EnumSource.Mode.EXCLUDE, names = "ITERATION")
  void aShortcutAgreesWithTheIterationAndIsAsAccurate(Feeds feed) {
    for (double noise : new double[] {1, 8}) {
      var run = new Run(feed, 4, noise, 1, false);
      Solution shortcut = run.last(Model.Engine.AUTO);
      Solution iteration = run.last(Model.Engine.ITERATION);
      double error = Simulation.error(iteration.w(), run.truth());
      assertThat(Simulation.error(shortcut.w(), run.truth())).isLessThan(1.2 * error);
      assertThat(Simulation.error(shortcut.w(), iteration.w())).isLessThan(1.2 * error);
      assertThat(
              (double) shortcut.health().stoppingTime()
                  / (double) iteration.health().stoppingTime())
          .isBetween(0.1, 10.0);
    }
  }

  @ParameterizedTest
  @EnumSource
  void noWindowRunsMoreStepsThanAllowed(Feeds feed) {
    Model model = feed.model().maxIterations(3).build();
    var estimator = new Estimator(model, null);
    assertThat(
            Run.of(feed, 5).horizons(model).stream()
                .map(each -> estimator.solve(each).health().iterations()))
        .allMatch(steps -> steps <= 3);
  }
}
