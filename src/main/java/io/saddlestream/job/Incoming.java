package io.saddlestream.job;

import static java.nio.charset.StandardCharsets.UTF_8;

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
import java.util.Arrays;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Makes the inputs of a Kafka record, whose key and timestamp are its messages' defaults. */
final class Incoming implements Subscription.Decoder<Input> {
  private static final long serialVersionUID = 1;
  private static final int SHOWN_KEY_BYTES = 16;

  private final MessageSettings messages;
  private final MessageReader reader;

  /** Made in the task, where the registry's placeholders are filled. */
  private transient @Nullable MessageDecoder decoder;

  Incoming(MessageSettings messages, Limits limits) {
    this.messages = messages;
    reader = messages.format().reader(limits);
  }

  @Override
  public boolean isReady(ConsumerRecord<byte[], byte[]> record) {
    return record.value() == null || isTooLong(record) || decoder().isReady(record.value());
  }

  @Override
  public void decode(ConsumerRecord<byte[], byte[]> record, Consumer<Input> inputs) {
    var position = new Position.Topic(record.topic(), record.partition(), record.offset());
    byte[] value = record.value();
    if (isTooLong(record)) {
      String reason =
          "the record is longer than limits.record-bytes, "
              + reader.limits().recordBytes()
              + " bytes";
      inputs.accept(new Input.Refused(new Reject(reason, position, head(value, position), true)));
      return;
    }
    long time = record.timestamp() < 0 ? System.currentTimeMillis() : record.timestamp();
    byte[] key = record.key();
    String feed = key == null ? null : text(key);
    if (value != null && messages.format().kind() != WireFormat.Kind.JSON) {
      try {
        decoder()
            .decode(value, feed, time)
            .forEach(message -> inputs.accept(new Input.Parsed(message, position)));
      } catch (BadRecordException e) {
        inputs.accept(new Input.Refused(Reject.of(e.reason(), position, value)));
      }
      return;
    }
    Input input = Input.of(reader, value, feed, time, position);
    if (key != null && feed == null && input instanceof Input.Refused refused) {
      String reason =
          "%s; its key, 0x%s, is not UTF-8 text"
              .formatted(
                  refused.reject().reason(),
                  HexFormat.of().formatHex(key, 0, Math.min(key.length, SHOWN_KEY_BYTES)));
      input = new Input.Refused(Reject.of(reason, position, value));
    }
    inputs.accept(input);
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

  /** Null unless it is UTF-8, since decoding would give different keys the same name. */
  private static @Nullable String text(byte[] key) {
    var text = new String(key, UTF_8);
    return text.indexOf('\uFFFD') < 0 || Arrays.equals(text.getBytes(UTF_8), key) ? text : null;
  }
}
