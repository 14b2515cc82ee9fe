package io.saddlestream.feed.stream;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * One row of a volume's detector. It is a feed of its own, so that a volume spreads over all tasks,
 * and its name says where it belongs.
 *
 * @param index from 0
 */
public record Slice(String volume, int index, int count) {
  private static final String MARK = "#slice-";
  private static final Pattern PLACE = Pattern.compile("(0|[1-9]\\d{0,4})-of-([1-9]\\d{0,4})");

  /** Empty if this is not the name of a slice. */
  public static Optional<Slice> named(String feed) {
    int mark = feed.lastIndexOf(MARK);
    if (mark < 1) {
      return Optional.empty();
    }
    Matcher place = PLACE.matcher(feed.substring(mark + MARK.length()));
    return place.matches()
        ? Optional.of(
                new Slice(
                    feed.substring(0, mark),
                    Integer.parseInt(place.group(1)),
                    Integer.parseInt(place.group(2))))
            .filter(slice -> slice.index < slice.count)
        : Optional.empty();
  }

  /** Such as {@code scan#slice-0-of-64}. */
  public String feed() {
    return volume + MARK + index + "-of-" + count;
  }

  /**
   * What each of so many slices gets of a volume's message.
   *
   * @throws IllegalArgumentException with the reason, for users
   */
  public static List<Message> split(Message message, int count) {
    return IntStream.range(0, count)
        .mapToObj(index -> new Slice(message.feed(), index, count).of(message))
        .toList();
  }

  /** Likewise this slice's part alone. */
  public Message of(Message message) {
    if (message instanceof NoiseLevel level) {
      double share = level.kind() == NoiseLevel.Kind.DELTA ? Math.sqrt(count) : 1;
      return new NoiseLevel(feed(), level.time(), level.kind(), level.value() / share);
    }
    if (!(message instanceof Measurement whole
        && (whole.design() instanceof Design.Projection
            || whole.design() instanceof Design.View
            || whole.design() instanceof Design.Counts))) {
      throw new IllegalArgumentException("a feed with slices takes CT projections only");
    }
    int rows = whole.design() instanceof Design.Projection projection ? projection.slices() : 1;
    if (rows != count || whole.y().length % count != 0) {
      throw new IllegalArgumentException(
          "the feed has %d slices, and the message %d; send a list of %d detector rows of one length"
              .formatted(count, rows, count));
    }
    int bins = whole.y().length / count;
    return new Measurement(
        feed(),
        whole.time(),
        whole.design() instanceof Design.Projection projection ? projection.each() : whole.design(),
        Arrays.copyOfRange(whole.y(), index * bins, (index + 1) * bins),
        whole.stddev());
  }
}
