package io.saddlestream.job.connector;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.ClusterResource;
import org.apache.kafka.common.ClusterResourceListener;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Which topic a name stands for. A consumer does not tell, but it can follow a name to a new topic
 * only after new metadata, and it tells its deserializers of those.
 */
final class TopicIdentity implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(TopicIdentity.class);
  private static final long WAIT_MILLIS = 200;

  private final String topic;
  private final Admin admin;
  private volatile boolean doubted = true;
  private @Nullable KafkaFuture<TopicDescription> asked;
  private boolean missing;

  TopicIdentity(String topic, Properties properties) {
    this.topic = topic;
    admin = Admin.create(properties);
  }

  /** The deserializer of keys for the consumer whose metadata are to be followed. */
  ByteArrayDeserializer listener() {
    class Listener extends ByteArrayDeserializer implements ClusterResourceListener {
      @Override
      public void onUpdate(ClusterResource cluster) {
        doubt();
      }
    }
    return new Listener();
  }

  Admin admin() {
    return admin;
  }

  void doubt() {
    doubted = true;
  }

  /** Whether the topic may have changed since it was last described. */
  boolean inDoubt() {
    return doubted || asked != null;
  }

  /** The topic as it is now, or null if the broker has not said so within a short wait. */
  @Nullable TopicDescription describe() throws IOException, InterruptedException {
    KafkaFuture<TopicDescription> answer = asked;
    if (answer == null) {
      doubted = false;
      answer = admin.describeTopics(List.of(topic)).allTopicNames().thenApply(by -> by.get(topic));
      asked = answer;
    }
    try {
      TopicDescription description = answer.get(WAIT_MILLIS, TimeUnit.MILLISECONDS);
      asked = null;
      missing = false;
      return description;
    } catch (TimeoutException stillAsking) {
      return null;
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof RetriableException)) {
        throw new IOException("cannot describe the topic " + topic, e.getCause());
      }
      if (e.getCause() instanceof UnknownTopicOrPartitionException && !missing) {
        missing = true;
        LOG.warn("the topic {} is gone; it is read from its start once it exists again", topic);
      }
      asked = null;
      doubted = true;
      Thread.sleep(WAIT_MILLIS);
      return null;
    }
  }

  @Override
  public void close() {
    admin.close(Duration.ZERO);
  }
}
