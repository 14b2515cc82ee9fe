package io.saddlestream.job;

import io.saddlestream.job.state.Codec;
import io.saddlestream.job.state.CodecSerializer;
import java.io.IOException;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.common.typeutils.TypeSerializerSchemaCompatibility;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;

/**
 * The name and version of the {@link Codec} that wrote a state. Savepoints refer to this class by
 * name, so it can never be moved or renamed.
 */
public final class CodecSnapshot<T> implements TypeSerializerSnapshot<T> {
  private String name;
  private int version;

  /** For Flink, which then calls {@link #readSnapshot}. */
  public CodecSnapshot() {
    this("", 0);
  }

  public CodecSnapshot(String name, int version) {
    this.name = name;
    this.version = version;
  }

  @Override
  public int getCurrentVersion() {
    return 1;
  }

  @Override
  public void writeSnapshot(DataOutputView out) throws IOException {
    out.writeUTF(name);
    out.writeInt(version);
  }

  @Override
  public void readSnapshot(int snapshotVersion, DataInputView in, ClassLoader loader)
      throws IOException {
    name = in.readUTF();
    version = in.readInt();
    int known = Codec.named(name).version();
    if (version > known) {
      throw new IOException(
          "the state's \"%s\" values have format %d, from a later release; this one reads up to %d"
              .formatted(name, version, known));
    }
  }

  @Override
  public TypeSerializer<T> restoreSerializer() {
    return new CodecSerializer<>(name, version);
  }

  @Override
  public TypeSerializerSchemaCompatibility<T> resolveSchemaCompatibility(
      TypeSerializerSnapshot<T> stored) {
    if (!(stored instanceof CodecSnapshot<T> old) || !old.name.equals(name)) {
      return TypeSerializerSchemaCompatibility.incompatible();
    }
    return old.version == version
        ? TypeSerializerSchemaCompatibility.compatibleAsIs()
        : TypeSerializerSchemaCompatibility.compatibleAfterMigration();
  }
}
