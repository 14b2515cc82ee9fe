package io.saddlestream.bench;

import io.saddlestream.api.Solver;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.stream.Intake;
import io.saddlestream.feed.stream.IntakeState;
import io.saddlestream.feed.stream.IntakeStore;
import io.saddlestream.feed.stream.NamedRow;
import io.saddlestream.feed.stream.Names;
import io.saddlestream.linalg.Shape;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A question by name, from its parsed message to its answer. Keeping its row in RocksDB is not
 * timed.
 */
final class PredictionBenchmark implements Benchmark {
  private static final int COLUMNS = 10;
  private static final int QUESTIONS = 2000;
  private static final double TARGET_SECONDS = 5e-6;
  private static final List<String> NAMES =
      IntStream.range(0, COLUMNS).mapToObj(j -> "tag" + j).toList();

  @Override
  public String name() {
    return "prediction";
  }

  @Override
  public List<Row> run(Bench bench) {
    return List.of(
        row("A prediction from ten columns", 0), row("The same with one of them missing", 1));
  }

  private static Row row(String work, int missing) {
    var random = new SplittableRandom(1);
    Model model = Model.builder(Shape.vector(COLUMNS), Bias.of("l2")).intercept(true).build();
    Naming naming = Naming.of(NAMES, "y");
    var answers = new Answers();
    var names = new Names(naming);
    var intake =
        new Intake(
            new FeedSettings(model, new Extent.Rows(20), new Extent.Rows(200), null, naming),
            names,
            new FeedLimits(1 << 24, 1 << 28),
            new NoStore(),
            answers);
    Solver solver = Solver.of(model);
    for (int i = 0; i < 200; i++) {
      double[] x = random.doubles(COLUMNS).toArray();
      solver.add(
          new double[][] {x}, new double[] {Arrays.stream(x).sum() + 0.1 * random.nextGaussian()});
      intake.take(new NamedValues("plant", i, NAMES, x));
    }
    var unused =
        intake.adopt(
            new Estimate(
                "plant", 1, 0, model.shape(), solver.solve(), OptionalLong.empty(), 0, 0, false));
    var questions = new ArrayList<NamedValues>();
    for (int i = 0; i < QUESTIONS; i++) {
      double[] x = random.doubles(COLUMNS).toArray();
      Arrays.fill(x, 0, missing, Double.NaN);
      questions.add(new NamedValues("plant", 1000 + i, NAMES, x));
    }
    double seconds =
        Timing.seconds(
                () -> {
                  for (NamedValues question : questions) {
                    names.check(question, model.instrument());
                    intake.take(question);
                  }
                })
            / QUESTIONS;
    if (!Double.isFinite(answers.last)) {
      throw new IllegalStateException("the questions were not answered");
    }
    return Row.faster(work, seconds, "the target", TARGET_SECONDS, 1);
  }

  private static final class Answers implements Intake.Listener {
    double last;

    @Override
    public void predicted(Prediction prediction) {
      last = prediction.high();
    }

    @Override
    public void scored(boolean inside) {}

    @Override
    public void incomplete() {}
  }

  private static final class NoStore implements IntakeStore {
    @Override
    public @Nullable IntakeState intake() {
      return null;
    }

    @Override
    public void putIntake(IntakeState state) {}

    @Override
    public @Nullable NamedRow openRow(long number) {
      return null;
    }

    @Override
    public void putOpenRow(long number, @Nullable NamedRow row) {}

    @Override
    public void forEachOpenRow(BiConsumer<Long, NamedRow> visitor) {}

    @Override
    public void clearOpenRows() {}
  }
}
