package io.saddlestream.format.file.source;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a text file or a workbook as they stand, before anything is made of them. */
public interface TextRows extends Closeable {
  /** Cells without the spaces around them. */
  record Fields(long line, List<String> cells) {}

  /** The next row, or null after the last. */
  @Nullable Fields next() throws IOException;
}
