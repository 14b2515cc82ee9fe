package io.saddlestream.format;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.saddlestream.feed.NamedValues;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Readings by name as they are gathered from a record of any format. */
public final class NamedFields {
  /** More names than this in one record are refused. */
  private static final int MOST = 100_000;

  private final List<String> names = new ArrayList<>();
  private final DoubleStream.Builder numbers = DoubleStream.builder();
  private final Map<String, String> words = new HashMap<>();

  /** NaN is a missing reading. */
  public void add(String name, double number) throws BadRecordException {
    if (names.size() == MOST) {
      throw new BadRecordException("the record has more than " + MOST + " values");
    }
    names.add(name);
    numbers.add(number);
  }

  /**
   * A text is read as a table's cell is. Only the feed knows whether it needs one that is no
   * number.
   */
  public void add(String name, String text) throws BadRecordException {
    String cell = Cells.trim(text);
    double number = Cells.parseAlone(cell);
    add(name, number);
    if (Double.isNaN(number) && !Cells.isMissing(cell)) {
      words.put(name, Words.shorten(cell));
    }
  }

  /** Takes the value at which the parser stands. */
  public void read(String name, JsonParser json) throws IOException, BadRecordException {
    JsonToken token = json.currentToken();
    if (token.isNumeric()) {
      add(name, json.getDoubleValue());
    } else {
      add(name, token.isStructStart() ? Json.describe(json) : json.getText());
      json.skipChildren();
    }
  }

  public NamedValues toMessage(String feed, long time, double stddev) {
    return new NamedValues(
        feed, time, List.copyOf(names), numbers.build().toArray(), Map.copyOf(words), stddev);
  }
}
