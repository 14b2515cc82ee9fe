package io.saddlestream.kafka;

import io.saddlestream.feed.Message;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** Sends messages steadily in the background, so that every fault meets some in flight. */
final class Load implements AutoCloseable {
  private static final int AT_ONCE = 7;

  private final CountDownLatch enough = new CountDownLatch(1);
  private final CompletableFuture<List<Message>> sent;

  Load(Client client, List<Message> messages) {
    this(
        client,
        step -> messages.stream().skip((long) step * AT_ONCE).limit(AT_ONCE).toList(),
        Duration.ofMillis(50));
  }

  /** Sends the messages of steps 0, 1 and so on, with a pause before each. */
  Load(Client client, IntFunction<List<Message>> steps, Duration pause) {
    sent =
        CompletableFuture.supplyAsync(
            () -> send(client, steps, pause), job -> new Thread(job).start());
  }

  /** Stops, and returns what was sent. */
  List<Message> end() {
    enough.countDown();
    return sent.join();
  }

  @Override
  public void close() {
    enough.countDown();
  }

  private List<Message> send(Client client, IntFunction<List<Message>> steps, Duration pause) {
    var all = new ArrayList<Message>();
    try {
      for (int step = 0; !enough.await(pause.toMillis(), TimeUnit.MILLISECONDS); step++) {
        List<Message> messages = steps.apply(step);
        client.send(messages);
        all.addAll(messages);
      }
    } catch (InterruptedException e) {
      throw new AssertionError(e);
    }
    return all;
  }
}
