package io.saddlestream.format.file.scan;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Medians;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.IntStream;

/** Tells counts from line integrals where there is no flat frame. Counts are greatest in air. */
final class OpenBeam {
  /**
   * Counts in air are this share of the brightest, and less than this share of air in the middle.
   */
  private static final double AIR = 0.8;

  private static final double SHADE = 0.97;

  /** Line integrals in air are below this share of the largest. */
  private static final double EMPTY = 0.02;

  /** Air changes from view to view by less than this share of the object's contrast. */
  private static final double STEADY = 0.1;

  /** No real object has line integrals as large as this. */
  private static final double MANY = 100;

  /** What one end of the detector reads, and how that changes from view to view. */
  private record End(double level, double spread) {
    /** Of a few bins, since the outermost are often dead or shaded. */
    static End of(double[][] views, int from, int count) {
      double[] levels =
          Arrays.stream(views)
              .mapToDouble(y -> Medians.of(Arrays.copyOfRange(y, from, from + count)))
              .toArray();
      double level = Medians.of(levels);
      return new End(
          level, Medians.deviation(Arrays.stream(levels).map(each -> each - level).toArray()));
    }
  }

  private OpenBeam() {}

  /** What the detector reads in air, if these are counts; or else NaN. */
  static double of(double[][] views, Source source) throws BadFileException {
    ReadOptions.Readings told = source.options().readings;
    if (told == ReadOptions.Readings.INTEGRALS) {
      return Double.NaN;
    }
    int bins = views[0].length;
    int edge = bins < 48 ? 1 : 3;
    End left = End.of(views, 0, edge);
    End right = End.of(views, bins - edge, edge);
    End bright = left.level > right.level ? left : right;
    End dark = left.level > right.level ? right : left;
    double middle = End.of(views, bins / 4, bins - 2 * (bins / 4)).level;
    int step = 1 + views.length * bins / (1 << 16);
    double[] some =
        IntStream.range(0, views.length)
            .filter(view -> view % step == 0)
            .mapToObj(view -> views[view])
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double brightest = some.length == 0 ? Double.NaN : some[(int) (0.99 * some.length)];
    boolean both = dark.level > AIR * brightest;
    // With the axis near one end, the object covers that end in every view.
    boolean one =
        bright.level > AIR * brightest
            && dark.level > EMPTY * brightest
            && bright.spread < STEADY * (bright.level - middle)
            && bright.spread / bright.level < dark.spread / dark.level;
    double flat =
        both
            ? (left.level + right.level) / 2
            : bright.level > AIR * brightest ? bright.level : brightest;
    if (told == null
        && !((both || one) && flat > 0 && some[0] >= -flat / 10 && middle < SHADE * flat)) {
      if (middle > 0
          && left.level + right.level > 2 * middle / SHADE
          && dark.level > EMPTY * brightest) {
        String doubt = "its values are highest at the detector's edges, as raw counts are";
        if (some[0] >= 0 && middle > MANY) {
          throw source.error(
              doubt + ", but it shows no open beam; give --readings counts or integrals");
        }
        source.note(
            "warning: " + doubt + ", but they are solved as line integrals; see --readings");
      }
      return Double.NaN;
    }
    if (!(flat > 0)) {
      throw source.error("has no counts above zero; see --readings");
    }
    source.note(
        String.format(
            Locale.ROOT,
            "read as raw counts, with an open beam of %.4g; --readings integrals takes them as they are",
            flat));
    return flat;
  }
}
