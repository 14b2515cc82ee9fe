package io.saddlestream.cli;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.function.IOConsumer;

/**
 * Writes an image as it is so far: at once, and then as often as costs a tenth of the time at most.
 */
final class Preview implements Consumer<Supplier<double[]>> {
  private static final long LEAST_PAUSE_NANOS = 1_000_000_000;
  private static final int PAUSE_OVER_WRITING = 10;

  private final IOConsumer<double[]> writer;
  private long due = System.nanoTime();

  Preview(IOConsumer<double[]> writer) {
    this.writer = writer;
  }

  @Override
  public void accept(Supplier<double[]> w) {
    long start = System.nanoTime();
    if (start - due >= 0) {
      writer.asConsumer().accept(w.get());
      long now = System.nanoTime();
      due = now + Math.max(LEAST_PAUSE_NANOS, PAUSE_OVER_WRITING * (now - start));
    }
  }
}
