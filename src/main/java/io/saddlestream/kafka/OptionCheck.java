package io.saddlestream.kafka;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.Settings;
import io.saddlestream.format.Words;
import io.saddlestream.job.LocalCluster;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.flink.configuration.BlobServerOptions;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ClusterOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.HighAvailabilityOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.NettyShuffleEnvironmentOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.ResourceManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.configuration.SecurityOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.configuration.StateChangelogOptions;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.state.rocksdb.RocksDBConfigurableOptions;
import org.apache.flink.state.rocksdb.RocksDBOptions;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigDef;

/** Checks the options that go to Kafka and Flink as they are. Both ignore a name that they lack. */
public final class OptionCheck {
  /** Read by Flink's connector, or of a form that the clients leave open. */
  private static final Pattern OTHER_PROPERTIES =
      Pattern.compile(
          "client\\.id\\.prefix|partition\\.discovery\\.interval\\.ms|commit\\.offsets\\.on\\.checkpoint"
              + "|register\\.(consumer|producer)\\.metrics|flink\\.disable-metrics"
              + "|config\\.providers(\\..*)?");

  /** Read by Flink's plug-ins and deployments, which are not in this jar. */
  private static final Pattern OTHER_OPTIONS =
      Pattern.compile(
          "((metrics|traces|events)\\.reporter|state\\.backend\\.rocksdb\\.metrics|s3|fs|gs|kubernetes"
              + "|yarn|containerized|external-resource)\\..*");

  private static final List<Class<?>> FLINKS_OPTIONS =
      List.of(
          BlobServerOptions.class,
          CheckpointingOptions.class,
          ClusterOptions.class,
          CoreOptions.class,
          DeploymentOptions.class,
          ExecutionOptions.class,
          HeartbeatManagerOptions.class,
          HighAvailabilityOptions.class,
          JobManagerOptions.class,
          MetricOptions.class,
          NettyShuffleEnvironmentOptions.class,
          PipelineOptions.class,
          ResourceManagerOptions.class,
          RestOptions.class,
          RestartStrategyOptions.class,
          RocksDBConfigurableOptions.class,
          RocksDBOptions.class,
          RpcOptions.class,
          SecurityOptions.class,
          StateBackendOptions.class,
          StateChangelogOptions.class,
          StateRecoveryOptions.class,
          TaskManagerOptions.class,
          WebOptions.class);

  private OptionCheck() {}

  /**
   * A warning for each unknown name. A plug-in may yet know it.
   *
   * @throws ConfigException for a value that its option cannot take
   */
  public static List<String> warnings(Settings settings) {
    var warnings = new ArrayList<>(kafka(settings.kafka().properties()));
    warnings.addAll(flink(settings.flink()));
    return warnings;
  }

  private static List<String> kafka(Map<String, String> properties) {
    var known = new HashMap<>(AdminClientConfig.configDef().configKeys());
    known.putAll(ProducerConfig.configDef().configKeys());
    known.putAll(ConsumerConfig.configDef().configKeys());
    var warnings = new ArrayList<String>();
    new TreeMap<>(properties)
        .forEach(
            (name, value) -> {
              ConfigDef.ConfigKey key = known.get(name);
              if (key == null && !OTHER_PROPERTIES.matcher(name).matches()) {
                warnings.add(unknown("kafka.properties", "Kafka", name, known.keySet()));
              } else if (key != null && !value.contains("${")) {
                parse(key, value);
              }
            });
    return warnings;
  }

  /** A class may be on the cluster alone, and a password has no form. */
  private static void parse(ConfigDef.ConfigKey key, String value) {
    if (key.type == ConfigDef.Type.CLASS || key.type == ConfigDef.Type.PASSWORD) {
      return;
    }
    try {
      Object parsed = ConfigDef.parseType(key.name, value, key.type);
      if (key.validator != null) {
        key.validator.ensureValid(key.name, parsed);
      }
    } catch (KafkaException e) {
      throw new ConfigException("kafka.properties: " + Words.printable(LocalCluster.describe(e)));
    }
  }

  /** As {@link #warnings}, for Flink's options alone. */
  public static List<String> flink(Map<String, String> options) {
    Map<String, ConfigOption<?>> known = flinksOptions();
    Configuration configuration = Configuration.fromMap(options);
    var warnings = new ArrayList<String>();
    for (String name : new TreeSet<>(options.keySet())) {
      ConfigOption<?> option = known.get(name);
      if (option == null && !OTHER_OPTIONS.matcher(name).matches()) {
        warnings.add(unknown("flink", "Flink", name, known.keySet()));
      } else if (option != null) {
        try {
          configuration.get(option);
        } catch (IllegalArgumentException e) {
          throw new ConfigException("flink: " + Words.printable(String.valueOf(e.getMessage())));
        }
      }
    }
    return warnings;
  }

  private static Map<String, ConfigOption<?>> flinksOptions() {
    var known = new HashMap<String, ConfigOption<?>>();
    for (Class<?> holder : FLINKS_OPTIONS) {
      for (Field field : holder.getFields()) {
        try {
          if (Modifier.isStatic(field.getModifiers())
              && field.get(null) instanceof ConfigOption<?> option) {
            known.put(option.key(), option);
            option.fallbackKeys().forEach(older -> known.putIfAbsent(older.getKey(), option));
          }
        } catch (IllegalAccessException e) {
          throw new LinkageError("a public field of Flink cannot be read", e);
        }
      }
    }
    return known;
  }

  private static String unknown(String section, String whose, String name, Set<String> known) {
    return "%s: %s has no option %s%s"
        .formatted(
            section,
            whose,
            Words.quote(name),
            Words.nearest(name, known).map(near -> "; did you mean '" + near + "'?").orElse(""));
  }
}
