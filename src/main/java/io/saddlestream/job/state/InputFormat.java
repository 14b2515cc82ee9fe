package io.saddlestream.job.state;

import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The binary format of records in flight, which unaligned checkpoints store. */
final class InputFormat {
  private static final int RAW = 0;
  private static final int PARSED = 1;
  private static final int REFUSED = 2;

  /** The first version of inputs that keeps binary records. */
  private static final int ORIGINALS = 3;

  private InputFormat() {}

  static void write(Input input, DataOutput out) throws IOException {
    if (input instanceof Input.Raw raw) {
      out.writeByte(RAW);
      Binary.write(raw.feed(), out);
      out.writeLong(raw.time());
      Binary.write(raw.json(), out);
      writePosition(raw.position(), out);
    } else if (input instanceof Input.Parsed parsed) {
      out.writeByte(PARSED);
      MessageFormat.write(parsed.message(), out);
      writePosition(parsed.position(), out);
      Binary.writeOptional(parsed.original(), InputFormat::writeOriginal, out);
    } else if (input instanceof Input.Refused refused) {
      out.writeByte(REFUSED);
      writeReject(refused.reject(), out);
    }
  }

  static Input read(DataInput in, int version) throws IOException {
    int tag = in.readByte();
    return switch (tag) {
      case RAW -> new Input.Raw(Binary.text(in), in.readLong(), Binary.bytes(in), readPosition(in));
      case PARSED ->
          new Input.Parsed(
              MessageFormat.read(in), readPosition(in), readOriginal(in, version >= ORIGINALS));
      case REFUSED -> new Input.Refused(readReject(in, version >= ORIGINALS));
      default -> throw Binary.unknown("input", tag);
    };
  }

  static void writeReject(Reject reject, DataOutput out) throws IOException {
    Binary.write(reject.reason(), out);
    writePosition(reject.position(), out);
    Binary.writeOptional(reject.record(), Binary::write, out);
    out.writeBoolean(reject.truncated());
    Binary.writeOptional(reject.original(), InputFormat::writeOriginal, out);
  }

  static Reject readReject(DataInput in, boolean withOriginal) throws IOException {
    return new Reject(
        Binary.text(in),
        readPosition(in),
        Binary.optional(Binary::text, in),
        in.readBoolean(),
        readOriginal(in, withOriginal));
  }

  private static void writeOriginal(Reject.Original original, DataOutput out) throws IOException {
    Binary.writeOptional(original.key(), Binary::write, out);
    Binary.write(original.value(), out);
  }

  private static Reject.@Nullable Original readOriginal(DataInput in, boolean written)
      throws IOException {
    return written && in.readBoolean()
        ? new Reject.Original(Binary.optional(Binary::bytes, in), Binary.bytes(in))
        : null;
  }

  private static void writePosition(Position position, DataOutput out) throws IOException {
    out.writeBoolean(position instanceof Position.Topic);
    if (position instanceof Position.Topic at) {
      Binary.write(at.topic(), out);
      out.writeInt(at.partition());
      out.writeLong(at.offset());
    } else if (position instanceof Position.Line at) {
      Binary.write(at.file(), out);
      out.writeLong(at.line());
    }
  }

  private static Position readPosition(DataInput in) throws IOException {
    return in.readBoolean()
        ? new Position.Topic(Binary.text(in), in.readInt(), in.readLong())
        : new Position.Line(Binary.text(in), in.readLong());
  }
}
