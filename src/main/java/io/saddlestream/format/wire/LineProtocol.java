package io.saddlestream.format.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Limits;
import io.saddlestream.format.NamedFields;
import io.saddlestream.format.Words;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * InfluxDB's line protocol: {@code name,tag=text field=1.5,count=2i timestamp}, one point a line.
 *
 * @param own reads a record that is JSON
 */
record LineProtocol(WireFormat format, Limits limits, MessageDecoder own)
    implements MessageDecoder {
  @Override
  public List<Message> decode(byte[] record, @Nullable String feed, long time)
      throws BadRecordException {
    Cursor text;
    try {
      text = new Cursor(UTF_8.newDecoder().decode(ByteBuffer.wrap(record)).toString());
    } catch (CharacterCodingException e) {
      throw new BadRecordException("the record is not text in UTF-8");
    }
    if (text.startsPoint() && text.next() == '{') {
      return own.decode(record, feed, time);
    }
    var messages = new ArrayList<Message>();
    while (text.startsPoint()) {
      String name = text.word(", ");
      var tags = new HashMap<String, String>();
      while (text.take(',')) {
        tags.put(text.key(), text.word(", "));
      }
      text.skipSpaces();
      NamedFields fields = fields(text);
      text.skipSpaces();
      String stamp = text.word(" ");
      text.skipSpaces();
      if (text.next() != '\n' || !stamp.matches("(-?\\d{1,19})?")) {
        throw text.error("only a whole number, the time, may follow the fields");
      }
      if (format.reads(name)) {
        messages.add(
            format.point(
                name,
                tags,
                fields,
                stamp.isEmpty() ? time : format.millis(Double.parseDouble(stamp)),
                limits));
      }
    }
    return messages;
  }

  private static NamedFields fields(Cursor text) throws BadRecordException {
    var fields = new NamedFields();
    do {
      String name = text.key();
      if (text.take('"')) {
        fields.add(name, text.quoted());
        continue;
      }
      String value = text.word(", ");
      boolean whole = value.endsWith("i") || value.endsWith("u");
      double number =
          switch (value) {
            case "t", "T" -> 1;
            case "f", "F" -> 0;
            default ->
                Cells.parse(
                    whole ? value.substring(0, value.length() - 1) : value, Cells.Decimal.POINT);
          };
      if (Double.isNaN(number) && !value.equalsIgnoreCase("nan")) {
        throw text.error(
            Words.quote(name)
                + " is "
                + Words.quote(value)
                + ", which is no number, and is not in quotes");
      }
      fields.add(name, number);
    } while (text.take(','));
    return fields;
  }

  /** A place in the text, whose end reads as a line's end. */
  private static final class Cursor {
    private final String text;
    private int at;

    Cursor(String text) {
      this.text = text;
    }

    char next() {
      return at >= text.length() || text.charAt(at) == '\r' ? '\n' : text.charAt(at);
    }

    boolean take(char wanted) {
      boolean found = next() == wanted;
      at += found ? 1 : 0;
      return found;
    }

    void skipSpaces() {
      while (next() == ' ') {
        at++;
      }
    }

    /** Passes over empty lines and comments, and returns whether anything is left. */
    boolean startsPoint() {
      for (boolean comment = false; at < text.length(); at++) {
        comment = next() == '#' || (comment && next() != '\n');
        if (!comment && next() > ' ' && next() != '\uFEFF') {
          return true;
        }
      }
      return false;
    }

    String key() throws BadRecordException {
      String key = word("=, ");
      if (key.isEmpty() || !take('=')) {
        throw error("name=value is expected, not " + Words.quote(key));
      }
      return key;
    }

    /** Up to one of these characters. A backslash makes a comma, a space or = an ordinary one. */
    String word(String ends) {
      var word = new StringBuilder();
      while (next() != '\n' && ends.indexOf(next()) < 0) {
        word.append(unescaped(", ="));
      }
      return word.toString();
    }

    String quoted() throws BadRecordException {
      var quoted = new StringBuilder();
      while (!take('"')) {
        if (at >= text.length()) {
          throw error("a quote is not closed");
        }
        quoted.append(unescaped("\"\\"));
      }
      return quoted.toString();
    }

    private char unescaped(String escapable) {
      char taken = text.charAt(at++);
      return taken == '\\' && escapable.indexOf(next()) >= 0 ? text.charAt(at++) : taken;
    }

    BadRecordException error(String fault) {
      return new BadRecordException(
          "invalid line protocol near character " + (at + 1) + ": " + fault);
    }
  }
}
