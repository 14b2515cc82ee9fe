package io.saddlestream.format.file.table;

import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Gathers readings that come one by one into a sheet with a column for each name. */
public final class WideTable {
  /** One time's row. */
  private record Moment(long line, String time, Map<Integer, String> cells) {}

  private final Source source;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private final List<Moment> rows = new ArrayList<>();

  WideTable(Source source) {
    this.source = source;
  }

  /** One feed's messages by name. Those of one time share a row, unless they share a name. */
  public static Sheet ofValues(List<Entry.Parsed> messages, Source source) throws BadFileException {
    var table = new WideTable(source);
    var rowAt = new HashMap<Long, Integer>();
    boolean timed = messages.stream().anyMatch(each -> each.message().time() != Message.NO_TIME);
    for (Entry.Parsed each : messages) {
      var values = (NamedValues) each.message();
      var cells = new LinkedHashMap<String, String>();
      for (int i = 0; i < values.numbers().length; i++) {
        String name = values.names().get(i);
        cells.put(name, values.words().getOrDefault(name, Cells.spell(values.numbers()[i])));
      }
      if (!Double.isNaN(values.stddev())) {
        cells.put("stddev", Cells.spell(values.stddev()));
      }
      boolean dated = values.time() != Message.NO_TIME;
      Integer known = dated ? rowAt.get(values.time()) : null;
      int row =
          known != null
                  && cells.entrySet().stream()
                      .allMatch(cell -> table.fits(known, cell.getKey(), cell.getValue()))
              ? known
              : table.addRow(
                  each.position().line(),
                  dated ? Instant.ofEpochMilli(values.time()).toString() : "");
      rowAt.put(values.time(), row);
      cells.forEach((name, cell) -> table.put(row, name, cell));
    }
    // The order of an object's fields says nothing, and a table's last column is its y.
    table.columns.keySet().stream()
        .filter(KindGuess::isTarget)
        .findFirst()
        .ifPresent(name -> table.columns.put(name, table.columns.remove(name)));
    return table.sheet(timed ? "time" : null, Decimal.POINT, ',');
  }

  int addRow(long line, String time) {
    rows.add(new Moment(line, time, new HashMap<>()));
    return rows.size() - 1;
  }

  /** Gives the name its column, if it has none yet. */
  int column(String name) {
    return columns.computeIfAbsent(name, unused -> columns.size());
  }

  void put(int row, String name, String cell) {
    rows.get(row)
        .cells
        .merge(column(name), cell, (earlier, later) -> later.isEmpty() ? earlier : later);
  }

  private boolean fits(int row, String name, String cell) {
    String earlier = rows.get(row).cells.getOrDefault(column(name), "");
    return earlier.isEmpty() || cell.isEmpty() || earlier.equals(cell);
  }

  /** With a first column of times under this name, unless it is null. */
  Sheet sheet(@Nullable String time, Decimal decimal, char delimiter) throws BadFileException {
    if (rows.isEmpty() || columns.isEmpty()) {
      throw source.error("has no rows of numbers");
    }
    Libraries.checkValues((long) rows.size() * columns.size(), source);
    mergeSpellings();
    var header = new ArrayList<>(columns.keySet());
    if (time != null) {
      header.add(0, time);
    }
    var sample = new ArrayList<Row>();
    for (Moment row : rows) {
      var cells = new ArrayList<String>();
      columns.values().forEach(column -> cells.add(row.cells.getOrDefault(column, "")));
      if (time != null) {
        cells.add(0, row.time);
      }
      sample.add(new Row.OfText(row.line, cells, decimal, source.missing()));
    }
    return new Sheet(source, header, header.size(), sample, null, delimiter);
  }

  /** Names such as Flow and FLOW are one, unless some time has a reading of each. */
  private void mergeSpellings() {
    var first = new HashMap<String, String>();
    for (String name : List.copyOf(columns.keySet())) {
      String usual =
          first.computeIfAbsent(Words.fold(name).replaceFirst("\\.$", ""), unused -> name);
      int from = column(name);
      int to = column(usual);
      if (from != to
          && rows.stream()
              .noneMatch(row -> row.cells.containsKey(from) && row.cells.containsKey(to))) {
        rows.stream()
            .filter(row -> row.cells.containsKey(from))
            .forEach(row -> row.cells.put(to, row.cells.remove(from)));
        columns.remove(name);
        source.note(Words.quote(name) + " and " + Words.quote(usual) + " are taken for one name");
      }
    }
  }
}
