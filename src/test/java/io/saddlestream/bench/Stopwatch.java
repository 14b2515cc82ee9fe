package io.saddlestream.bench;

import io.saddlestream.config.Settings;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.kafka.Brokers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** Times one feed's windows from their last row to their estimate at a read-committed consumer. */
final class Stopwatch implements AutoCloseable {
  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(2);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final MessageReader headings = new MessageReader(Limits.DEFAULT);

  /** In milliseconds. */
  record Latency(double median, double tail) {
    static Latency of(List<Double> millis) {
      List<Double> sorted = millis.stream().sorted().toList();
      return new Latency(sorted.get(sorted.size() / 2), sorted.get(sorted.size() * 99 / 100));
    }

    @Override
    public String toString() {
      return Row.format("median %.1f ms, 99th percentile %.1f ms", median, tail);
    }
  }

  Stopwatch(Settings settings) {
    Properties properties = Brokers.clientProperties(settings.kafka());
    properties.put("isolation.level", "read_committed");
    properties.put("auto.offset.reset", "earliest");
    var bytes = new ByteArrayDeserializer();
    consumer = new KafkaConsumer<>(properties, bytes, bytes);
    consumer.assign(List.of(new TopicPartition(settings.kafka().topics().estimates(), 0)));
  }

  /**
   * Has these rows of the {@link Probes} sent at a steady pace, each with its number for a time,
   * and returns the latency of every window in milliseconds. That counts from when its last row was
   * due, so that a sender that falls behind hides nothing.
   */
  List<Double> time(int first, int rows, double rowsPerSecond, IntConsumer sender)
      throws IOException {
    long start = System.nanoTime();
    var sending = pace(rows, rowsPerSecond, start, row -> sender.accept(first + row));
    var millis = new ArrayList<Double>();
    long deadline = start + due(rows, rowsPerSecond) + PATIENCE_NANOS;
    while (millis.size() < rows / Probes.WINDOW) {
      var records = consumer.poll(Duration.ofSeconds(1));
      long now = System.nanoTime();
      if (now - deadline > 0) {
        throw new IOException("the job did not finish its windows");
      }
      for (var record : records) {
        MessageReader.Heading estimate = headings.heading(record.value(), null, 0);
        if (estimate.feed().startsWith("probe")) {
          millis.add((now - start - due(estimate.time() - first, rowsPerSecond)) / 1e6);
        }
      }
    }
    sending.join();
    return millis;
  }

  /** Calls the sender with 0, 1 and so on at this pace, in a thread of its own. */
  static CompletableFuture<Void> pace(
      int rows, double rowsPerSecond, long start, IntConsumer sender) {
    return CompletableFuture.runAsync(
        () -> {
          for (int row = 0; row < rows; row++) {
            long wait;
            while ((wait = start + due(row, rowsPerSecond) - System.nanoTime()) > 0) {
              LockSupport.parkNanos(wait);
            }
            sender.accept(row);
          }
        },
        work -> new Thread(work).start());
  }

  /** Rows go out once a millisecond. */
  private static long due(long row, double rowsPerSecond) {
    return 1_000_000 * (long) (1000 * (row / rowsPerSecond));
  }

  @Override
  public void close() {
    consumer.close();
  }
}
