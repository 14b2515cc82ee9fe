package io.saddlestream.kafka;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.KafkaSettings;
import io.saddlestream.job.LocalCluster;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.flink.runtime.checkpoint.CheckpointStatsSnapshot;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Watches a local job, and says in one line what Flink and Kafka would log in hundreds. */
final class Supervisor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Supervisor.class);
  private static final int ROUNDS_BETWEEN_PROBES = 5;

  /** So many failures before the first checkpoint mean that the job cannot start. */
  private static final int MOST_FALSE_STARTS = 3;

  private final LocalCluster cluster;
  private final StateDirectory directory;
  private final KafkaSettings kafka;
  private final CountDownLatch closing = new CountDownLatch(1);
  private final Thread thread = new Thread(this::watch, "saddlestream-supervisor");
  private volatile @Nullable IOException verdict;
  private boolean reachable = true;
  private boolean checkpointed;
  private long lastFailureAt;
  private int falseStarts;

  Supervisor(LocalCluster cluster, StateDirectory directory, KafkaSettings kafka) {
    this.cluster = cluster;
    this.directory = directory;
    this.kafka = kafka;
    thread.setDaemon(true);
    thread.start();
  }

  /** Throws if the job has ended, or will never start. */
  void check() throws IOException {
    IOException hopeless = verdict;
    if (hopeless != null) {
      throw hopeless;
    }
    if (cluster.ended()) {
      cluster.await();
      throw new IOException("the job has ended");
    }
  }

  /** Whether {@link #check} would throw. */
  boolean failed() {
    return verdict != null || cluster.ended();
  }

  /** Throws unless a savepoint has a chance; call it after {@link #close}. */
  void checkStoppable() throws IOException {
    List<String> missing = Brokers.missingTopics(kafka);
    missing.remove(kafka.topics().measurements());
    missing.remove(kafka.topics().noise());
    if (!missing.isEmpty()) {
      throw new IOException("Kafka has no topic " + String.join(", ", missing));
    }
  }

  private void watch() {
    try {
      for (int round = 1; !closing.await(1, TimeUnit.SECONDS) && !cluster.ended(); round++) {
        if (round % ROUNDS_BETWEEN_PROBES == 0) {
          probe();
        }
        try {
          inspect(cluster.status());
        } catch (IOException e) {
          LOG.debug("the job could not be inspected", e);
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void inspect(AccessExecutionGraph job) throws IOException {
    CheckpointStatsSnapshot checkpoints = job.getCheckpointStatsSnapshot();
    if (!checkpointed
        && checkpoints != null
        && checkpoints.getHistory().getLatestCompletedCheckpoint() != null) {
      checkpointed = true;
      directory.keepOnly(cluster.job());
    }
    ErrorInfo failure = job.getFailureInfo();
    if (failure != null && failure.getTimestamp() != lastFailureAt) {
      lastFailureAt = failure.getTimestamp();
      String cause =
          LocalCluster.describe(failure.getException())
              + StateDirectory.fullDisk(directory.checkpoints())
                  .map(full -> "; " + full)
                  .orElse("");

      if (!checkpointed && reachable && ++falseStarts == MOST_FALSE_STARTS) {
        verdict = new IOException("the job cannot start: " + cause, failure.getException());
      } else {
        LOG.warn("the job restarts from its last checkpoint, after: {}", cause);
      }
    }
  }

  private void probe() {
    try {
      Brokers.reach(kafka);
      if (!reachable) {
        LOG.warn("Kafka is back");
      }
      reachable = true;
    } catch (IOException | ConfigException e) {
      if (reachable) {
        LOG.warn("{}; the job waits for it", e.getMessage());
      }
      reachable = false;
    }
  }

  @Override
  public void close() {
    closing.countDown();
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
