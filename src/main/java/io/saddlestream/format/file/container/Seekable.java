package io.saddlestream.format.file.container;

import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.IOUtils;

/** An input as a file in which a library can seek: its own, or else a temporary copy. */
public record Seekable(Path path, boolean temporary) implements Closeable {
  /** Closes the input's stream. */
  public static Seekable of(Input input, Source source) throws IOException {
    try (InputStream bytes = input.bytes()) {
      if (input.file() != null) {
        return new Seekable(input.file(), false);
      }
      var copy = new Seekable(Files.createTempFile("saddlestream-", ".tmp"), true);
      try (OutputStream out = Files.newOutputStream(copy.path)) {
        Libraries.checkBytes(IOUtils.copyLarge(bytes, out, 0, Libraries.MOST_BYTES + 1), source);
      } catch (IOException e) {
        copy.close();
        throw e;
      }
      return copy;
    }
  }

  @Override
  public void close() throws IOException {
    if (temporary) {
      Files.deleteIfExists(path);
    }
  }
}
