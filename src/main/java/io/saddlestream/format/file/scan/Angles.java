package io.saddlestream.format.file.scan;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.ReadOptions.AngleUnit;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.table.Sheets;
import java.io.IOException;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A scan's angles, in degrees. */
final class Angles {
  private static final String NUMBER = "(-?\\d{1,9}(?:\\.\\d{1,20})?)";
  private static final Pattern RANGE = Pattern.compile(NUMBER + ":" + NUMBER);

  private Angles() {}

  /** Whether they are a range, which suits any number of views. */
  static boolean isRange(String given) {
    return RANGE.matcher(given).matches();
  }

  /** Of so many views, from a range or a file. */
  static double[] degrees(String given, int views, Source source) throws IOException {
    Matcher range = RANGE.matcher(given);
    if (!range.matches()) {
      return degrees(Sheets.vector(source.companion(given), "angles"), null, source);
    }
    double from = Double.parseDouble(range.group(1));
    double step = (Double.parseDouble(range.group(2)) - from) / views;
    return degrees(
        IntStream.range(0, views).mapToDouble(view -> from + view * step).toArray(), null, source);
  }

  /**
   * @param stated the unit that the file names, if any
   */
  static double[] degrees(double[] angles, @Nullable AngleUnit stated, Source source)
      throws BadFileException {
    double factor = unit(angles, stated, source) == AngleUnit.RADIANS ? 180 / Math.PI : 1;
    return Arrays.stream(angles).map(angle -> factor * angle).toArray();
  }

  private static AngleUnit unit(double[] angles, @Nullable AngleUnit stated, Source source)
      throws BadFileException {
    for (int view = 0; view < angles.length; view++) {
      if (!Double.isFinite(angles[view])) {
        throw source.error("the angle of view " + (view + 1) + " is missing or is not a number");
      }
    }
    if (source.options().angleUnit != null) {
      return source.options().angleUnit;
    }
    if (stated != null) {
      return stated;
    }
    if (angles.length > 2 && Arrays.stream(angles).allMatch(angle -> Math.abs(angle) < 6.3)) {
      throw source.error(
          "all its angles are within 2 pi, and may be radians; give --angle-unit radians or degrees");
    }
    return AngleUnit.DEGREES;
  }
}
