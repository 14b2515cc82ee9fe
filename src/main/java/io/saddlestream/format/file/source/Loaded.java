package io.saddlestream.format.file.source;

import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file that had to be read whole before its first message could be made. */
public record Loaded(Layout layout, Iterator<Entry> entries) implements DataFile {
  /** The refusals, and then the messages. */
  public static Loaded of(Layout layout, List<Entry> refused, List<Entry> messages) {
    return new Loaded(layout, Stream.concat(refused.stream(), messages.stream()).iterator());
  }

  @Override
  public @Nullable Entry next() {
    return entries.hasNext() ? entries.next() : null;
  }

  @Override
  public void close() {}
}
