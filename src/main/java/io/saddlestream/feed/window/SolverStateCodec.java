package io.saddlestream.feed.window;

import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.engine.gram.GramState;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.engine.iteration.PathStateCodec;
import io.saddlestream.feed.engine.network.NetworkState;
import io.saddlestream.feed.engine.tracker.ImageState;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** The formats of a {@link SolverState}. Format 1 holds a path's state and nothing else. */
public final class SolverStateCodec {
  /** The number of the format that {@link #write} produces. */
  public static final int VERSION = 2;

  private SolverStateCodec() {}

  public static void write(SolverState state, DataOutput out) throws IOException {
    out.writeUTF(state.fingerprint().problem());
    out.writeUTF(state.fingerprint().rule());
    PathState path = state.path();
    out.writeBoolean(path != null);
    if (path != null) {
      PathStateCodec.write(path, out);
    }
    RecursiveUpdate.State recursive = state.recursive();
    out.writeUTF(recursive == null ? "" : recursive.tag());
    if (recursive != null) {
      recursive.write(out);
    }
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
    PathState path = version == 1 || in.readBoolean() ? PathStateCodec.read(in, version) : null;
    return new SolverState(fingerprint, path, version == 1 ? null : readRecursive(in));
  }

  private static RecursiveUpdate.@Nullable State readRecursive(DataInput in) throws IOException {
    String tag = in.readUTF();
    return switch (tag) {
      case "" -> null;
      case NetworkState.TAG -> NetworkState.read(in);
      case GramState.TAG -> GramState.read(in);
      case ImageState.TAG -> ImageState.read(in);
      default ->
          throw new IOException(
              "the solver's state holds \"" + tag + "\", which only a later release can read");
    };
  }
}
