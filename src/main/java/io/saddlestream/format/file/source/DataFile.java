package io.saddlestream.format.file.source;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** An open file, as a sequence of records. {@link DataFiles} opens one. */
public interface DataFile extends Closeable {
  Layout layout();

  /** The next record, or null after the last. */
  @Nullable Entry next() throws IOException;
}
