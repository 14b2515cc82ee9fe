package io.saddlestream.cli;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.kafka.LocalPipeline;
import io.saddlestream.kafka.Submission;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    sortOptions = false,
    description = {
      "Run the job between Kafka's topics.",
      "Ctrl-C stops it with a savepoint under state.dir. Started again, even after a crash, it goes"
          + " on where it was."
    },
    footer = {"", "Example:", "  saddlestream run --config job.yaml --embedded-kafka 9092"})
@SuppressWarnings("NullAway.Init") // picocli sets the required options.
final class RunCommand implements Callable<Integer> {
  private static final Duration CHECK_EVERY = Duration.ofMillis(250);

  @Option(names = "--config", required = true, paramLabel = "FILE", description = "The job.")
  Path config;

  @Option(
      names = "--embedded-kafka",
      paramLabel = "PORT",
      description = "Start a broker on this port of 127.0.0.1, with its log under state.dir.")
  @Nullable Integer embeddedPort;

  @Option(
      names = "--metrics-host",
      paramLabel = "ADDRESS",
      defaultValue = "${env:SADDLESTREAM_METRICS_HOST}",
      description =
          "In place of metrics.host. Default: the variable SADDLESTREAM_METRICS_HOST, if it is set.")
  @Nullable String metricsHost;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Settings settings = SettingsReader.read(config);
    if (metricsHost != null) {
      settings =
          settings.with(
              new Settings.Metrics(
                  settings.metrics().enabled(),
                  settings.metrics().port(),
                  settings.metrics().maxFeeds(),
                  metricsHost));
    }
    if (embeddedPort != null && (embeddedPort < 0 || embeddedPort > 65_535)) {
      throw new ConfigException("--embedded-kafka must be a port, not " + embeddedPort);
    }
    System.setProperty(Main.LOG_LEVEL, "info");
    Logger log = LoggerFactory.getLogger(RunCommand.class);
    StopSignal stop = StopSignal.install();
    OptionalInt port = embeddedPort == null ? OptionalInt.empty() : OptionalInt.of(embeddedPort);
    try (var pipeline = LocalPipeline.start(settings, port)) {
      log.info(
          "running against Kafka at {}; metrics {}",
          pipeline.bootstrap(),
          settings.metrics().enabled()
              ? "at http://%s:%d/metrics"
                  .formatted(settings.metrics().host(), settings.metrics().port())
              : "are off");
      while (!stop.await(CHECK_EVERY)) {
        pipeline.checkAlive();
      }
      log.info("stopping; a second Ctrl-C ends the process at once");
    }
    return Exit.OK;
  }

  /** This command on a Flink cluster, which takes the job and reports any exception. */
  static void submit(String[] arguments) throws Exception {
    if (arguments.length == 0 || !arguments[0].equals("run")) {
      throw new ConfigException("on a Flink cluster, the arguments are: run --config FILE");
    }
    var command = new RunCommand();
    new CommandLine(command).parseArgs(Arrays.copyOfRange(arguments, 1, arguments.length));
    if (command.embeddedPort != null) {
      throw new ConfigException("--embedded-kafka cannot be used on a Flink cluster");
    }
    Submission.submit(SettingsReader.read(command.config));
  }
}
