package io.saddlestream.job.connector;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.util.ExceptionUtils;
import org.apache.flink.util.IOUtils;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.InvalidProducerEpochException;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Commits as the connector does, and finds out what became of a transaction that the broker will
 * not commit. A restored job commits its state's transactions again, so most refusals only mean
 * that this was done long ago.
 */
final class ReportingCommitter implements Committer<KafkaCommittable> {
  private static final Logger LOG = LoggerFactory.getLogger(ReportingCommitter.class);

  private final Committer<KafkaCommittable> connector;
  private final Properties properties;
  private final Counter lost;
  private final Counter unknown;
  private final @Nullable OutputWatch watch;
  private @Nullable Admin admin;

  ReportingCommitter(
      Committer<KafkaCommittable> connector,
      Properties properties,
      List<String> watchedTopics,
      MetricGroup metrics) {
    this.connector = connector;
    this.properties = properties;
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
      explain(transaction);
    }
  }

  private void explain(KafkaCommittable transaction) throws InterruptedException {
    String id = transaction.getTransactionalId();
    TransactionDescription now = describe(id);
    if (now == null || now.producerId() != transaction.getProducerId()) {
      unknown.inc();
      LOG.warn(
          "Kafka no longer knows the state's transaction {}. After a clean stop nothing is"
              + " missing; after a crash, the last checkpoint's output may be. Whatever the job"
              + " emitted after this state repeats, with the same feed and sequence",
          id);
    } else if (transaction.getProducer().isPresent() || timedOut(transaction, now)) {
      lost.inc();
      LOG.error(
          "output is lost: Kafka aborted the transaction {}, begun at {}, before the job could"
              + " commit it. Its estimates are missing from their feeds' sequence; see"
              + " transaction.timeout.ms",
          id,
          Instant.ofEpochMilli(now.transactionStartTimeMs().orElse(0)));
    }
  }

  /** The abort of this very transaction raises the epoch once, and any later use does again. */
  private static boolean timedOut(KafkaCommittable transaction, TransactionDescription now) {
    boolean aborted =
        now.state() == TransactionState.COMPLETE_ABORT
            || now.state() == TransactionState.PREPARE_ABORT;
    long age = System.currentTimeMillis() - now.transactionStartTimeMs().orElse(0);
    return aborted
        && now.producerEpoch() <= transaction.getEpoch() + 1
        && age >= now.transactionTimeoutMs();
  }

  private @Nullable TransactionDescription describe(String id) throws InterruptedException {
    if (admin == null) {
      admin = Admin.create(properties);
    }
    try {
      return admin.describeTransactions(List.of(id)).description(id).get();
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof TransactionalIdNotFoundException)) {
        LOG.warn("the transaction {} cannot be looked up: {}", id, e.getMessage());
      }
      return null;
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

  /** A request that notes its refusal, and does not fail the job for one that cannot change. */
  private record Noted(CommitRequest<KafkaCommittable> request, List<KafkaCommittable> refused)
      implements CommitRequest<KafkaCommittable> {
    @Override
    public void signalFailedWithKnownReason(Throwable reason) {
      refused.add(getCommittable());
      request.signalFailedWithKnownReason(reason);
    }

    @Override
    public void signalFailedWithUnknownReason(Throwable reason) {
      boolean restored = getCommittable().getProducer().isEmpty();
      boolean forGood =
          ExceptionUtils.findThrowable(reason, InvalidPidMappingException.class).isPresent()
              || ExceptionUtils.findThrowable(reason, InvalidProducerEpochException.class)
                  .isPresent();
      if (restored && forGood) {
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
