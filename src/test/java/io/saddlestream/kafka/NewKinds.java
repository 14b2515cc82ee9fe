package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** A small feed of every kind that the last release does not know, and its messages. */
final class NewKinds {
  /** Further entries for {@link EveryKind#FEEDS}. */
  static final String FEEDS =
      """
        - {match: iterated, columns: [a, b, c], target: y, regularizer: l2, intercept: true, engine: iteration, window: {rows: 3}, horizon: {rows: 60}}
        - {match: plant, columns: [a, b, c], target: [y, z], regularizer: l2, intercept: true, window: {rows: 5}, horizon: {rows: 200}}
        - {match: station, sensors: [a, b, c], sensor-kinds: {a: angle, b: counter, c: {min: 0, max: 1}}, interval: 10ms, width: 24, regularizer: nuclear, window: {messages: 3}}
        - {<<: *image, match: photons, fit: poisson}
        - {<<: *image, match: radial}
      """;

  private NewKinds() {}

  static List<Message> messages(int step) {
    var random = new Random(step);
    long time = 10L * step;
    double[] x = predictors(step);
    double[] row = {x[0], x[1], x[2], x[0] - 2 * x[2] + 0.02 * random.nextGaussian()};
    var messages = new ArrayList<Message>();
    messages.add(new NamedValues("iterated", time, List.of("a", "b", "c", "y"), row));
    messages.add(new NamedValues("plant", time, List.of("a", "b", "c"), x));
    if (step >= 3) {
      // One target follows an earlier row, and the other a curve.
      double[] late = {
        predictors(step - 5)[0] + 0.02 * random.nextGaussian(),
        Math.pow(predictors(step - 3)[1], 2) + 0.02 * random.nextGaussian()
      };
      messages.add(new NamedValues("plant", time - 30, List.of("y", "z"), late));
    }
    double[] station = {
      7 * step % 360 + random.nextDouble(),
      10 * step + random.nextInt(5),
      step % 5 == 0 ? Double.NaN : Math.min(1, 0.8 + 0.3 * Math.sin(step / 7.0))
    };
    messages.add(new NamedValues("station", time, List.of("a", "b", "c"), station));
    messages.add(
        new Measurement(
            "photons",
            time,
            new Design.Frame(),
            IntStream.range(0, 16).mapToDouble(i -> (i < 8 ? 40 : 5) + random.nextInt(5)).toArray(),
            Double.NaN));
    messages.add(spoke(time, step));
    return messages;
  }

  private static double[] predictors(int step) {
    return new SplittableRandom(step).doubles(3, -1, 1).toArray();
  }

  private static Message spoke(long time, int step) {
    double row = 1.5 * Math.sin(1.94 * step);
    double column = 1.5 * Math.cos(1.94 * step);
    String json =
        "{\"fourier\":[[0,0],[%s,%s],[%s,%s]],\"y\":[[4,0],[2,0],[0.5,0]],\"stddev\":0.05}"
            .formatted(row / 2, column / 2, row, column);
    try {
      return new MessageReader(Limits.DEFAULT).read(json.getBytes(UTF_8), "radial", time);
    } catch (BadRecordException e) {
      throw new AssertionError(e);
    }
  }
}
