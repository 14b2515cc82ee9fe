package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * The short cut for a message that is mostly one plain array, its x or its y: {@link PlainArray}
 * reads that, and the general parser reads the record without it.
 */
final class LongArrays implements Json.FieldReader {
  private final byte[] record;
  private @Nullable Numbers numbers;
  private int start;
  private int end;
  private boolean done;

  private LongArrays(byte[] record) {
    this.record = record;
  }

  /** The record's fields; or null if it has no such array, or has a fault to be explained. */
  static @Nullable MessageFields read(byte[] record, Dates dates) {
    var found = new LongArrays(record);
    try {
      // After a byte-order mark the parser's offsets would not be the record's.
      if (record[0] == '{') {
        Json.readObject(record, found, () -> found.done);
      }
      if (found.numbers == null) {
        return null;
      }
      byte[] rest = found.withoutArray();
      var fields = new MessageFields(rest.length, dates, found.numbers);
      Json.readObject(rest, fields);
      return fields;
    } catch (BadRecordException e) {
      return null;
    }
  }

  @Override
  public void read(String name, JsonParser json) throws IOException {
    boolean isX = name.equals("x");
    done = isX;
    if (json.currentToken() == JsonToken.START_ARRAY && (isX || name.equals("y"))) {
      start = (int) json.currentTokenLocation().getByteOffset();
      var array = new PlainArray(record, start);
      numbers = array.read(name);
      end = array.end();
      // A short y is that of a block of rows, whose x is still to come.
      done |= numbers == null || 2 * (end - start) > record.length;
    }
    if (!done) {
      json.skipChildren();
    }
  }

  private byte[] withoutArray() {
    byte[] rest = new byte[record.length - (end - start) + 2];
    System.arraycopy(record, 0, rest, 0, start);
    // The space keeps whatever follows from joining the number.
    rest[start] = '0';
    rest[start + 1] = ' ';
    System.arraycopy(record, end, rest, start + 2, record.length - end);
    return rest;
  }
}
