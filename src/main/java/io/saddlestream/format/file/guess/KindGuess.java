package io.saddlestream.format.file.guess;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Model;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.Layout.Kind;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Tells what a sheet holds: from the flags, the feed's configuration, or else its cells. */
public final class KindGuess {
  private static final Pattern TARGET =
      Pattern.compile("(?is)(ref(erence)?|target|lab|label|truth)([^a-z].*)?");

  /** So many gaps in a row are an outage. */
  private static final int OUTAGE = 3;

  private KindGuess() {}

  /**
   * The sheet's kind. Where that is one of readings, its codes for no reading are learned too.
   *
   * @param widened whether it was a long table of tags
   */
  public static Kind of(Sheet sheet, boolean picture, boolean widened, @Nullable Configured feed)
      throws BadFileException {
    ReadOptions options = sheet.source().options();
    Kind kind = options.kind != null ? options.kind : implied(sheet, picture, feed);
    if (kind == null
        ? options.preferred != Kind.IMAGE
        : kind == Kind.TABLE || kind == Kind.MATRIX || kind == Kind.SIGNAL) {
      MissingGuess.learn(sheet);
    }
    if (kind != null) {
      return kind;
    }
    kind = widened && sheet.width() > 2 ? Kind.MATRIX : guess(sheet);
    if (kind != Kind.TABLE || sheet.header().isEmpty() || sheet.isDates(0)) {
      String others =
          switch (kind) {
            case TABLE -> "--as matrix fills its gaps instead";
            case MATRIX -> "--target COLUMN fits a regression instead";
            default -> "--as names another kind";
          };
      sheet
          .source()
          .note(
              "is read as %s %s; %s"
                  .formatted(kind == Kind.IMAGE ? "an" : "a", kind.label(), others));
    }
    if (kind == Kind.TABLE || kind == Kind.MATRIX) {
      sheet.source().findings().settled.put("as", kind.label());
    }
    return kind;
  }

  private static @Nullable Kind implied(Sheet sheet, boolean picture, @Nullable Configured feed) {
    ReadOptions options = sheet.source().options();
    Model model = feed == null ? null : feed.model();
    if (options.angles != null || (model != null && model.instrument().geometry() != null)) {
      return Kind.SINOGRAM;
    }
    if (picture) {
      return Kind.IMAGE;
    }
    if (feed != null && !feed.naming().names().isEmpty()) {
      return feed.naming().sensors().isEmpty() ? Kind.TABLE : Kind.MATRIX;
    }
    if (options.yFile != null || options.target != null || sheet.find("y") != NONE) {
      return Kind.TABLE;
    }
    if (isKSpace(sheet)) {
      return Kind.KSPACE;
    }
    // A table for this model would have a column for each unknown.
    if (model != null && model.shape().isMatrix() && sheet.width() != model.shape().size() + 1) {
      boolean cells = model.instrument().rolling() || model.bias().name().equals("nuclear");
      return cells ? Kind.MATRIX : Kind.IMAGE;
    }
    return model != null
            && !model.shape().isMatrix()
            && sheet.sample().size() > 1
            && sheet.width() > Math.max(2, model.shape().size())
        ? Kind.TABLE
        : null;
  }

  private static Kind guess(Sheet sheet) throws BadFileException {
    var columns = new Columns(sheet);
    int time = columns.takeTime();
    columns.takeClock(time);
    columns.takeCounters();
    int labels = columns.takeLabels();
    columns.takeWords();
    int[] values = columns.rest();
    if (values.length == 1 || (sheet.sample().size() == 1 && sheet.header().isEmpty())) {
      return Kind.SIGNAL;
    }
    if (sheet.source().name().matches("(?is).*sino[^/]*")
        || (values.length > 16 && angleColumn(sheet) == 0)) {
      return Kind.SINOGRAM;
    }
    ReadOptions options = sheet.source().options();
    if (options.timeIn != null || areDates(sheet.header())) {
      return Kind.MATRIX;
    }
    int[] filled = IntStream.of(values).filter(column -> !sheet.isEmpty(column)).toArray();
    boolean target = isTarget(sheet.name(values[values.length - 1]));
    boolean dated = time != NONE && (labels == NONE || sheet.isRowIndex(labels));
    return !target && hasGapsToFill(sheet.sample(), filled, dated)
        ? Kind.MATRIX
        : options.preferred;
  }

  /** A regression would lose each row that has a gap. */
  private static boolean hasGapsToFill(List<Row> rows, int[] columns, boolean dated) {
    var gappy = new BitSet();
    int[] runs = new int[columns.length];
    int withGaps = 0;
    boolean outage = false;
    boolean onlyCodes = true;
    for (Row row : rows) {
      int gaps = 0;
      for (int i = 0; i < columns.length; i++) {
        runs[i] = columns[i] < row.size() && row.isMissing(columns[i]) ? runs[i] + 1 : 0;
        if (runs[i] > 0) {
          gaps++;
          gappy.set(i);
          onlyCodes &= Cells.isNumber(row.text(columns[i]));
          outage |= runs[i] >= OUTAGE || gaps == columns.length;
        }
      }
      withGaps += gaps > 0 ? 1 : 0;
    }
    // Scattered codes in the last column alone are a reference that is off now and then.
    if (onlyCodes && !outage && gappy.nextSetBit(0) == columns.length - 1) {
      return false;
    }
    return dated
        ? outage || withGaps > Math.max(1, rows.size() / 10)
        : 2 * withGaps > rows.size() && gappy.cardinality() > 1;
  }

  /** Whether the name is one that people give to what a regression predicts. */
  public static boolean isTarget(String name) {
    return TARGET.matcher(name).matches();
  }

  public static boolean isKSpace(Sheet sheet) {
    return Arrays.stream(kSpaceColumns(sheet)).noneMatch(column -> column == Columns.NONE);
  }

  public static int[] kSpaceColumns(Sheet sheet) {
    return new int[] {
      sheet.find("row", "ky"),
      sheet.find("col", "column", "kx"),
      sheet.find("re", "real", "re0"),
      sheet.find("im", "imag", "im0")
    };
  }

  /** The sheet's own column of angles, or NONE. */
  public static int angleColumn(Sheet sheet) {
    int column = sheet.find("angle", "angles", "angle_deg", "theta", "degrees");
    return column == 0 ? column : Columns.NONE;
  }

  public static boolean areDates(List<String> names) {
    List<String> first = names.subList(0, Math.min(names.size(), 20));
    return 2 * first.stream().filter(Dates::isDate).count() > first.size();
  }
}
