package io.saddlestream.kafka;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/** A small feed of every kind that came after the first release, and its messages. */
final class LaterKinds {
  /** Further entries for {@link EveryKind#FEEDS}. */
  static final String FEEDS =
      """
        - {match: named, columns: [a, b, c], target: y, regularizer: l2, intercept: true, window: {rows: 3}, horizon: {rows: 60}}
        - {match: laboratory, columns: [a, b, c], target: y, regularizer: l2, intercept: true, window: {rows: 3}, horizon: {rows: 60}}
        - {<<: *probe, match: asked, predict: true}
        - {<<: *probe, match: rated}
        - {match: network, sensors: [a, b, c], interval: 10ms, width: 12, regularizer: nuclear, window: {messages: 3}}
        - {<<: *image, match: counts, geometry: {beam: parallel}}
        - {match: coils, shape: [12, 12], regularizer: l2, coils: 2, window: {messages: 8}, horizon: {messages: 8}}
      """;

  private static final List<String> COLUMNS = List.of("a", "b", "c");
  private static final int SIDE = 12;
  private static final double STDDEV = 0.02;

  private LaterKinds() {}

  /** For the noise topic: those of the feed whose rows carry none. */
  static List<Message> levels() {
    return IntStream.range(0, 100)
        .<Message>mapToObj(
            i -> new NoiseLevel("rated", 200L * i, NoiseLevel.Kind.STDDEV, STDDEV * (1 + i % 3)))
        .toList();
  }

  static List<Message> messages(int step) {
    var random = new Random(step);
    long time = 10L * step;
    double[] x = random.doubles(3, -1, 1).toArray();
    double[] y = {x[0] - 2 * x[2] + step / 50 % 2 + STDDEV * random.nextGaussian()};
    double[] waves = random.doubles(3).map(noise -> Math.sin(step / 5.0) + noise / 10).toArray();
    waves[step % 3] = step % 4 == 0 ? Double.NaN : waves[step % 3];
    var messages = new ArrayList<Message>();
    messages.add(new NamedValues("named", time, COLUMNS, x));
    messages.add(new NamedValues("named", time, List.of("y"), y));
    messages.add(new NamedValues("laboratory", time, COLUMNS, x));
    // Its targets come five rows late, so some rows always wait for theirs.
    if (step >= 5) {
      double[] earlier = new Random(step - 5).doubles(3, -1, 1).toArray();
      double[] late = {earlier[1] + 3 + STDDEV * random.nextGaussian()};
      messages.add(new NamedValues("laboratory", time - 50, List.of("y"), late));
    }
    messages.add(new NamedValues("network", time, COLUMNS, waves));
    messages.add(new Question("asked", time, row("asked", time, STDDEV, random).design()));
    messages.add(row("asked", time, STDDEV, random));
    messages.add(row("rated", time, Double.NaN, random));
    if (step % 40 == 0) {
      messages.add(counts(time, Design.Counts.DARK, 100, random));
      messages.add(counts(time, Design.Counts.FLAT, 9000, random));
    }
    messages.add(counts(time, Design.Counts.at(37.0 * step), 4000, random));
    messages.add(kSpace(time, step % 8, random));
    return messages;
  }

  private static Measurement row(String feed, long time, double level, Random random) {
    double[] x = random.ints(16, -2, 3).asDoubleStream().toArray();
    double[] y = {x[2] - x[9] + STDDEV * random.nextGaussian()};
    return new Measurement(feed, time, new Design.Dense(1, x), y, level);
  }

  private static Measurement counts(long time, Design design, int mean, Random random) {
    double[] counts = random.ints(4, mean, mean + mean / 20).asDoubleStream().toArray();
    return new Measurement("counts", time, design, counts, Double.NaN);
  }

  /** Every eighth sample of a round blob, which the second coil sees at half its strength. */
  private static Measurement kSpace(long time, int part, Random random) {
    int[] cells = IntStream.range(0, SIDE * SIDE).filter(i -> i % 8 == part).toArray();
    int[] rows = Arrays.stream(cells).map(i -> i / SIDE - SIDE / 2).toArray();
    int[] columns = Arrays.stream(cells).map(i -> i % SIDE - SIDE / 2).toArray();
    double[] y = new double[4 * cells.length];
    for (int i = 0; i < y.length; i++) {
      double blob = 5 * Math.exp(-Math.pow(Math.hypot(rows[i / 4], columns[i / 4]), 2) / 6);
      y[i] = (i % 4 == 0 ? blob : i % 4 == 3 ? blob / 2 : 0) + STDDEV * random.nextGaussian();
    }
    return new Measurement("coils", time, new Design.Fourier(rows, columns), y, STDDEV);
  }
}
