package io.saddlestream.format.file.source;

import io.saddlestream.format.Words;
import java.io.IOException;

/** Bounds what the readers of binary formats may unpack, and puts their failures into words. */
public final class Libraries {
  /** What is held whole, as doubles, takes 1 GiB at most. */
  public static final int MOST_VALUES = 1 << 27;

  public static final long MOST_BYTES = 1 << 30;

  /** A library's work on a file. */
  public interface Call<T> {
    T run() throws IOException;
  }

  private Libraries() {}

  /** Libraries meet a damaged file with any exception, and with whatever size it claims. */
  public static <T> T call(String format, Source source, Call<T> call) throws BadFileException {
    try {
      return call.run();
    } catch (OutOfMemoryError e) {
      throw source.error("expands beyond Java's memory; give it more, as with JAVA_OPTS=-Xmx8g");
    } catch (IOException
        | RuntimeException
        | StackOverflowError
        | LinkageError
        | AssertionError e) {
      Throwable cause = e;
      while (!(cause instanceof BadFileException) && cause.getCause() != null) {
        cause = cause.getCause();
      }
      if (cause instanceof BadFileException said) {
        throw said;
      }
      String why =
          cause.getMessage() == null
              ? ""
              : ": " + Words.printable(cause.getMessage().lines().findFirst().orElse(""));
      throw source.error(
          "is a damaged or unsupported " + format + why.substring(0, Math.min(why.length(), 200)));
    }
  }

  public static void checkValues(long count, Source source) throws BadFileException {
    if (count > MOST_VALUES) {
      throw source.error("holds more than 2^27 values; split it");
    }
  }

  public static void checkBytes(long count, Source source) throws BadFileException {
    if (count > MOST_BYTES) {
      throw source.error("expands to more than 1 GiB; split it");
    }
  }
}
