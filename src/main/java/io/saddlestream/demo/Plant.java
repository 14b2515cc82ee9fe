package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.operator.Design;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A plant whose laboratory samples one row in a few, and reports late. One column acts after a dead
 * time, and along a curve.
 */
final class Plant implements Scene {
  private static final List<String> COLUMNS =
      List.of("pressure", "temperature", "level", "feed", "ph", "reflux");
  private static final double[] MEANS = {1013, 420, 60, 20, 7, 0.5};
  private static final double[] SPREADS = {4, 3, 2, 1, 0.6, 0.3};

  /** Of one standard deviation of each column but the last, which is the late one. */
  private static final double[] EFFECTS = {1.5, -1.2, 1, -1.5, 1.2};

  private static final int LATE = EFFECTS.length;
  private static final double OFFSET = 80;

  // In rows. A column forgets its past sooner than the dead time ends, so the late one has no
  // linear weight.
  private static final int PERSISTENCE = 24;
  private static final int DEAD_TIME = 30;
  private static final int ROWS_TO_A_SAMPLE = 8;
  private static final int LABORATORY_DELAY = 16;

  private static final int SAMPLES_TO_A_SPIKE = 50;
  private static final double SPIKE = 10;

  /**
   * The first and the last row that were sent without a pause. The laboratory samples no others.
   */
  private long since;

  private long last;

  @Override
  public String description() {
    return "The reflux acts %d rows late, along a curve. A laboratory samples one row in %d and reports late, and one value in %d is a spike."
        .formatted(DEAD_TIME, ROWS_TO_A_SAMPLE, SAMPLES_TO_A_SPIKE);
  }

  @Override
  public long period() {
    return 20;
  }

  @Override
  public long history() {
    return 1000 * period();
  }

  @Override
  public double stddev() {
    return 0.15;
  }

  @Override
  public Exact measure(long time, RandomGenerator random) {
    long row = time / period();
    double y =
        OFFSET
            + Math.tanh(1.5 * swing(LATE, row - DEAD_TIME))
            + (random.nextInt(SAMPLES_TO_A_SPIKE) == 0 ? SPIKE : 0);
    for (int j = 0; j < LATE; j++) {
      y += EFFECTS[j] * swing(j, row);
    }
    return new Exact(new Design.Dense(1, columns(row)), new double[] {y});
  }

  @Override
  public List<Message> messages(
      String feed, long time, double stddev, double reported, RandomGenerator random) {
    since = time - last > period() ? time : since;
    last = time;
    var row = new NamedValues(feed, time, COLUMNS, columns(time / period()));
    long sampled = time - LABORATORY_DELAY * period();
    return sampled / period() % ROWS_TO_A_SAMPLE != 0 || sampled < since
        ? List.of(row)
        : List.of(
            new NamedValues(
                feed,
                sampled,
                List.of("purity"),
                new double[] {measure(sampled, random).y()[0] + stddev * random.nextGaussian()}),
            row);
  }

  @Override
  public double[] truth(Estimate estimate) {
    return IntStream.range(0, MEANS.length)
        .mapToDouble(j -> j == LATE ? 0 : EFFECTS[j] / SPREADS[j])
        .toArray();
  }

  private static double[] columns(long row) {
    return IntStream.range(0, MEANS.length)
        .mapToDouble(j -> MEANS[j] + SPREADS[j] * swing(j, row))
        .toArray();
  }

  /** A moving mean of noise, of unit spread, which is a function of the row's number. */
  private static double swing(int column, long row) {
    return LongStream.range(0, PERSISTENCE)
            .mapToDouble(
                lag -> new SplittableRandom((row - lag) * MEANS.length + column).nextGaussian())
            .sum()
        / Math.sqrt(PERSISTENCE);
  }
}
