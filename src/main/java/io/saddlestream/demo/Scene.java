package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.operator.Design;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * Something that changes, and the instrument that measures it. Its truth is a function of the time
 * alone, so that any estimate can be judged later, even one of an earlier run.
 */
interface Scene {
  /** Readings before noise is added to them, in an array of their own. */
  record Exact(Design design, double[] y) {}

  /** One sentence for the page. */
  String description();

  /** The milliseconds between two messages. Times are multiples of this. */
  long period();

  /** How many milliseconds of the past are sent at the start, to be learned from. */
  default long history() {
    return 0;
  }

  /** The usual noise of a reading. */
  double stddev();

  Exact measure(long time, RandomGenerator random);

  /**
   * What is sent for this time, with noise of this size. The level that is {@code reported} may be
   * NaN.
   */
  default List<Message> messages(
      String feed, long time, double stddev, double reported, RandomGenerator random) {
    Exact exact = measure(time, random);
    double[] y = exact.y();
    for (int i = 0; i < y.length; i++) {
      y[i] += stddev * random.nextGaussian();
    }
    return List.of(new Measurement(feed, time, exact.design(), y, reported));
  }

  double[] truth(Estimate estimate);

  /** The angle of something that goes round once in so many seconds. */
  static double phase(long time, int seconds) {
    return 2 * Math.PI * Math.floorMod(time, 1000L * seconds) / (1000.0 * seconds);
  }
}
