package io.saddlestream.format.file.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.saddlestream.format.Cells;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TextRows;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** One sheet of an Excel workbook. A formula counts as the value that was saved with it. */
public final class WorkbookRows implements TextRows {
  public static final String FORMAT = "Excel workbook";

  /** What a number format shows as it stands: quoted text, escapes, colours and currencies. */
  private static final Pattern LITERAL = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[[^\\]]*]");

  private static final Pattern DATE_CELL = Pattern.compile("(<(?:\\w+:)?c [^<>]{0,60}?)\\bt=\"d\"");

  private static final int JUDGED_ROWS = 200;

  /** The end of the year 9999, in days since 1900. */
  private static final int LAST_DAY = 2_958_465;

  private final Seekable file;
  private final Source source;
  private final ReadableWorkbook book;
  private final Iterator<Row> rows;

  public WorkbookRows(Seekable file, Source source) throws IOException {
    this.file = file;
    this.source = source;
    book = open(file.path().toFile());
    try {
      rows = choose(book, source).openStream().iterator();
    } catch (IOException | RuntimeException e) {
      book.close();
      throw e;
    }
  }

  /**
   * The library refuses cells of the type d, which hold a date in ISO 8601, so it is told that they
   * hold text.
   */
  private static ReadableWorkbook open(File file) throws IOException {
    var options = new ReadingOptions(true, true);
    try (var zip = new ZipFile(file)) {
      boolean dated = false;
      for (ZipEntry entry : zip.stream().toList()) {
        dated |=
            DATE_CELL
                .matcher(new String(zip.getInputStream(entry).readNBytes(1 << 20), ISO_8859_1))
                .find();
      }
      if (!dated) {
        return new ReadableWorkbook(file, options);
      }
      var copy = new ByteArrayOutputStream();
      try (var out = new ZipOutputStream(copy)) {
        for (ZipEntry entry : zip.stream().toList()) {
          out.putNextEntry(new ZipEntry(entry.getName()));
          out.write(
              DATE_CELL
                  .matcher(new String(zip.getInputStream(entry).readAllBytes(), ISO_8859_1))
                  .replaceAll("$1t=\"str\"")
                  .getBytes(ISO_8859_1));
        }
      }
      return new ReadableWorkbook(new ByteArrayInputStream(copy.toByteArray()), options);
    }
  }

  /** The sheet that was asked for, or else the first that is shown and has a row of numbers. */
  private static Sheet choose(ReadableWorkbook book, Source source) throws IOException {
    List<Sheet> sheets = book.getSheets().toList();
    List<String> names = sheets.stream().map(Sheet::getName).toList();
    String given = source.options().sheet;
    for (Sheet sheet : sheets) {
      if (given == null ? hasNumbers(sheet) : sheet.getName().equalsIgnoreCase(given)) {
        if (given == null && sheets.size() > 1) {
          source.note(
              "the sheet " + Words.quote(sheet.getName()) + " is read; --sheet names another");
        }
        return sheet;
      }
    }
    int number = given == null ? 1 : given.matches("\\d{1,9}") ? Integer.parseInt(given) : 0;
    if (number < 1 || number > sheets.size()) {
      String asked = String.valueOf(given);
      throw source.error(
          "--sheet: there is no sheet " + Words.quote(asked) + "; " + Words.suggest(asked, names));
    }
    return sheets.get(number - 1);
  }

  private static boolean hasNumbers(Sheet sheet) throws IOException {
    try (Stream<Row> rows = sheet.openStream()) {
      return sheet.getVisibility() == SheetVisibility.VISIBLE
          && rows.limit(JUDGED_ROWS)
                  .filter(row -> row.stream().anyMatch(cell -> Cells.isNumber(text(cell))))
                  .count()
              > 2;
    }
  }

  @Override
  public @Nullable Fields next() throws IOException {
    if (!Libraries.call(FORMAT, source, rows::hasNext)) {
      return null;
    }
    return Libraries.call(
        FORMAT,
        source,
        () -> {
          Row row = rows.next();
          return new Fields(row.getRowNum(), row.stream().map(WorkbookRows::text).toList());
        });
  }

  private static String text(@Nullable Cell cell) {
    if (cell == null || cell.getType() == CellType.EMPTY) {
      return "";
    }
    if (cell.getValue() instanceof BigDecimal number) {
      String spelled = Cells.spell(number.doubleValue());
      // Beside cells of text, a stored 1.234 must not pass for thousands.
      return isDate(cell)
          ? date(cell, number)
          : Cells.isAmbiguous(spelled) ? spelled + "0" : spelled;
    }
    return cell.getValue() == null
        ? Objects.requireNonNullElse(cell.getRawValue(), "")
        : Cells.trim(cell.getValue().toString());
  }

  private static boolean isDate(Cell cell) {
    int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
    String format =
        LITERAL.matcher(Objects.requireNonNullElse(cell.getDataFormatString(), "")).replaceAll("");
    // ECMA-376 reserves these ids for dates and times, some of them East Asian.
    return (id >= 14 && id <= 22)
        || (id >= 27 && id <= 36)
        || (id >= 45 && id <= 47)
        || (id >= 50 && id <= 58)
        || format.chars().anyMatch(c -> "dmyhsDMYHS".indexOf(c) >= 0);
  }

  private static String date(Cell cell, BigDecimal days) {
    if (days.signum() < 0 || days.doubleValue() > LAST_DAY) {
      return Cells.spell(days.doubleValue());
    }
    // A date is a count of days, whose last digits are rounding errors.
    LocalDateTime time = cell.asDate().plusNanos(500_000).truncatedTo(ChronoUnit.MILLIS);
    if (days.doubleValue() < 1) {
      return time.toLocalTime().format(DateTimeFormatter.ISO_LOCAL_TIME);
    }
    String format = String.valueOf(cell.getDataFormatString()).toLowerCase(Locale.ROOT);
    boolean dayOnly = time.toLocalTime().equals(LocalTime.MIN) && !format.contains("h");
    return dayOnly
        ? time.toLocalDate().toString()
        : time.format(DateTimeFormatter.ISO_LOCAL_DATE_TIME).replace('T', ' ');
  }

  @Override
  public void close() throws IOException {
    try (file) {
      book.close();
    }
  }
}
