package io.saddlestream.job.state;

import io.saddlestream.job.CodecSnapshot;
import java.io.IOException;
import java.util.function.LongConsumer;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.apache.flink.core.memory.DataOutputView;
import org.jspecify.annotations.Nullable;

/** A {@link Codec} as Flink's serializer. It reads one version, and writes the newest. */
public final class CodecSerializer<T> extends TypeSerializer<T> {
  private static final long serialVersionUID = 1;

  private final String name;
  private final int version;
  private transient @Nullable Codec<T> codec;
  private transient @Nullable LongConsumer meter;

  public CodecSerializer(Codec<T> codec) {
    this(codec.name(), codec.version());
  }

  public CodecSerializer(String name, int version) {
    this.name = name;
    this.version = version;
  }

  /** Has the length of each value that is written to RocksDB reported. */
  CodecSerializer<T> metered(LongConsumer bytes) {
    meter = bytes;
    return this;
  }

  private Codec<T> codec() {
    if (codec == null) {
      codec = Codec.named(name);
    }
    return codec;
  }

  @Override
  public void serialize(T value, DataOutputView out) throws IOException {
    if (meter != null && out instanceof DataOutputSerializer buffer) {
      int start = buffer.length();
      codec().writer().write(value, out);
      meter.accept(buffer.length() - start);
    } else {
      codec().writer().write(value, out);
    }
  }

  @Override
  public T deserialize(DataInputView in) throws IOException {
    return codec().reader().read(in, version);
  }

  @Override
  public T deserialize(T reuse, DataInputView in) throws IOException {
    return deserialize(in);
  }

  @Override
  public boolean isImmutableType() {
    return true;
  }

  @Override
  public TypeSerializer<T> duplicate() {
    return this;
  }

  @Override
  public @Nullable T createInstance() {
    return null;
  }

  @Override
  public T copy(T value) {
    return value;
  }

  @Override
  public T copy(T value, T reuse) {
    return value;
  }

  @Override
  public void copy(DataInputView in, DataOutputView out) throws IOException {
    serialize(deserialize(in), out);
  }

  @Override
  public int getLength() {
    return -1;
  }

  @Override
  public TypeSerializerSnapshot<T> snapshotConfiguration() {
    return new CodecSnapshot<>(name, version);
  }

  @Override
  public boolean equals(Object other) {
    return other instanceof CodecSerializer<?> that
        && name.equals(that.name)
        && version == that.version;
  }

  @Override
  public int hashCode() {
    return 31 * name.hashCode() + version;
  }
}
