package io.saddlestream.format.file.source;

import java.io.IOException;

/** A file is unreadable or ambiguous. The message names it, the cause and the way out. */
public final class BadFileException extends IOException {
  public BadFileException(String message) {
    super(message);
  }
}
