package io.saddlestream.format.file.text;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Dates;
import io.saddlestream.format.file.guess.DateGuess;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.wire.Decoders;
import io.saddlestream.format.wire.MessageDecoder;
import io.saddlestream.format.wire.Schemas;
import io.saddlestream.format.wire.WireFormat;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One record a line, in any wire format that is text. The product's own JSON is handed on unparsed
 * unless a flag changes its meaning, so that a job can parse in parallel.
 */
public final class MessageLines implements DataFile {
  private static final Pattern TIME =
      Pattern.compile("(?i)\"time(?:stamp)?\"\\s*:\\s*\"?([^\"}]{1,60}?)\\s*(?:\"|,\\s*\"|})");
  private static final int DATED_LINES = 5000;

  /** The records' texts. */
  interface Records {
    @Nullable Line next() throws IOException;
  }

  private final Lines lines;
  private final Records records;
  private final Source source;
  private final @Nullable MessageDecoder decoder;
  private final Deque<Message> decoded = new ArrayDeque<>();
  private long line;
  private double stddev;

  private MessageLines(
      Lines lines, Records records, Source source, @Nullable MessageDecoder decoder) {
    this.lines = lines;
    this.records = records;
    this.source = source;
    this.decoder = decoder;
    stddev = source.options().stddev;
  }

  /** Looks past the first line only if that is no message, so that a slow pipe is not held up. */
  public static boolean recognises(Lines lines, Source source) throws IOException {
    List<Line> first = lines.peek(1, 1 << 26);
    return source.hasExtension("jsonl|ndjson|json|lp")
        || (first.isEmpty() && source.timed())
        || first.stream()
            .anyMatch(line -> line.text().matches("(?s)\\s*(\\[\\s*)?\\{.*") || isPoint(line))
        || lines.peek(20, 1 << 20).stream()
            .anyMatch(
                line ->
                    line.text().matches("(?s)\\s{0,8}\\{(\".*|\\s*)")
                        || (first.get(0).text().startsWith("#") && isPoint(line)));
  }

  private static boolean isPoint(Line line) {
    return line.utf8().length < 1 << 16
        && Decoders.recognise(line.text()) == WireFormat.Kind.INFLUX;
  }

  public static MessageLines open(Lines lines, WireFormat configured, Source source)
      throws IOException {
    List<Line> head = lines.peek(1, Long.MAX_VALUE);
    if (!head.isEmpty() && isRemark(head.get(0))) {
      head = lines.peek(20, 1 << 20).stream().filter(line -> !isRemark(line)).toList();
    }
    String first = head.isEmpty() ? "" : head.get(0).text();
    boolean document = first.matches("(?s)\\s*(\\{\\s*|\\[\\s*|\\[\\s*\\{.*)");
    Records records = lines::next;
    if (document) {
      var objects = new JsonDocument(lines, source);
      first = objects.first();
      records = objects;
    }
    WireFormat.Kind kind =
        configured.kind() == WireFormat.Kind.INFLUX && !first.stripLeading().startsWith("{")
            ? WireFormat.Kind.INFLUX
            : Decoders.recognise(first);
    ReadOptions options = source.options();
    // Under another format, the product's own JSON keeps its milliseconds.
    boolean inherits = kind != WireFormat.Kind.JSON || configured.kind() == WireFormat.Kind.JSON;
    var format =
        new WireFormat(
            kind,
            options.feedTag == null ? configured.feedTag() : options.feedTag,
            configured.only(),
            kind == WireFormat.Kind.FLAT && options.timeColumn != null
                ? options.timeColumn
                : configured.timeField(),
            options.timeUnit == null && inherits ? configured.unit() : options.timeUnit,
            dates(document ? "" : first, lines, configured.dates(), source));
    describe(format, first, source);
    boolean asConfigured =
        kind == WireFormat.Kind.JSON
            && Double.isNaN(options.stddev)
            && format.reader(source.limits()).equals(configured.reader(source.limits()));
    return new MessageLines(
        lines,
        records,
        source,
        asConfigured ? null : Decoders.of(format, source.limits(), Schemas.NONE));
  }

