package io.saddlestream.job;

import io.saddlestream.config.MessageSettings;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import io.saddlestream.format.wire.MessageDecoder;
import io.saddlestream.format.wire.WireFormat;
import io.saddlestream.job.connector.Subscription;
import io.saddlestream.job.state.Input;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Makes the inputs of a Kafka record, whose key and timestamp are its messages' defaults. */
public final class Incoming implements Subscription.Decoder<Input> {
  private static final long serialVersionUID = 1;
  private static final int SHOWN_KEY_BYTES = 16;

  private final MessageSettings messages;
  private final MessageReader reader;

  /** Made in the task, where the registry's placeholders are filled. */
  private transient @Nullable MessageDecoder decoder;

  public Incoming(MessageSettings messages, Limits limits) {
    this.messages = messages;
    reader = messages.format().reader(limits);
  }

  @Override
  public boolean isReady(ConsumerRecord<byte[], byte[]> record) {
    byte[] key = key(record);
    byte[] value = value(record);
    return value == null
        || isTooLong(record)
        || (decoder().isReady(value) && (key == null || decoder().isKeyReady(key)));
  }

  @Override
  public void decode(ConsumerRecord<byte[], byte[]> record, Consumer<Input> inputs) {
    var position = new Position.Topic(record.topic(), record.partition(), record.offset());
    byte[] value = value(record);
    if (value != null && isTooLong(record)) {
      String reason =
          "the record is longer than limits.record-bytes, "
              + reader.limits().recordBytes()
              + " bytes";
      inputs.accept(
          new Input.Refused(new Reject(reason, position, head(value, position), true, null)));
      return;
    }
    long time = record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    byte[] key = key(record);
    WireFormat.Kind kind = messages.format().kind();
    // A tombstone follows a delete, and has no reading.
    if (value == null && kind == WireFormat.Kind.AVRO) {
      return;
    }
    try {
      String feed = key == null ? null : decoder().key(key);
      if (value != null && kind != WireFormat.Kind.JSON) {
        Reject.Original original =
            kind == WireFormat.Kind.AVRO ? Reject.Original.ifBinary(key, value) : null;
        decoder()
            .decode(value, feed, time)
            .forEach(message -> inputs.accept(new Input.Parsed(message, position, original)));
        return;
      }
      Input input = Input.of(reader, value, feed, time, position);
      if (key != null && feed == null && input instanceof Input.Refused refused) {
        throw new BadRecordException(
            "%s; its key, 0x%s, is not UTF-8 text"
                .formatted(
                    refused.reject().reason(),
                    HexFormat.of().formatHex(key, 0, Math.min(key.length, SHOWN_KEY_BYTES))));
      }
      inputs.accept(input);
    } catch (BadRecordException e) {
      inputs.accept(
          new Input.Refused(
              Reject.of(e.reason(), position, value).with(Reject.Original.ifBinary(key, value))));
    }
  }

  private byte @Nullable [] key(ConsumerRecord<byte[], byte[]> record) {
    return framed(record.key(), record, "__key_schema_id");
  }

  private byte @Nullable [] value(ConsumerRecord<byte[], byte[]> record) {
    return framed(record.value(), record, "__value_schema_id");
  }

  /** Confluent's serializers may put into a header what otherwise stands before the datum. */
  private byte @Nullable [] framed(
      byte @Nullable [] datum, ConsumerRecord<byte[], byte[]> record, String name) {
    Header frame =
        messages.format().kind() == WireFormat.Kind.AVRO ? record.headers().lastHeader(name) : null;
    return datum == null || frame == null || frame.value() == null
        ? datum
        : ByteBuffer.allocate(frame.value().length + datum.length)
            .put(frame.value())
            .put(datum)
            .array();
  }

  private boolean isTooLong(ConsumerRecord<byte[], byte[]> record) {
    return record.serializedValueSize() > reader.limits().recordBytes();
  }

  private MessageDecoder decoder() {
    if (decoder == null) {
      decoder = messages.decoder(reader.limits());
    }
    return decoder;
  }

  private static @Nullable String head(byte[] value, Position position) {
    return Reject.of("", position, value).record();
  }
}
