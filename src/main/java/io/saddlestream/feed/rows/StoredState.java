package io.saddlestream.feed.rows;

import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a screen or an engine carries from one window to the next. Immutable. */
public interface StoredState {
  /** Names the type and the version of its format. */
  String tag();

  void write(DataOutput out) throws IOException;

  long heapBytes();

  /** The one of this type, or null. */
  static <T> @Nullable T find(Class<T> type, List<? extends StoredState> states) {
    for (StoredState state : states) {
      if (type.isInstance(state)) {
        return type.cast(state);
      }
    }
    return null;
  }
}