  /** Whether the day or the month is first is told from many lines, if nothing else says. */
  private static Dates dates(String first, Lines lines, Dates configured, Source source)
      throws IOException {
    ReadOptions options = source.options();
    Dates.DateOrder order = options.dates == null ? configured.order() : options.dates;
    String time = time(first);
    if (order == null && Dates.isDate(time) && !time.matches("\\d{4}.*")) {
      List<String> times =
          lines.peek(DATED_LINES, 1 << 24).stream().map(line -> time(line.text())).toList();
      order =
          source.timed() || times.stream().anyMatch(each -> Dates.order(each) != null)
              ? DateGuess.of(times, "", source).order()
              : Dates.DateOrder.DMY;
    }
    return new Dates(
        order, configured.unit(), options.zone == null ? configured.zone() : options.zone);
  }

  private static String time(String record) {
    Matcher time = TIME.matcher(record);
    return time.find() ? time.group(1).replace("\\/", "/") : "";
  }

  /** Keeps what a topic of such records would need, and warns of seconds that pass for less. */
  private static void describe(WireFormat format, String first, Source source) {
    Map<String, String> keys = source.findings().messages;
    boolean own = format.kind() == WireFormat.Kind.JSON;
    BiConsumer<String, @Nullable Object> put =
        (key, value) -> {
          if (value != null) {
            keys.put(
                key,
                value instanceof Enum<?> named
                    ? named.name().toLowerCase(Locale.ROOT)
                    : value.toString());
          }
        };
    put.accept("format", own ? null : format.kind());
    put.accept("feed-tag", own ? null : format.feedTag());
    put.accept("time-field", format.timeField());
    put.accept("time-unit", format.unit());
    put.accept("time-zone", source.options().zone);
    put.accept("dates", format.dates().order());
    double time = Dates.number(time(first));
    if (own && source.timed() && format.unit() == null && time >= 1e9 && time < 4e9) {
      source.note(
          "its times are read as milliseconds, and so as January 1970; if they are seconds, give --time-unit s, or messages: {time-unit: s} in the configuration");
    }
  }

  /** A comment, or the fence around text that was copied from a chat. */
  private static boolean isRemark(Line line) {
    byte[] text = line.utf8();
    return text.length > 0
        && text[0] != '{'
        && line.text().stripLeading().matches("(?s)(#|//|```).*");
  }

  @Override
  public Layout layout() {
    return Layout.of(Layout.Kind.JSONL, null);
  }

  @Override
  public @Nullable Entry next() throws IOException {
    while (decoded.isEmpty()) {
      Line next = records.next();
      if (next == null) {
        return null;
      }
      line = next.number();
      if (next.tooLong()) {
        return next.refusal(source);
      }
      if (next.isBlank() || isRemark(next)) {
        continue;
      }
      if (decoder == null) {
        return new Entry.Json(next.utf8(), source.at(line));
      }
      try {
        decoded.addAll(decoder.decode(next.utf8(), source.feed(), Message.NO_TIME));
      } catch (BadRecordException e) {
        return new Entry.Refused(e.reason(), next.text(), source.at(line));
      }
    }
    return new Entry.Parsed(withNoise(decoded.removeFirst()), source.at(line));
  }

  /** The flag's level serves until the file states one. */
  private Message withNoise(Message message) {
    if (message instanceof NoiseLevel) {
      stddev = Double.NaN;
    } else if (message instanceof Measurement m && Double.isNaN(m.stddev())) {
      return new Measurement(m.feed(), m.time(), m.design(), m.y(), stddev);
    } else if (message instanceof NamedValues v && Double.isNaN(v.stddev())) {
      return new NamedValues(v.feed(), v.time(), v.names(), v.numbers(), v.words(), stddev);
    }
    return message;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }
}
