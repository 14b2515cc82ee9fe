package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.KafkaSettings;
import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.VolumeJoiner;
import io.saddlestream.format.Words;
import io.saddlestream.kafka.Brokers;
import io.saddlestream.kafka.Follower;
import io.saddlestream.live.Board;
import io.saddlestream.live.BoardFollower;
import io.saddlestream.live.LiveServer;
import io.saddlestream.live.Simulator;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetSocketAddress;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A running job's output, as text or on the live page. */
@Command(
    name = "tail",
    sortOptions = false,
    description = {
      "Print a job's estimates as they come, or show them on a page.",
      "",
      "Prints one JSON object a line. Parts and slices are joined, and w is plain."
    },
    footerHeading = "%nExamples:%n",
    footer = {
      "  saddlestream tail --config job.yaml --feed 'probe-*' --count 10",
      "  saddlestream tail --config job.yaml --serve"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class TailCommand implements Callable<Integer> {
  /** The records of each partition with which the page starts, so that it has a history. */
  private static final long PAGE_LOOK_BACK = 500;

  private enum Topic {
    ESTIMATES,
    HEALTH,
    PREDICTIONS,
    REJECTS
  }

  @Spec private CommandSpec spec;

  @Mixin private KafkaOptions kafkaOptions;

  @Option(
      names = "--topic",
      paramLabel = "KIND",
      description = "estimates (the default), health, predictions or rejects.")
  private Topic topic = Topic.ESTIMATES;

  @Option(
      names = "--feed",
      paramLabel = "PATTERN",
      description = "Only these feeds; * stands for any text.")
  private @Nullable String feed;

  @Option(names = "--from-start", description = "Begin with the oldest record that Kafka holds.")
  private boolean fromStart;

  @Option(names = "--no-follow", description = "Print what Kafka holds now, and end.")
  private boolean noFollow;

  @Option(names = "--count", paramLabel = "N", description = "End after so many records.")
  private long count = Long.MAX_VALUE;

  @Option(
      names = "--serve",
      arity = "0..1",
      paramLabel = "[HOST:]PORT",
      converter = ServeAddress.class,
      description = "Show the live page instead. Default: 127.0.0.1:8080, or a free port.")
  private @Nullable InetSocketAddress serve;

  @Option(names = "--slices", description = "Print a volume's slices one by one, and not joined.")
  private boolean slices;

  private EstimateReader reader;
  private final VolumeJoiner volumes =
      new VolumeJoiner(Runtime.getRuntime().maxMemory() / 64, this::note);

  @Override
  public Integer call() throws IOException {
    checkUsage();
    Settings settings = kafkaOptions.settings();
    KafkaSettings kafka = settings.kafka();
    reader = new EstimateReader(settings.limits());
    Brokers.check(kafka);
    long lookBack =
        fromStart || noFollow ? Follower.FROM_START : serve == null ? 0 : PAGE_LOOK_BACK;
    if (serve == null) {
      try (var follower = new Follower(kafka, topicName(kafka.topics()), lookBack)) {
        follow(follower);
      }
    } else {
      serve(settings, lookBack, serve);
    }
    return Exit.OK;
  }

  private void checkUsage() {
    if (count < 1) {
      throw new ConfigException("--count must be at least 1");
    }
    if (serve != null && (topic != Topic.ESTIMATES || noFollow || count != Long.MAX_VALUE)) {
      throw new ConfigException("--serve goes with none of --topic, --no-follow and --count");
    }
    if (feed != null && topic == Topic.REJECTS) {
      throw new ConfigException("--feed cannot choose among rejects, whose feed may be unknown");
    }
  }

  private String topicName(KafkaSettings.Topics topics) {
    return switch (topic) {
      case ESTIMATES -> topics.estimates();
      case HEALTH -> topics.health();
      case PREDICTIONS ->
          Optional.ofNullable(topics.predictions())
              .orElseThrow(
                  () ->
                      new ConfigException(
                          "--topic predictions needs a --config in which some feed predicts"));
      case REJECTS -> topics.rejects();
    };
  }

  private void follow(Follower follower) throws IOException {
    StopSignal stop = StopSignal.install();
    while (!stop.raised() && !(noFollow && follower.hasCaughtUp())) {
      if (!follower.poll().stream().allMatch(this::print)) {
        return;
      }
    }
  }

  private void serve(Settings settings, long lookBack, InetSocketAddress address)
      throws IOException {
    var board = Board.live(Simulator.NONE, settings::feed);
    StopSignal stop = StopSignal.install();
    try (var follower = new BoardFollower(board, settings, lookBack, this::isShown, this::note);
        var page = new LiveServer(board, address)) {
      spec.commandLine().getOut().printf("Live page: %s%n", page.url()).flush();
      while (!stop.raised()) {
        follower.poll();
      }
    }
  }

  /** Returns whether more are wanted. */
  private boolean print(byte[] record) {
    Optional<byte[]> line =
        switch (topic) {
          case ESTIMATES ->
              estimate(record)
                  .flatMap(each -> line(each, one -> EstimateWriter.whole(one, Encoding.PLAIN)));
          case HEALTH -> estimate(record).flatMap(each -> line(each, EstimateWriter::health));
          case PREDICTIONS -> Optional.of(record).filter(this::isWanted);
          case REJECTS -> Optional.of(record);
        };
    PrintWriter out = spec.commandLine().getOut();
    line.ifPresent(json -> out.println(new String(json, UTF_8)));
    count -= line.isPresent() ? 1 : 0;
    // The error is that of a pipe whose reader has gone, as head does.
    return !out.checkError() && count > 0;
  }

  /** Nothing for a slice, until its volume is complete. */
  private Optional<byte[]> line(Estimate estimate, Function<Estimate, byte[]> writer) {
    Optional<Slice> slice =
        Slice.named(estimate.feed()).filter(each -> !slices && isWanted(each.volume()));
    return slice.isPresent()
        ? volumes.add(slice.get(), estimate).map(EstimateWriter::whole)
        : Optional.of(writer.apply(estimate));
  }

  private boolean isWanted(String name) {
    return feed == null || FeedEntry.matches(feed, name);
  }

  private boolean isWanted(byte[] prediction) {
    return isWanted(new MessageReader(Limits.DEFAULT).heading(prediction, null, 0).feed());
  }

  private Optional<Estimate> estimate(byte[] record) {
    try {
      return reader.read(record).filter(each -> isShown(each.feed()));
    } catch (BadRecordException e) {
      note("skipped a record: " + e.reason());
      return Optional.empty();
    }
  }

  private boolean isShown(String name) {
    return isWanted(name)
        || Slice.named(name).filter(slice -> isWanted(slice.volume())).isPresent();
  }

  private void note(String text) {
    spec.commandLine().getErr().println(Words.printable(text));
  }
}
