package io.saddlestream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * The pipeline's workload: l1 feeds that send one dense row a message, in turn. The rows are
 * Gaussian with four decimals, the truth has 20 entries of ±1, and the noise is 0.3.
 */
final class Probes {
  static final int FEEDS = 100;
  static final int UNKNOWNS = 500;
  static final int WINDOW = 20;
  static final int HORIZON = 200;

  private static final int SUPPORT = 20;
  private static final double STDDEV = 0.3;

  private final int feeds;
  private final int unknowns;
  private final int horizon;

  /** More rows than a horizon, which the feeds go through from different starts. */
  private final List<Measurement> pool = new ArrayList<>();

  Probes() {
    this(FEEDS, UNKNOWNS, HORIZON);
  }

  Probes(int feeds, int unknowns, int horizon) {
    this.feeds = feeds;
    this.unknowns = unknowns;
    this.horizon = horizon;
    var random = new Random(1);
    while (pool.size() <= horizon + 1000) {
      double[] x = new double[unknowns];
      Arrays.setAll(x, i -> Math.rint(1e4 * random.nextGaussian()) / 1e4);
      double y = STDDEV * random.nextGaussian();
      for (int k = 0; k < SUPPORT; k++) {
        y += (k % 2 == 0 ? 1 : -1) * x[k * (unknowns / SUPPORT)];
      }
      pool.add(
          new Measurement("", Message.NO_TIME, new Design.Dense(1, x), new double[] {y}, STDDEV));
    }
  }

  /** The section {@code feeds} of the configuration. */
  String yaml() {
    return "feeds: [{shape: [%d], regularizer: l1, window: {rows: %d}, horizon: {rows: %d}}]\n"
        .formatted(unknowns, WINDOW, horizon);
  }

  String feed(int message) {
    return "probe-" + message % feeds;
  }

  /** With arrays of its own, as a parsed message has. */
  Measurement message(int number) {
    Measurement row = pool.get(place(number));
    double[] x = ((Design.Dense) row.design()).values().clone();
    return new Measurement(feed(number), number, new Design.Dense(1, x), row.y().clone(), STDDEV);
  }

  Lines lines(Encoding encoding) {
    return new Lines(encoding);
  }

  private int place(int message) {
    return (message / feeds + 37 * (message % feeds)) % pool.size();
  }

  /** The messages as JSON, put together from parts so that making them costs little. */
  final class Lines {
    private static final int EMPTY_HEAD = "{\"feed\":\"\"".length();

    private final List<byte[]> rows;

    private Lines(Encoding encoding) {
      rows = pool.stream().map(row -> MessageWriter.write(row, encoding)).toList();
    }

    byte[] json(int number, long time) {
      return json(feed(number), number, time);
    }

    byte[] json(String feed, int number, long time) {
      byte[] head = ("{\"feed\":\"" + feed + "\",\"time\":" + time).getBytes(UTF_8);
      byte[] row = rows.get(place(number));
      byte[] json = Arrays.copyOf(head, head.length + row.length - EMPTY_HEAD);
      System.arraycopy(row, EMPTY_HEAD, json, head.length, row.length - EMPTY_HEAD);
      return json;
    }
  }
}
