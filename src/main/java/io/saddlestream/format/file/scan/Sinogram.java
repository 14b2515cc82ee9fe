package io.saddlestream.format.file.scan;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.ReadOptions.Axis;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;

/** CT views by detector bins, either way round. Each view is one message. */
public final class Sinogram {
  /**
   * Views have equal sums, and air is steady, to within this share of what bins and matter show.
   */
  private static final double ALIKE = 0.25;

  private Sinogram() {}

  public static DataFile read(Sheet sheet) throws IOException {
    Source source = sheet.source();
    String given = source.options().angles;
    if (given == null && KindGuess.angleColumn(sheet) == Columns.NONE) {
      throw source.error(
          "a sinogram needs its angles: give --angles FILE, or a range such as --angles 0:180");
    }
    Grid saved = Grid.read(sheet, KindGuess.angleColumn(sheet));
    if (given == null) {
      return read(
          saved,
          Angles.degrees(
              saved.rowNames().stream().mapToDouble(Sinogram::number).toArray(), null, source),
          source);
    }
    return read(
        saved,
        Angles.degrees(given, seemsTurned(saved, source) ? saved.width() : saved.height(), source),
        source);
  }

  static DataFile read(Grid saved, double[] angles, Source source) throws IOException {
    boolean told = source.options().timeIn != null;
    boolean turned =
        (told || saved.height() == saved.width())
            ? seemsTurned(saved, source)
            : angles.length != saved.height();
    Grid views = turned ? saved.transposed() : saved;
    if (views.height() != angles.length) {
      throw source.error(
          "has %d x %d values, which does not go with %d angles"
              .formatted(saved.height(), saved.width(), angles.length));
    }
    if (!told) {
      source.note(
          "%d views of %d bins, with the views as %s; --time-in turns it round"
              .formatted(views.height(), views.width(), turned ? "columns" : "rows"));
    }
    double flat = OpenBeam.of(views.values(), source);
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

  /** Whether the views are the columns. Each holds the whole object, and so has the same sum. */
  private static boolean seemsTurned(Grid saved, Source source) {
    if (source.options().timeIn != null) {
      return source.options().timeIn == Axis.COLUMNS;
    }
    double[][] rows = saved.values();
    var ofRows = new double[saved.height()];
    var ofColumns = new double[saved.width()];
    for (int row = 0; row < ofRows.length; row++) {
      for (int column = 0; column < ofColumns.length; column++) {
        double value = Double.isNaN(rows[row][column]) ? 0 : rows[row][column];
        ofRows[row] += value / ofColumns.length;
        ofColumns[column] += value / ofRows.length;
      }
    }
    double steadiest = Math.min(spread(rows[0]), spread(rows[rows.length - 1]));
    return spread(ofColumns) < ALIKE * spread(ofRows) && steadiest < 2 * ALIKE * spread(ofRows);
  }

  private static double spread(double[] values) {
    double[] known = Arrays.stream(values).filter(Double::isFinite).toArray();
    double mean = Vectors.mean(known);
    return Math.sqrt(
        Arrays.stream(known).map(value -> (value - mean) * (value - mean)).average().orElse(0));
  }

  private static double number(String cell) {
    return Cells.parse(cell, cell.contains(",") ? Decimal.COMMA : Decimal.POINT);
  }
}
