package io.saddlestream.job.state;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Message;
import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import io.saddlestream.format.Samples;
import io.saddlestream.job.CodecSnapshot;
import io.saddlestream.linalg.Shape;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final Position TOPIC = new Position.Topic("measurements", 3, 1L << 40);

  @Test
  void everyValueComesBackAsItWas() throws IOException {
    for (Message message : Samples.messages(1)) {
      roundTrip(Codec.MESSAGE, message);
      roundTrip(Codec.INPUT, new Input.Parsed(message, new Position.Line("rows.csv", 7)));
    }
    roundTrip(Codec.INPUT, new Input.Raw(Samples.AWKWARD_NAME, -5, new byte[] {1, -1}, TOPIC));
    roundTrip(Codec.INPUT, new Input.Refused(Reject.of("no value", TOPIC, null)));
    roundTrip(Codec.REJECT, Reject.of("too long", TOPIC, new byte[5000]));
    roundTrip(Codec.ESTIMATE, Samples.estimate(Samples.AWKWARD_NAME, 9, Shape.matrix(3, 4)));
    roundTrip(Codec.OUTGOING, new Outgoing("health", "a", new byte[] {2}));
    roundTrip(Codec.ACTIVITY, Activity.NEW);
    roundTrip(Codec.ACTIVITY, new Activity(1, 2, 3, Health.Status.CAPPED));
  }

  @Test
  void stateFromALaterReleaseIsRefused() {
    assertThatThrownBy(() -> stored(new CodecSnapshot<>("ledger", 99)))
        .hasMessageContaining("later release");
    assertThatThrownBy(() -> stored(new CodecSnapshot<>("hologram", 1)))
        .hasMessageContaining("later release");
  }

  @Test
  void anEarlierVersionIsMigratedAndAnotherTypeIsNot() throws IOException {
    var next = new CodecSnapshot<Object>("ledger", 2);
    TypeSerializerSnapshot<Object> counters = stored(new CodecSnapshot<>("ledger", 1));
    assertThat(counters.resolveSchemaCompatibility(counters).isCompatibleAsIs()).isTrue();
    assertThat(next.resolveSchemaCompatibility(counters).isCompatibleAfterMigration()).isTrue();
    assertThat(next.resolveSchemaCompatibility(new CodecSnapshot<>("held", 1)).isIncompatible())
        .isTrue();
  }

  private static <T> void roundTrip(Codec<T> codec, T value) throws IOException {
    var out = new DataOutputSerializer(64);
    new CodecSerializer<>(codec).serialize(value, out);
    var in = new DataInputDeserializer(out.getCopyOfBuffer());
    assertThat(new CodecSerializer<>(codec).deserialize(in))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(value);
    assertThat(in.available()).isZero();
  }

  private static TypeSerializerSnapshot<Object> stored(CodecSnapshot<Object> snapshot)
      throws IOException {
    var out = new DataOutputSerializer(64);
    TypeSerializerSnapshot.writeVersionedSnapshot(out, snapshot);
    return TypeSerializerSnapshot.readVersionedSnapshot(
        new DataInputDeserializer(out.getCopyOfBuffer()), CodecTest.class.getClassLoader());
  }
}
