package io.saddlestream.format.file.table;

import static io.saddlestream.format.file.source.Columns.NONE;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.guess.MissingGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A historian's table of tag, time and value, which is read as one with a column for each tag. */
public record LongTable(
    Sheet sheet, int tag, int time, int clock, int value, int quality, int unit) {
  private static final Pattern TAG =
      Pattern.compile(
          "(?i)_?(tag|sensor|variable|parameter|point|channel|metric|signal|item|series|field|station|device|entity)([ _]?(name|id|code))?");

  private static final Pattern DEGREES = Pattern.compile("(?i)deg(rees?)?|[°º\\s_]");

  private record Reading(
      long line, String tag, long time, String timeText, String cell, double number) {}

  /** The wide table, if this is a long one; and else the sheet itself. */
  public static Sheet widened(Sheet sheet, Naming naming) throws IOException {
    LongTable table = find(sheet, naming);
    if (table == null) {
      return sheet;
    }
    try (sheet) {
      return table.widen(naming);
    }
  }

  private static @Nullable LongTable find(Sheet sheet, Naming naming) throws BadFileException {
    ReadOptions options = sheet.source().options();
    // A configuration serves other files too, which may be wide.
    boolean asked =
        (options.tagColumn != null
                && (!options.isConfigured("tag-column") || sheet.named(options.tagColumn) >= 0))
            || (options.valueColumn != null && !options.isConfigured("value-column"));
    if ("none".equalsIgnoreCase(options.tagColumn) || (!asked && !mayBeLong(sheet, naming))) {
      return null;
    }
    var columns = new Columns(sheet);
    int tag =
        asked && options.tagColumn != null
            ? columns.take(sheet.resolve("--tag-column", options.tagColumn))
            : NONE;
    int value =
        asked && options.valueColumn != null
            ? columns.take(sheet.resolve("--value-column", options.valueColumn))
            : NONE;
    int time = columns.takeTime();
    int clock = columns.takeClock(time);
    int quality = columns.take(sheet.find("quality", "status"));
    int unit = sheet.find("unit", "units", "uom", "engunits", "engineering units");
    columns.takeCounters();
    value =
        value != NONE
            ? value
            : columns.take(sheet.find("value", "_value", "val", "reading", "result", "state"));
    int[] left =
        columns
            .left()
            .filter(column -> !sheet.isRowIndex(column) || sheet.isText(column))
            .toArray();
    boolean sure = asked;
    for (int column : left) {
      if (tag == NONE && TAG.matcher(sheet.name(column)).matches()) {
        tag = column;
        sure |= value != NONE;
      }
    }
    for (int column : left) {
      if (tag == NONE
          && sheet.isText(column)
          && distinct(sheet, row -> row.text(column)) > 1
          && column != sheet.find("feed")) {
        tag = column;
      }
    }
    int named = tag;
    int[] numbers =
        IntStream.of(left)
            .filter(column -> column != named && !sheet.isText(column) && !sheet.isEmpty(column))
            .toArray();
    boolean alone = numbers.length == (value == NONE ? 1 : 0);
    value = value == NONE && alone ? numbers[0] : value;
    if (tag == NONE || time == NONE || value == NONE) {
      if (asked) {
        throw sheet
            .source()
            .error(
                "a long table needs "
                    + (tag == NONE
                        ? "--tag-column"
                        : time == NONE ? "--time-column" : "--value-column"));
      }
      return null;
    }
    // Beside a remark or a state, one sensor's times do not repeat.
    boolean repeats =
        1.3 * distinct(sheet, row -> Columns.time(row, time, clock)) < sheet.sample().size();
    return sure || (alone && (repeats || TAG.matcher(sheet.name(tag)).matches()))
        ? new LongTable(
            sheet,
            tag,
            time,
            clock,
            value,
            quality,
            unit == tag || (unit != NONE && sheet.isIgnored(unit)) ? NONE : unit)
        : null;
  }

  private static boolean mayBeLong(Sheet sheet, Naming naming) {
    ReadOptions options = sheet.source().options();
    return sheet.width() >= 3
        && sheet.width() <= 12
        && sheet.sample().get(0) instanceof Row.OfText
        && (options.kind == null
            || options.kind == Layout.Kind.TABLE
            || options.kind == Layout.Kind.MATRIX)
        && options.yFile == null
        && Stream.of(
                naming.listed(),
                options.columns,
                List.of(Objects.requireNonNullElse(options.target, "y")))
            .flatMap(List::stream)
            .noneMatch(name -> sheet.named(name) >= 0);
  }

  private static long distinct(Sheet sheet, Function<Row, String> text) {
    return sheet.sample().stream().map(text).distinct().count();
  }

  private Sheet widen(Naming naming) throws IOException {
    Source source = sheet.source();
    List<Reading> readings = readings();
    var table = new WideTable(source);
    readings.forEach(reading -> table.column(reading.tag));
    long step = step(readings);
    var byTime = new TreeMap<Long, List<Reading>>();
    // A feed rounds its times down, and so must whatever is sent to it.
    long shift = naming.sensors().isEmpty() ? step / 2 : 0;
    for (Reading reading : readings) {
      long at = step == 0 ? reading.time : Math.floorDiv(reading.time + shift, step) * step;
      byTime.computeIfAbsent(at, unused -> new ArrayList<>()).add(reading);
    }
    byTime.forEach(
        (at, together) -> {
          Reading first = together.get(0);
          int row =
              table.addRow(
                  first.line, step == 0 ? first.timeText : Instant.ofEpochMilli(at).toString());
          together.stream()
              .collect(Collectors.groupingBy(Reading::tag))
              .forEach((name, same) -> table.put(row, name, cell(same)));
        });
    Sheet wide = table.sheet(sheet.name(time), sheet.decimal(), sheet.delimiter());
    source.note(
        "is a long table of %s in %s, with their values in %s; --tag-column none says otherwise"
            .formatted(
                Words.count(wide.width() - 1, "tag"), sheet.describe(tag), sheet.describe(value)));
    return wide;
  }

  private List<Reading> readings() throws IOException {
    Source source = sheet.source();
    Dates dates =
        DateGuess.of(
            sheet.sample().stream().map(row -> Columns.time(row, time, clock)).toList(),
            sheet.name(time),
            source.quiet());
    var readings = new ArrayList<Reading>();
    var units = new HashMap<String, String>();
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      Libraries.checkValues(8L * readings.size(), source);
      try {
        sheet.check(row);
        if (row.text(tag).isEmpty()) {
          throw new BadRecordException(sheet.describe(tag) + ": the tag is missing");
        }
        String when = Columns.time(row, time, clock);
        boolean bad = quality != NONE && Cells.isBadQuality(row.text(quality));
        String cell =
            bad || (row.isMissing(value) && !Cells.isCensored(row.text(value)))
                ? ""
                : row.text(value);
        if (unit != NONE && !cell.isEmpty() && !row.text(unit).isEmpty()) {
          checkUnit(row, units.putIfAbsent(row.text(tag), row.text(unit)));
        }
        readings.add(
            new Reading(
                row.line(),
                row.text(tag),
                dates.millis(when),
                when,
                cell,
                Cells.parse(cell, sheet.decimal())));
      } catch (BadRecordException e) {
        source.findings().refused.add(sheet.refuse(row, e));
      }
    }
    return dates.zone().getRules().isFixedOffset() ? readings : unfolded(readings, dates);
  }

  private void checkUnit(Row row, @Nullable String earlier) throws BadFileException {
    if (earlier != null
        && !DEGREES
            .matcher(earlier)
            .replaceAll("")
            .equals(DEGREES.matcher(row.text(unit)).replaceAll(""))) {
      throw sheet
          .source()
          .error(
              row.line(),
              "the unit of %s turns from %s to %s; convert its readings, or give --ignore %d if both are the same"
                  .formatted(
                      Words.quote(row.text(tag)),
                      Words.quote(earlier),
                      Words.quote(row.text(unit)),
                      unit + 1));
    }
  }

  private static List<Reading> unfolded(List<Reading> readings, Dates dates) {
    var all = new ArrayList<Reading>();
    for (List<Reading> own :
        readings.stream()
            .collect(Collectors.groupingBy(Reading::tag, LinkedHashMap::new, Collectors.toList()))
            .values()) {
      long[] times = own.stream().mapToLong(Reading::time).toArray();
      dates.unfold(times, own.stream().map(Reading::timeText).toList());
      for (int i = 0; i < times.length; i++) {
        Reading each = own.get(i);
        all.add(new Reading(each.line, each.tag, times[i], each.timeText, each.cell, each.number));
      }
    }
    return all;
  }

  /** The step to which times are rounded; 0 if the tags share their times as they are. */
  private long step(List<Reading> readings) throws BadFileException {
    Source source = sheet.source();
    if (TimeGrid.interval(source) > 0) {
      return TimeGrid.interval(source);
    }
    List<long[]> tags =
        readings.stream().collect(Collectors.groupingBy(Reading::tag)).values().stream()
            .map(own -> own.stream().mapToLong(Reading::time).distinct().sorted().toArray())
            .toList();
    long[] steps =
        tags.stream().mapToLong(DateGuess::step).filter(step -> step > 0).sorted().toArray();
    long[] all = readings.stream().mapToLong(Reading::time).distinct().sorted().toArray();
    long usual = steps.length == 0 ? 0 : steps[(steps.length - 1) / 2];
    boolean shared =
        1.2 * all.length <= tags.stream().mapToLong(own -> own.length).sum()
            && 4 * DateGuess.step(all) >= usual;
    if (usual == 0 || tags.size() == 1 || shared) {
      return 0;
    }
    source.note(
        "its tags have times of their own, which are rounded to %s; see --interval"
            .formatted(Times.formatDuration(usual)));
    source.findings().settled.put("interval", Times.formatDuration(usual));
    return usual;
  }

  /** One reading as it was written, or the mean of several. */
  private String cell(List<Reading> same) {
    double[] numbers =
        same.stream()
            .mapToDouble(Reading::number)
            .filter(
                number ->
                    !Double.isNaN(number)
                        && !(sheet.source().missing().guesses()
                            && MissingGuess.isLikelyCode(number)))
            .toArray();
    if (same.size() == 1 || numbers.length == 0) {
      return same.get(0).cell;
    }
    String mean = Cells.spell(Arrays.stream(numbers).average().orElseThrow());
    return sheet.decimal() == Cells.Decimal.COMMA ? mean.replace('.', ',') : mean;
  }
}
