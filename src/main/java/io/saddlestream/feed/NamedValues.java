package io.saddlestream.feed;

import java.util.List;
import java.util.Map;

/**
 * Readings by name, for a feed with {@code columns} or {@code sensors}. Supported API.
 *
 * @param numbers one for each name; NaN marks a missing reading
 * @param words the text that stood in the place of a number, by name
 * @param stddev the noise of the target or of each sensor; NaN leaves it to the noise levels
 */
public record NamedValues(
    String feed,
    long time,
    List<String> names,
    double[] numbers,
    Map<String, String> words,
    double stddev)
    implements Message {
  public NamedValues(String feed, long time, List<String> names, double[] numbers) {
    this(feed, time, names, numbers, Map.of(), Double.NaN);
  }
}
