package io.saddlestream.format;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Times as milliseconds since the epoch. */
public final class Times {
  /** The end of the year 9999. Later times are microseconds or nanoseconds sent by mistake. */
  public static final long LATEST = 253_402_300_799_999L;

  private static final Pattern DURATION =
      Pattern.compile("(\\d{1,20}\\.?\\d{0,20}|\\.\\d{1,20})\\s*([a-z]*)");

  private Times() {}

  /**
   * A length of time with its unit, such as 500ms, 1.5s, 2min, 1h or 7d, in milliseconds; or NaN.
   */
  public static double parseDuration(String text) {
    Matcher parts = DURATION.matcher(text.strip().replace("_", "").toLowerCase(Locale.ROOT));
    if (!parts.matches()) {
      return Double.NaN;
    }
    long unit =
        switch (parts.group(2)) {
          case "ms", "millis", "millisecond", "milliseconds" -> 1;
          case "s", "sec", "secs", "second", "seconds" -> 1000;
          case "m", "min", "mins", "minute", "minutes" -> 60_000;
          case "h", "hour", "hours" -> 3_600_000;
          case "d", "day", "days" -> 86_400_000;
          default -> 0;
        };
    return unit == 0
        ? Double.NaN
        : new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit)).doubleValue();
  }

  /** In the largest unit that holds it a whole number of times. */
  public static String formatDuration(long millis) {
    long[] units = {86_400_000, 3_600_000, 60_000, 1000, 1};
    int i = 0;
    while (millis % units[i] != 0) {
      i++;
    }
    return millis / units[i] + List.of("d", "h", "min", "s", "ms").get(i);
  }
}
