package io.saddlestream.kafka;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Strikes a job, its cluster and its broker at random. It kills only what it has started. */
final class Faults implements AutoCloseable {
  enum Kind {
    WORKER,
    MANAGER,
    BROKER,
    RESCALING
  }

  /** Every few faults are drawn from this without return, so a short run has each kind. */
  private static final List<Kind> DECK =
      List.of(Kind.WORKER, Kind.WORKER, Kind.MANAGER, Kind.BROKER, Kind.RESCALING);

  final Map<Kind, Integer> counts = new EnumMap<>(Kind.class);

  private final Path dir;
  private final int port;
  private final Random random;
  private final List<Kind> left = new ArrayList<>();
  private Jvm broker;

  /** Starts the broker. */
  Faults(Path dir, int port, long seed) throws IOException {
    this.dir = dir;
    this.port = port;
    random = new Random(seed);
    broker = BrokerProcess.start(dir, port).awaitOutput("started");
  }

  /** Has so many processes killed, and the job rescaled in between. Returns the last job's id. */
  String strike(int kills, FlinkCluster cluster, Client client, String first, Submitter submitter)
      throws Exception {
    String job = first;
    for (int killed = 0; killed < kills || !counts.containsKey(Kind.RESCALING); ) {
      Kind kind = draw();
      // One in three strikes while the job still recovers from the one before.
      boolean recovered = random.nextInt(3) > 0 || kind == Kind.RESCALING;
      if (recovered) {
        client.awaitProgress();
      }
      Thread.sleep(random.nextInt(recovered ? 1500 : 6000));
      System.out.printf("%s after %d kills: %s%n", Instant.now(), killed, kind);
      switch (kind) {
        case WORKER -> cluster.replace(cluster.workers.get(random.nextInt(2)));
        case MANAGER -> cluster.replaceManager();
        case BROKER -> replaceBroker();
        case RESCALING -> job = submitter.submit(cluster.stop(job), 1 + random.nextInt(4));
      }
      killed += kind == Kind.RESCALING ? 0 : 1;
      counts.merge(kind, 1, Integer::sum);
    }
    return job;
  }

  /** Starts the job from a savepoint, and returns its id. */
  interface Submitter {
    String submit(String savepoint, int parallelism) throws Exception;
  }

  private Kind draw() {
    if (left.isEmpty()) {
      left.addAll(DECK);
    }
    return left.remove(random.nextInt(left.size()));
  }

  private void replaceBroker() throws IOException {
    broker.close();
    broker = BrokerProcess.start(dir, port);

    broker.awaitOutput("started");
  }

  @Override
  public void close() {
    broker.close();
  }
}
