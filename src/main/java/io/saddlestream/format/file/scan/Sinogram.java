package io.saddlestream.format.file.scan;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.ReadOptions.AngleUnit;
import io.saddlestream.format.file.source.ReadOptions.Axis;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.table.Sheets;
import io.saddlestream.linalg.Medians;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** CT views by detector bins, either way round. Each view is one message. */
public final class Sinogram {
  private static final String NUMBER = "(-?\\d{1,9}(?:\\.\\d{1,20})?)";
  private static final Pattern RANGE = Pattern.compile(NUMBER + ":" + NUMBER);

  /**
   * Counts at the detector's ends are this share of the brightest, and less than this in the
   * middle.
   */
  private static final double AIR = 0.8;

  private static final double SHADE = 0.97;

  private Sinogram() {}

  public static DataFile read(Sheet sheet) throws IOException {
    Source source = sheet.source();
    String given = source.options().angles;
    if (given == null && KindGuess.angleColumn(sheet) == Columns.NONE) {
      throw source.error(
          "a sinogram needs its angles: give --angles FILE, or a range such as --angles 0:180");
    }
    Grid saved = Grid.read(sheet, KindGuess.angleColumn(sheet));

    Axis axis = source.options().timeIn;
    double[] angles;
    if (given == null) {
      angles =
          degrees(saved.rowNames().stream().mapToDouble(Sinogram::number).toArray(), null, source);
    } else {
      angles = degrees(given, axis == Axis.COLUMNS ? saved.width() : saved.height(), source);
    }
    boolean turned = axis == null ? angles.length != saved.height() : axis == Axis.COLUMNS;
    Grid views = turned ? saved.transposed() : saved;
    if (views.height() != angles.length) {
      throw source.error(
          "has %d x %d values, which does not go with %d angles"
              .formatted(saved.height(), saved.width(), angles.length));
    }
    if (axis == null) {
      source.note(
          "%d views of %d bins, with the views as %s; --time-in turns it round"
              .formatted(views.height(), views.width(), turned ? "columns" : "rows"));
    }
    double flat = openBeam(views.values(), source);
    if (Double.isNaN(flat) && source.options().readings == null && areCounts(views)) {
      source.note(
          "warning: its values are highest at the detector's edges, as raw counts are, but they are solved as line integrals; see --readings");
    }
    var messages = new ArrayList<Entry>();
    if (flat > 0) {
      var frame = new double[views.width()];
      Arrays.fill(frame, flat);
      messages.add(source.measurement(views.line(0), 0, Design.Counts.FLAT, frame));
    }
    for (int view = 0; view < angles.length; view++) {
      if (Arrays.stream(views.values()[view]).anyMatch(Double::isFinite)) {
        Design design = flat > 0 ? Design.Counts.at(angles[view]) : new Design.View(angles[view]);
        messages.add(source.measurement(views.line(view), view, design, views.values()[view]));
      }
    }
    return Loaded.of(Layout.of(Layout.Kind.SINOGRAM, null), saved.refused(), messages);
  }

  /** What the detector reads in air, if these are counts; or else NaN. */
  private static double openBeam(double[][] views, Source source) throws BadFileException {
    ReadOptions.Readings told = source.options().readings;
    int bins = views[0].length;
    double[] ends =
        Arrays.stream(views).flatMapToDouble(y -> DoubleStream.of(y[0], y[bins - 1])).toArray();
    double[] middles =
        Arrays.stream(views)
            .mapToDouble(y -> Medians.of(Arrays.copyOfRange(y, bins / 4, bins - bins / 4)))
            .toArray();
    double[] all =
        Arrays.stream(views)
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    double air = Medians.of(ends);
    double brightest = all.length == 0 ? Double.NaN : all[(int) (0.99 * all.length)];
    // Line integrals are least in air, and counts are greatest there.
    boolean inAir = air > 0 && air > AIR * brightest;
    if (told == ReadOptions.Readings.INTEGRALS
        || (told == null && !(inAir && all[0] >= -air / 10 && Medians.of(middles) < SHADE * air))) {
      return Double.NaN;
    }
    double flat = inAir ? air : brightest;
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

  private static double number(String cell) {
    return Cells.parse(cell, cell.contains(",") ? Decimal.COMMA : Decimal.POINT);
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

  /** Beside the object a ray has the most counts, and the smallest integral. */
  private static boolean areCounts(Grid views) {
    int bins = views.width();
    int edge = Math.max(1, bins / 20);
    double outer = (mean(views, 0, edge) + mean(views, bins - edge, bins)) / 2;
    double inner = mean(views, bins / 4, bins - bins / 4);
    return inner > 0 && outer > 1.02 * inner;
  }

  private static double mean(Grid views, int from, int to) {
    return Arrays.stream(views.values())
        .flatMapToDouble(view -> Arrays.stream(view, from, to))
        .filter(Double::isFinite)
        .average()
        .orElse(Double.NaN);
  }
}
