package io.saddlestream.feed.window;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.engine.gram.GramState;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.engine.network.NetworkState;
import io.saddlestream.feed.engine.tracker.ImageState;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.sensor.SensorFaults;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;

/**
 * The formats of a {@link SolverState}. Format 1 holds the iteration's state and nothing else, and
 * format 2 also that of one shortcut. Format 3 holds any number, each after its tag.
 */
public final class SolverStateCodec {
  /** The number of the format that {@link #write} produces. */
  public static final int VERSION = 3;

  private SolverStateCodec() {}

  public static void write(SolverState state, DataOutput out) throws IOException {
    out.writeUTF(state.fingerprint().problem());
    out.writeUTF(state.fingerprint().rule());
    out.writeUTF(state.status().name());
    for (StoredState each : state.parts()) {
      out.writeUTF(each.tag());
      each.write(out);
    }
    out.writeUTF("");
  }

  /** Reads what was written in the format of this number. */
  public static SolverState read(DataInput in, int version) throws IOException {
    if (version < 1 || version > VERSION) {
      throw new IOException(
          "the solver's state has format "
              + version
              + ", and this release reads formats 1 to "
              + VERSION);
    }
    var fingerprint = new SettingsFingerprint(in.readUTF(), in.readUTF());
    Health.Status status = version > 2 ? Health.Status.valueOf(in.readUTF()) : Health.Status.OK;
    var parts = new ArrayList<StoredState>();
    if (version == 1 || (version == 2 && in.readBoolean())) {
      PathState path = PathState.read(in, version == 2);
      status = path.screen() == null ? status : Health.Status.valueOf(in.readUTF());
      parts.add(path);
    }
    for (String tag = version > 1 ? in.readUTF() : "";
        !tag.isEmpty();
        tag = version > 2 ? in.readUTF() : "") {
      parts.add(read(tag, in));
    }
    return new SolverState(fingerprint, status, parts);
  }

  private static StoredState read(String tag, DataInput in) throws IOException {
    return switch (tag) {
      case PathState.TAG -> PathState.read(in, true);
      case GramState.TAG -> GramState.read(in);
      case NetworkState.TAG -> NetworkState.read(in);
      case ImageState.TAG -> ImageState.read(in);
      case SensorFaults.TAG -> SensorFaults.read(in);
      default ->
          throw new IOException(
              "the solver's state holds \"" + tag + "\", which only a later release can read");
    };
  }
}
