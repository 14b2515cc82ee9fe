package io.saddlestream.format.file;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Position;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.TableCopy;
import io.saddlestream.operator.kind.Designs;
import java.io.IOException;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;

/** What one file says of one feed, held in memory. */
public final class Contents {
  /** A measurement with the noise level that holds for its time, and where it stands. */
  public record Located(Measurement measurement, Position.Line position) {}

  private static final int RECORDS_AT_ONCE = 256;
  private static final int TABLE_ROW_BYTES = 100;

  /** From this share of a file on, the rest is taken to be alike. */
  private static final double TELLING_SHARE = 0.03;

  private final String feed;
  private final Layout layout;
  private final Findings findings;
  private List<Located> rows = new ArrayList<>();

  /**
   * Whether it has rows that the copy of its table holds, and that are therefore not kept twice.
   */
  private boolean inTable;

  private final NavigableMap<Long, Double> stddevs = new TreeMap<>();
  private double delta = Double.NaN;

  private Contents(String feed, OpenFile file) {
    this.feed = feed;
    layout = file.layout();
    findings = file.findings();
  }

  /**
   * Reads a file, and returns each feed that has rows, in the order of their first.
   *
   * @param mostRecords after which the rest of the file is left unread
   * @param rejects hears of each record that cannot be used, and why
   * @param progress hears the share of the file that has been read, if that is known
   */
  public static Map<String, Contents> read(
      DataFiles files,
      String name,
      long mostRecords,
      BiConsumer<Position.Line, String> rejects,
      DoubleConsumer progress)
      throws IOException {
    var feeds = new LinkedHashMap<String, Contents>();
    var named = new LinkedHashMap<String, List<Entry.Parsed>>();
    try (OpenFile file = files.open(name)) {
      long time = 0;
      long records = 0;
      double bytes = 0;
      for (Entry entry; records++ < mostRecords && (entry = file.next()) != null; ) {
        try {
          Message message = entry.message(files.reader(), file.feed(), Message.NO_TIME);
          bytes += heldBytes(message, file);
          if (records % RECORDS_AT_ONCE == 0) {
            double share = file.findings().readShare.getAsDouble();
            progress.accept(share);
            HeapLimit.check(
                name, mostRecords == Long.MAX_VALUE && share > TELLING_SHARE ? bytes / share : 0);
          }
          if (message instanceof NamedValues) {
            named
                .computeIfAbsent(message.feed(), unused -> new ArrayList<>())
                .add(new Entry.Parsed(message, entry.position()));
          }
          time = message.time() == Message.NO_TIME ? time : message.time();
          Contents own = feeds.computeIfAbsent(message.feed(), feed -> new Contents(feed, file));
          if (own.findings.table != null && message instanceof Measurement) {
            own.inTable = true;
          } else {
            own.add(Messages.dated(message, time), entry.position());
          }
        } catch (BadRecordException e) {
          rejects.accept(entry.position(), e.reason());
        }
      }
    }
    if (named.containsKey(files.options().feed())) {
      named.keySet().retainAll(Set.of(files.options().feed()));
    }
    for (var feed : named.entrySet()) {
      try (OpenFile table = files.tabulate(name, feed.getValue())) {
        feeds.put(
            feed.getKey(), Objects.requireNonNull(feeds.get(feed.getKey())).with(table, rejects));
      }
    }
    feeds.values().removeIf(contents -> contents.rows.isEmpty() && contents.findings.table == null);
    feeds.values().forEach(Contents::finish);
    return feeds;
  }

  /**
   * The least that a message takes until it is solved. A table's row is held once to be predicted,
   * and once to be solved.
   */
  private static long heldBytes(Message message, OpenFile file) {
    return file.findings().table != null && message instanceof Measurement row
        ? 2 * Designs.bytes(row.design()) + TABLE_ROW_BYTES
        : Messages.bytes(message);
  }

  /** With the rows of a table that was made of the feed's messages by name. */
  private Contents with(OpenFile table, BiConsumer<Position.Line, String> rejects)
      throws IOException {
    var both = new Contents(feed, table);
    both.rows.addAll(rows);
    both.stddevs.putAll(stddevs);
    both.delta = delta;
    both.findings.messages.putAll(findings.messages);
    both.findings.settled.clear();
    for (Entry entry = table.next(); entry != null; entry = table.next()) {
      if (entry instanceof Entry.Parsed parsed) {
        both.add(parsed.message(), entry.position());
      } else if (entry instanceof Entry.Refused refused) {
        rejects.accept(entry.position(), refused.reason());
      }
    }
    return both;
  }

  public String feed() {
    return feed;
  }

  public Findings findings() {
    return findings;
  }

  public Layout layout() {
    return layout;
  }

  /**
   * In the file's order, or a table's in that of their times. Empty only for a table of questions.
   */
  public List<Located> rows() {
    return rows;
  }

  public List<Measurement> measurements() {
    return view(rows.size(), i -> rows.get(i).measurement());
  }

  /** δ for all the rows, if the file's last noise level is one; otherwise NaN. */
  public double delta() {
    return delta;
  }

  private void add(Message message, Position.Line position) {
    if (message instanceof Measurement measurement) {
      rows.add(new Located(measurement, position));
    } else if (message instanceof NoiseLevel level && level.kind() == NoiseLevel.Kind.DELTA) {
      delta = level.value();
    } else if (message instanceof NoiseLevel level) {
      stddevs.put(level.time(), level.value());
      delta = Double.NaN;
    }
  }

  private void finish() {
    TableCopy table = findings.table;
    if (inTable && table != null) {
      PlantRows all = table.rows(feed, 0);
      int[] places = all.complete();
      rows =
          view(
              places.length,
              i -> new Located(table.equations(all, places, i, i + 1), table.position(places[i])));
    } else {
      applyNoiseLevels();
    }
  }

  private static <T> List<T> view(int size, IntFunction<T> entry) {
    return new AbstractList<>() {
      @Override
      public T get(int i) {
        return entry.apply(i);
      }

      @Override
      public int size() {
        return size;
      }
    };
  }

  private void applyNoiseLevels() {
    rows.replaceAll(
        row -> {
          Measurement m = row.measurement();
          if (!Double.isNaN(m.stddev()) || stddevs.isEmpty()) {
            return row;
          }
          double stddev = levelAt(m.time());
          return new Located(
              new Measurement(m.feed(), m.time(), m.design(), m.y(), stddev), row.position());
        });
  }

  /** The first level also covers older rows. */
  private double levelAt(long time) {
    Map.Entry<Long, Double> level = stddevs.floorEntry(time);
    return (level == null ? stddevs.firstEntry() : level).getValue();
  }
}
