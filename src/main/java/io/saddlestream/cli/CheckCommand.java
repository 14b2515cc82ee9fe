package io.saddlestream.cli;

import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.format.Words;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.OptionCheck;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Tries a configuration without starting anything. */
@Command(
    name = "check",
    sortOptions = false,
    description = "Validate a configuration, and try its connection to Kafka. Changes nothing.",
    footerHeading = "%nExample:%n",
    footer = "  saddlestream check --config job.yaml")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class CheckCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(names = "--config", required = true, paramLabel = "FILE", description = "The YAML file.")
  private Path config;

  @Option(names = "--offline", description = "Leave Kafka out.")
  private boolean offline;

  @Override
  public Integer call() throws IOException {
    Settings settings = SettingsReader.read(config);
    for (String warning : OptionCheck.warnings(settings)) {
      spec.commandLine().getErr().printf("warning: %s%n", warning).flush();
    }
    PrintWriter out = spec.commandLine().getOut();
    out.println(config + " is valid");
    settings.feeds().forEach(entry -> out.println("  " + describe(entry)));
    out.flush();
    if (!offline) {
      var unused = settings.messages().decoder(settings.limits());
      List<String> missing = Brokers.missingTopics(settings.kafka());
      out.println("Kafka answers at " + settings.kafka().resolve().bootstrap());
      out.println(
          missing.isEmpty()
              ? "  all %s topics exist"
                  .formatted(settings.kafka().topics().predictions() == null ? "five" : "six")
              : "  run will create the topics " + String.join(", ", missing));
      out.flush();
    }
    return Exit.OK;
  }

  /** With the defaults filled in, which the file does not show. */
  private static String describe(FeedEntry entry) {
    FeedSettings feed = entry.settings();
    return "%s: shape %s, %s, window of %s, horizon of %s"
        .formatted(
            Words.quote(entry.match()),
            feed.model().shape(),
            feed.model().bias().name(),
            describe(feed.window()),
            describe(feed.horizon()));
  }

  private static String describe(Extent extent) {
    if (extent instanceof Extent.Rows rows) {
      return Words.count(rows.count(), "row");
    }
    if (extent instanceof Extent.Messages messages) {
      return Words.count(messages.count(), "message");
    }
    return extent instanceof Extent.Duration span
        ? Summary.brief(span.millis() / 1000.0) + " s"
        : "the newest columns";
  }
}
