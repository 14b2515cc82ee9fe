package io.saddlestream.job;

import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.job.connector.Subscription;
import io.saddlestream.job.connector.TopicSink;
import io.saddlestream.job.connector.TopicSource;
import io.saddlestream.job.state.Codec;
import io.saddlestream.job.state.CodecType;
import io.saddlestream.job.state.Input;
import io.saddlestream.job.state.Outgoing;
import java.util.Properties;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.TransactionNamingStrategy;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job between Kafka's topics. Savepoints find their state by the uids, which never change. */
public final class KafkaJob {
  /** The longest that a broker allows by default. */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 900_000;

  /** Room in a request for the key, the headers and the batch around a part. */
  private static final int ENVELOPE_BYTES = 128 << 10;

  private KafkaJob() {}

  public static void build(
      StreamExecutionEnvironment env, Settings settings, WindowSolver.Factory solvers) {
    KafkaSettings.Topics topics = settings.kafka().topics();
    DataStream<Input> inputs =
        Slicing.of(
                source(env, settings, "measurements", false), settings, "saddlestream-measurements")
            .union(
                Slicing.of(
                    source(env, settings, "noise", true).setParallelism(1),
                    settings,
                    "saddlestream-noise"));
    var estimation =
        Estimation.of(inputs, settings, solvers, Estimation.Source.LIVE, topics.noise());
    DataStream<Outgoing> results =
        estimation
            .estimates()
            .flatMap(
                new Outgoing.FromEstimate(settings.feeds(), topics, settings.limits().partBytes()),
                new CodecType<>(Codec.OUTGOING))
            .name("encode")
            .uid("saddlestream-encode");
    String answers = topics.predictions();
    if (answers != null) {
      // A sink of their own would leave state that no job without predictions could restore.
      results =
          results.union(
              estimation
                  .predictions()
                  .map(answer -> Outgoing.of(answers, answer), new CodecType<>(Codec.OUTGOING))
                  .name("encode predictions")
                  .uid("saddlestream-encode-predictions"));
    }
    results
        .sinkTo(sink(settings, "estimates", Outgoing.toTopics(topics)))
        .name("estimates")
        .uid("saddlestream-estimates");
    estimation
        .rejects()
        .sinkTo(sink(settings, "rejects", Outgoing.toRejects(topics)))
        .name("rejects")
        .uid("saddlestream-rejects");
  }

  /** No event time: each feed keeps its own, so that none can hold back another. */
  private static SingleOutputStreamOperator<Input> source(
      StreamExecutionEnvironment env, Settings settings, String role, boolean noise) {
    KafkaSettings.Topics topics = settings.kafka().topics();
    Properties properties = PlaceholderProvider.deferred(settings.kafka());
    properties.putIfAbsent("group.id", settings.kafka().group());
    properties.putIfAbsent("client.id.prefix", settings.kafka().group() + "-" + role);
    properties.putIfAbsent("isolation.level", "read_committed");
    properties.putIfAbsent("partition.discovery.interval.ms", "30000");
    // Hundreds of series for each consumer, some of them for each partition.
    properties.putIfAbsent("register.consumer.metrics", "false");
    // The consumer would make a deleted topic anew, with the broker's defaults and not the user's.
    properties.putIfAbsent("allow.auto.create.topics", "false");
    var options =
        new Subscription(
            noise ? topics.noise() : topics.measurements(),
            properties,
            settings.limits().recordBytes(),
            noise);
    var source = new TopicSource<>(options, new Incoming(settings.messages(), settings.limits()));
    return env.fromSource(source, WatermarkStrategy.noWatermarks(), role, Estimation.inputType())
        .uid("saddlestream-" + role);
  }

  private static <T> TopicSink<T> sink(Settings settings, String role, Outgoing.Schema<T> records) {
    KafkaSettings kafka = settings.kafka();
    Properties properties = PlaceholderProvider.deferred(kafka);
    long request = Math.max(1 << 20, settings.limits().partBytes() + ENVELOPE_BYTES);
    properties.putIfAbsent("max.request.size", Long.toString(request));
    properties.putIfAbsent("buffer.memory", Long.toString(Math.max(16 << 20, 2 * request)));
    properties.putIfAbsent("batch.size", "131072");
    properties.putIfAbsent("transaction.timeout.ms", Integer.toString(TRANSACTION_TIMEOUT_MILLIS));
    properties.putIfAbsent("register.producer.metrics", "false");
    if (kafka.delivery() == KafkaSettings.Delivery.AT_LEAST_ONCE) {
      // Under load, records still gather while the request before them is under way.
      properties.putIfAbsent("linger.ms", "0");
    }
    var sink = KafkaSink.<T>builder().setKafkaProducerConfig(properties);
    if (kafka.delivery() == KafkaSettings.Delivery.EXACTLY_ONCE) {
      // A new id for each checkpoint would leave the broker 86,400 of them a day, for each task.
      sink.setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
          .setTransactionNamingStrategy(TransactionNamingStrategy.POOLING);
    } else {
      sink.setDeliveryGuarantee(DeliveryGuarantee.AT_LEAST_ONCE);
    }
    sink.setTransactionalIdPrefix(kafka.group() + "-" + role).setRecordSerializer(records);
    return new TopicSink<>(
        sink.build(),
        records,
        properties,
        kafka.group(),
        kafka.delivery() == KafkaSettings.Delivery.EXACTLY_ONCE);
  }
}
