package io.saddlestream.job.connector;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits as the connector does, and sends again a transaction that the broker has aborted. A
 * restored job commits its state's transactions again, so most refusals only mean that this was
 * done long ago.
 */
final class ReportingCommitter implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(ReportingCommitter.class);

  private final Committer<KafkaCommittable> connector;
  private final Properties properties;
  private final String group;
  private final Counter resent;
  private final Counter lost;
  private final Counter unknown;
  private final @Nullable OutputWatch watch;
  private final @Nullable Admin admin;

  ReportingCommitter(
      Committer<KafkaCommittable> connector,
      Properties properties,
      String group,
      List<String> watchedTopics,
      MetricGroup metrics) {
    this.connector = connector;
    this.properties = properties;
    this.group = group;
    resent = metrics.counter("resent_transactions");
    lost = metrics.counter("lost_transactions");
    unknown = metrics.counter("unknown_transactions");
    admin = watchedTopics.isEmpty() ? null : Admin.create(properties);
    watch = admin == null ? null : new OutputWatch(admin, watchedTopics, metrics);
  }

  @Override
  public void commit(Collection<CommitRequest<KafkaCommittable>> requests)
      throws IOException, InterruptedException {
    var refused = new ArrayList<KafkaCommittable>();
    connector.commit(
        requests.stream()
            .<CommitRequest<KafkaCommittable>>map(request -> new Noted(request, refused))
            .toList());
    for (KafkaCommittable transaction : refused) {
      try (var recovery = new Recovery(properties, group)) {
        recover(transaction, recovery);
      }
    }
  }

  private void recover(KafkaCommittable transaction, Recovery recovery)
      throws IOException, InterruptedException {
    String id = transaction.getTransactionalId();
    Recovery.Fate fate = recovery.fate(transaction);
    if (fate == Recovery.Fate.UNKNOWN) {
      unknown.inc();
      LOG.warn(
          "Kafka has neither the state's transaction {} nor its records any more. After a clean stop nothing is missing; after a crash, the last checkpoint's output may be. Whatever the job emitted after this state repeats, with the same feed and sequence",
          id);
    } else if (fate == Recovery.Fate.ABORTED
        && transaction instanceof Transaction own
        && !own.records().isEmpty()) {
      if (recovery.resend(own)) {
        resent.inc();
        LOG.warn(
            "Kafka had aborted the transaction {}, so its {} records were sent again",
            id,
            own.records().size());
      }
    } else if (fate == Recovery.Fate.ABORTED) {
      lost.inc();
      LOG.error(
          "output is lost: Kafka aborted the transaction {}, of which the state has no copy. Its estimates are missing from their feeds' sequence; shorten state.checkpoint-interval",
          id);
    }
  }

  @Override
  public void close() throws Exception {
    IOUtils.closeQuietly(watch);
    if (admin != null) {
      admin.close(Duration.ZERO);
    }
    connector.close();
  }

  /**
   * A request that notes the refusal of a restored transaction. That of a live one fails the job,
   * which then restores it: a task that has been replaced, and so fenced, must send nothing.
   */
  private record Noted(CommitRequest<KafkaCommittable> request, List<KafkaCommittable> refused)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable reason) {
      if (getCommittable().getProducer().isPresent()) {
        request.signalFailedWithUnknownReason(reason);
      } else {
        refused.add(getCommittable());
        request.signalFailedWithKnownReason(reason);
      }
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable reason) {

      boolean forGood =
          ExceptionUtils.findThrowable(reason, InvalidPidMappingException.class).isPresent()
              || ExceptionUtils.findThrowable(reason, InvalidProducerEpochException.class)
                  .isPresent();
      if (forGood) {
        signalFailedWithKnownReason(reason);
      } else {
        request.signalFailedWithUnknownReason(reason);
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable committable) {
      request.updateAndRetryLater(committable);
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
