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
  public static final int MOST = 100_000;

  private static final String QUALITY = "quality";

  private boolean flaggedBad;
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
    flaggedBad |= isBadQuality(name, cell);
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

  /**
   * These readings; or a gap for each, if a field or one of these tags is a quality and says that
   * they are bad.
   */
  public NamedFields judged(Map<String, String> tags) throws BadRecordException {
    if (!flaggedBad
        && tags.entrySet().stream().noneMatch(tag -> isBadQuality(tag.getKey(), tag.getValue()))) {
      return this;
    }
    var gaps = new NamedFields();
    for (String name : names) {
      gaps.add(name, Double.NaN);
    }
    return gaps;
  }

  /** Whether it has a quality, as the point of one OPC node does. */
  public boolean hasQuality() {
    return names.stream().anyMatch(QUALITY::equalsIgnoreCase);
  }

  private static boolean isBadQuality(String name, String value) {
    return name.equalsIgnoreCase(QUALITY) && Cells.isBadQuality(value);
  }

  public NamedValues toMessage(String feed, long time, double stddev) {
    return new NamedValues(
        feed, time, List.copyOf(names), numbers.build().toArray(), Map.copyOf(words), stddev);
  }
}
