package io.saddlestream.format.wire;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Dates;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.NamedFields;
import io.saddlestream.format.Words;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How the records of the input topics are read. The product's own JSON is understood beside any.
 *
 * @param feedTag the tag or field that names the feed; null leaves it to the format
 * @param only the measurements or Avro records that are read, by name; empty for all
 * @param timeField of Avro and flat records; null for one named time or timestamp
 * @param unit of numeric times; null for the format's own
 * @param dates of times in text
 */
public record WireFormat(
    Kind kind,
    @Nullable String feedTag,
    List<String> only,
    @Nullable String timeField,
    Dates.@Nullable TimeUnit unit,
    Dates dates)
    implements Serializable {
  public static final WireFormat JSON =
      new WireFormat(Kind.JSON, null, List.of(), null, null, Dates.DEFAULT);

  /** As the feed's tag, it stands for the measurement's name, as it does in InfluxDB. */
  private static final String MEASUREMENT = "_measurement";

  /** The formats. */
  public enum Kind {
    JSON,
    FLAT,
    TELEGRAF,
    INFLUX,
    AVRO
  }

  public WireFormat {
    only = List.copyOf(only);
  }

  /**
   * The reader of the product's own JSON, whose times are in the unit only if all records are such.
   */
  public MessageReader reader(Limits limits) {
    return new MessageReader(
        limits,
        kind == Kind.JSON && unit != null ? new Dates(dates.order(), unit, dates.zone()) : dates);
  }

  boolean isTime(String field) {
    return timeField == null
        ? field.equalsIgnoreCase("time") || field.equalsIgnoreCase("timestamp")
        : field.equals(timeField);
  }

  boolean reads(String name) {
    return only.isEmpty() || only.contains(name);
  }

  /** Without a unit, a time is in the one that puts it nearest to this century. */
  long millis(double time) throws BadRecordException {
    Dates.TimeUnit assumed = Math.abs(time) < 1e11 ? Dates.TimeUnit.S : Dates.TimeUnit.MS;
    return new Dates(dates.order(), unit == null ? assumed : unit, dates.zone()).millis(time);
  }

  long millis(String time) throws BadRecordException {
    double number = Dates.number(time);
    return Double.isNaN(number) ? dates.millis(Cells.trim(time)) : millis(number);
  }

  /**
   * The message of a point. Unless a tag names its feed, all its tags do, since they tell one
   * device from another.
   */
  Message point(
      @Nullable String measurement,
      Map<String, String> tags,
      NamedFields fields,
      long time,
      Limits limits)
      throws BadRecordException {
    String feed;
    if (feedTag == null && measurement != null) {
      var series = new StringBuilder(measurement);
      new TreeMap<>(tags)
          .forEach(
              (tag, value) -> {
                // An OPC point's id names its field, and its quality changes from point to point.
                if (!tag.equalsIgnoreCase("quality")
                    && !(tag.equals("id") && fields.hasQuality())) {
                  series.append(',').append(tag).append('=').append(value);
                }
              });
      feed = new MessageReader(limits).checked(series.toString());
    } else {
      feed =
          MEASUREMENT.equals(feedTag)
              ? new MessageReader(limits).checked(measurement)
              : feed(tags, measurement, limits);
    }
    return fields.judged(tags).toMessage(feed, time, Double.NaN);
  }

  /**
   * The measurement in the name of a series, such as boiler in {@code boiler,unit=b1}; or else the
   * name.
   */
  public static String measurement(String feed) {
    int comma = feed.indexOf(',');
    return comma > 0 && feed.indexOf('=', comma) > 0 ? feed.substring(0, comma) : feed;
  }

  /** The tag's value if a tag names the feed, and else the fallback. */
  String feed(Map<String, String> tags, @Nullable String otherwise, Limits limits)
      throws BadRecordException {
    if (feedTag != null && !tags.containsKey(feedTag)) {
      throw new BadRecordException(
          "the record lacks "
              + Words.quote(feedTag)
              + ", which messages.feed-tag says names its feed");
    }
    return new MessageReader(limits).checked(feedTag == null ? otherwise : tags.get(feedTag));
  }
}
