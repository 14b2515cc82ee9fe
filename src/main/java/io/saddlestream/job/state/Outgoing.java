package io.saddlestream.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.KafkaSettings.Topics;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Prediction;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.PredictionWriter;
import io.saddlestream.format.Reject;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.DefaultKafkaDatasetIdentifier;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacet;
import org.apache.flink.connector.kafka.lineage.KafkaDatasetFacetProvider;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * One Kafka record of a feed. It has no timestamp, since the feed's clock may be wrong and the
 * broker's retention goes by timestamps.
 */
public record Outgoing(String topic, String feed, byte[] json) {
  void write(DataOutput out) throws IOException {
    Binary.write(topic, out);
    Binary.write(feed, out);
    Binary.write(json, out);
  }

  static Outgoing read(DataInput in) throws IOException {
    return new Outgoing(Binary.text(in), Binary.text(in), Binary.bytes(in));
  }

  /** An estimate, its health and its predictions share a sink, and so a transaction. */
  public static Schema<Outgoing> toTopics(Topics topics) {
    return new Schema<>(
        Stream.of(topics.estimates(), topics.health(), topics.predictions())
            .filter(Objects::nonNull)
            .toList(),
        out -> new ProducerRecord<>(out.topic, out.feed.getBytes(UTF_8), out.json));
  }

  public static Schema<Reject> toRejects(Topics topics) {
    return new Schema<>(
        List.of(topics.rejects()),
        reject -> new ProducerRecord<>(topics.rejects(), reject.toJson()));
  }

  public static Outgoing of(String topic, Prediction answer) {
    return new Outgoing(topic, answer.feed(), PredictionWriter.write(answer));
  }

  /** Makes an estimate's parts, and its health record. */
  public static final class FromEstimate implements FlatMapFunction<Estimate, Outgoing> {
    private static final long serialVersionUID = 1;

    private final Settings feeds;
    private final Topics topics;
    private final int partBytes;

    public FromEstimate(List<FeedEntry> feeds, Topics topics, int partBytes) {
      this.feeds = Settings.of(feeds);
      this.topics = topics;
      this.partBytes = partBytes;
    }

    @Override
    public void flatMap(Estimate estimate, Collector<Outgoing> records) {
      String feed = estimate.feed();
      for (byte[] part : EstimateWriter.parts(estimate, feeds.encoding(feed), partBytes)) {
        records.collect(new Outgoing(topics.estimates(), feed, part));
      }
      records.collect(new Outgoing(topics.health(), feed, EstimateWriter.health(estimate)));
    }
  }

  /** Makes the Kafka record of a value. */
  public interface ToRecord<T> extends Serializable {
    ProducerRecord<byte[], byte[]> of(T value);
  }

  /** The sink asks for its topics, to find the transactions that a failure left open on them. */
  public record Schema<T>(List<String> topics, ToRecord<T> records)
      implements KafkaRecordSerializationSchema<T>, KafkaDatasetFacetProvider {
    @Override
    public ProducerRecord<byte[], byte[]> serialize(
        T value, KafkaSinkContext context, @Nullable Long timestamp) {
      return records.of(value);
    }

    @Override
    public Optional<KafkaDatasetFacet> getKafkaDatasetFacet() {
      return Optional.of(
          new DefaultKafkaDatasetFacet(DefaultKafkaDatasetIdentifier.ofTopics(topics)));
    }
  }
}
