package io.saddlestream.format.file;

import java.io.IOException;

/** Refuses work that is sure not to fit, before its time is spent. */
public final class HeapLimit {
  private HeapLimit() {}

  /** Throws with the advice for users, if so many bytes are more than Java may take. */
  public static void check(String file, double bytes) throws IOException {
    long most = Runtime.getRuntime().maxMemory();
    if (bytes > most) {
      throw new IOException(
          "%s: the problem needs at least %d MiB, and Java has %d; give it more, as with JAVA_OPTS=-Xmx%dg"
              .formatted(file, (long) bytes >> 20, most >> 20, 1 + ((long) (2 * bytes) >> 30)));
    }
  }
}
