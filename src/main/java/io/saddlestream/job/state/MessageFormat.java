package io.saddlestream.job.state;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.rows.HeldMessage;
import io.saddlestream.linalg.Binary;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.kind.Designs;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The binary format of messages. A tag keeps its meaning for ever, and a later version only adds
 * some.
 */
final class MessageFormat {
  private static final int STDDEV = 0;
  private static final int DELTA = 1;
  private static final int VALUES = 100;
  private static final int QUESTION = 101;
  private static final int PACKED_ROWS = 102;

  private MessageFormat() {}

  static void write(Message message, DataOutput out) throws IOException {
    Binary.write(message.feed(), out);
    out.writeLong(message.time());
    if (message instanceof NoiseLevel level) {
      out.writeByte(level.kind() == NoiseLevel.Kind.STDDEV ? STDDEV : DELTA);
      out.writeDouble(level.value());
    } else if (message instanceof Question question) {
      out.writeByte(QUESTION);
      Designs.write(question.design(), out);
    } else if (message instanceof NamedValues values) {
      out.writeByte(VALUES);
      writeTexts(values.names(), out);
      Binary.write(values.numbers(), out);
      writeTexts(
          values.words().entrySet().stream()
              .flatMap(word -> Stream.of(word.getKey(), word.getValue()))
              .toList(),
          out);
      out.writeDouble(values.stddev());
    } else if (message instanceof Measurement measurement) {
      if (measurement.design() instanceof Design.Dense rows) {
        out.writeByte(PACKED_ROWS);
        out.writeInt(rows.count());
        PackedValues.write(rows.values(), out);
      } else {
        Designs.write(measurement.design(), out);
      }
      Binary.write(measurement.y(), out);
      out.writeDouble(measurement.stddev());
    }
  }

  static Message read(DataInput in) throws IOException {
    String feed = Binary.text(in);
    long time = in.readLong();
    int tag = in.readByte();
    return switch (tag) {
      case STDDEV -> new NoiseLevel(feed, time, NoiseLevel.Kind.STDDEV, in.readDouble());
      case DELTA -> new NoiseLevel(feed, time, NoiseLevel.Kind.DELTA, in.readDouble());
      case QUESTION -> new Question(feed, time, Designs.read(in.readByte(), in));
      case VALUES ->
          new NamedValues(
              feed, time, readTexts(in), Binary.doubles(in), pairs(readTexts(in)), in.readDouble());
      case PACKED_ROWS ->
          new Measurement(
              feed,
              time,
              new Design.Dense(in.readInt(), PackedValues.read(in)),
              Binary.doubles(in),
              in.readDouble());
      default ->
          new Measurement(feed, time, Designs.read(tag, in), Binary.doubles(in), in.readDouble());
    };
  }

  static void writeTexts(List<String> texts, DataOutput out) throws IOException {
    Binary.writeList(texts, Binary::write, out);
  }

  static List<String> readTexts(DataInput in) throws IOException {
    return Binary.list(Binary::text, in);
  }

  private static Map<String, String> pairs(List<String> texts) {
    var pairs = new HashMap<String, String>();
    for (int i = 0; i < texts.size(); i += 2) {
      pairs.put(texts.get(i), texts.get(i + 1));
    }
    return pairs;
  }

  static void writeBlock(HeldBlock block, DataOutput out) throws IOException {
    Binary.writeList(block.slices(), MessageFormat::writeSlice, out);
  }

  private static void writeSlice(HeldMessage held, DataOutput out) throws IOException {
    out.writeLong(held.firstRow());
    out.writeLong(held.message());
    write(held.measurement(), out);
  }

  /** Before version 3, an entry was one slice. */
  static HeldBlock readBlock(DataInput in, int version) throws IOException {
    return new HeldBlock(
        version < 3 ? List.of(readSlice(in)) : Binary.list(MessageFormat::readSlice, in));
  }

  private static HeldMessage readSlice(DataInput in) throws IOException {
    return new HeldMessage(in.readLong(), in.readLong(), (Measurement) read(in));
  }
}
