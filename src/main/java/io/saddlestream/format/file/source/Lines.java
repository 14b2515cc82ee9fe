package io.saddlestream.format.file.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.format.Text;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The lines of a text file in UTF-8, whatever its encoding and line ends. A line is handed on as
 * soon as it is complete, so a pipe may be slow.
 */
public final class Lines implements Closeable {

  /**
   * A line without its end.
   *
   * @param tooLong whether it exceeded the limit on records, in which case only its start is here
   */
  public record Line(long number, byte[] utf8, boolean tooLong) {
    public String text() {
      return new String(utf8, UTF_8);
    }

    /** The reject of a line that is too long. */
    public Entry refusal(Source source) {
      String reason =
          "the line is longer than limits.record-bytes, "
              + source.limits().recordBytes()
              + " bytes";
      return new Entry.Refused(reason, text(), source.at(number));
    }

    public boolean isBlank() {
      for (byte character : utf8) {
        // Control characters include the Ctrl-Z with which DOS ends a file.
        if ((character & 0xFF) > ' ') {
          return false;
        }
      }
      return true;
    }
  }

  private final Source source;
  private final InputStream bytes;

  private final Deque<Line> ahead = new ArrayDeque<>();
  private final byte[] buffer = new byte[1 << 16];
  private int position;
  private int end;
  private long number;
  private boolean afterReturn;

  private final int skipped;

  public Lines(Input input, Source source) throws IOException {
    this.source = source;
    Charset charset =
        source.options().charset == null
            ? charsetOf(input.bytes(), source)
            : source.options().charset;
    this.bytes =
        charset.equals(UTF_8)
            ? input.bytes()
            : ReaderInputStream.builder()
                .setReader(new InputStreamReader(input.bytes(), charset))
                .setCharset(UTF_8)
                .get();
    boolean json = new String(input.head(), ISO_8859_1).matches("(?s)\\W*\\{.*");
    skipped =
        json && source.options().isConfigured("skip") ? 0 : Math.max(0, source.options().skip);
    while (number < skipped && read() != null) {
      // Reading a line is what skips it.
    }
  }

  /** Judged from what has come so far, which is left to be read. */
  private static Charset charsetOf(InputStream bytes, Source source) throws IOException {
    byte[] head = new byte[1 << 16];
    bytes.mark(head.length);
    int length = Math.max(0, bytes.read(head));
    bytes.reset();
    Charset charset = Text.charset(Arrays.copyOf(head, length));
    if (!charset.name().startsWith("UTF")) {
      source.note("is read as " + charset + "; --charset names another encoding");
    }
    return charset;
  }

  public int skipped() {
    return skipped;
  }

  /** The lines as one text again, now decoded, each prepared so, and with one kind of line end. */
  public Reader joined(UnaryOperator<String> prepare) {
    return new Reader() {
      private String line = "";
      private int taken;

      @Override
      public int read(char[] into, int offset, int length) throws IOException {
        if (taken == line.length()) {
          Line next = next();
          if (next == null) {
            return -1;
          }
          if (next.tooLong()) {
            throw source.error(next.number(), "the line is longer than limits.record-bytes");
          }
          line = prepare.apply(next.text()) + "\n";
          taken = 0;
        }
        int count = Math.min(length, line.length() - taken);
        line.getChars(taken, taken + count, into, offset);
        taken += count;
        return count;
      }

      @Override
      public void close() throws IOException {
        Lines.this.close();
      }
    };
  }

  public @Nullable Line next() throws IOException {
    return ahead.isEmpty() ? read() : ahead.removeFirst();
  }

  /** The next lines, left to be read again: this many that are not blank, or this many bytes. */
  public List<Line> peek(int lines, long mostBytes) throws IOException {
    long filled = ahead.stream().filter(line -> !line.isBlank()).count();
    long held = ahead.stream().mapToLong(Lines::weight).sum();
    while (filled < lines && held < mostBytes) {
      Line line = read();
      if (line == null) {
        break;
      }
      ahead.addLast(line);
      filled += line.isBlank() ? 0 : 1;
      held += weight(line);
    }
    return ahead.stream().filter(line -> !line.isBlank()).limit(lines).toList();
  }

  @Override
  public void close() throws IOException {
    bytes.close();
  }

  private static long weight(Line line) {
    return line.utf8().length + 64L;
  }

  private @Nullable Line read() throws IOException {
    var line = new ByteArrayOutputStream(0);
    boolean tooLong = false;

    while (position < end || fill()) {
      if (afterReturn && buffer[position] == '\n') {
        position++;
      }
      afterReturn = false;
      int start = position;
      position = endOfLine(start);
      int room = source.limits().recordBytes() - line.size();
      tooLong |= position - start > room;
      if (position < end && line.size() == 0 && !tooLong) {
        byte[] whole = Arrays.copyOfRange(buffer, start, position);
        afterReturn = buffer[position++] == '\r';
        return finish(whole, false);
      }
      line.write(buffer, start, Math.min(room, position - start));
      if (position < end) {
        afterReturn = buffer[position++] == '\r';
        return finish(line.toByteArray(), tooLong);
      }
    }
    return line.size() == 0 ? null : finish(line.toByteArray(), tooLong);
  }

  private int endOfLine(int start) {
    int at = start;
    while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
      at++;
    }
    return at;
  }

  private Line finish(byte[] line, boolean tooLong) {
    number++;
    if (tooLong) {
      return new Line(number, Arrays.copyOf(line, Math.min(line.length, 2048)), true);
    }
    // Files that were joined with cat have a byte-order mark at each one's start.
    boolean marked = line.length > 0 && line[0] == (byte) 0xEF;
    return new Line(
        number,
        marked ? new String(line, UTF_8).replaceFirst("^\uFEFF+", "").getBytes(UTF_8) : line,
        false);
  }

  private boolean fill() throws IOException {
    position = 0;
    end = Math.max(0, bytes.read(buffer));
    return end > 0;
  }
}
