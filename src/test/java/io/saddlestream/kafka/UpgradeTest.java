package io.saddlestream.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateReader;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.MessageWriter;
import io.saddlestream.job.Task;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.flink.core.execution.SavepointFormatType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The savepoint of each release, which every later one must resume. */
class UpgradeTest {
  private static final Path RELEASES = Path.of("src/test/savepoints").toAbsolutePath();

  @TempDir Path dir;

  static List<Path> releases() throws IOException {
    try (Stream<Path> folders = Files.list(RELEASES)) {
      return folders.sorted().toList();
    }
  }

  /** Against what the release itself emitted next. */
  @ParameterizedTest
  @MethodSource("releases")
  void everyKindOfFeedGoesOnFromWhatItsReleaseStored(Path release) throws Exception {
    List<Estimate> expected = recorded(release);
    List<Estimate> resumed = resume(release, Files.readString(release.resolve("feeds.yaml")));
    assertThat(resumed).hasSameSizeAs(expected);
    for (int i = 0; i < resumed.size(); i++) {
      Estimate now = resumed.get(i);
      Solution then = expected.get(i).solution();
      assertThat(facts(now)).isEqualTo(facts(expected.get(i)));
      if (then.health().deltaReported()) {
        assertThat(now.solution().health().delta())
            .as(facts(now))
            .isCloseTo(then.health().delta(), withinPercentage(5));
      }
      // An estimate that the release itself doubted is no standard.
      if (then.health().status() != Health.Status.CHANGED) {
        assertThat(Simulation.error(now.solution().w(), then.w())).as(facts(now)).isLessThan(0.1);
      }
      // A feed's first error on fresh rows is that of the stored w, unless another engine takes
      // over.
      if ((i == 0 || !resumed.get(i - 1).feed().equals(now.feed()))
          && then.health().predictionRmse() > 0
          && !(release.endsWith("0.1.0") && now.solution().health().engine().equals("sums"))) {
        assertThat(now.solution().health().predictionRmse())
            .as(facts(now))
            .isCloseTo(then.health().predictionRmse(), withinPercentage(5));
      }
    }
  }

  private static List<Estimate> recorded(Path release) throws Exception {
    var recorded = new ArrayList<Estimate>();
    for (String line : Files.readAllLines(release.resolve("resumed.jsonl"))) {
      recorded.add(new EstimateReader().read(line.getBytes(UTF_8)).orElseThrow());
    }
    return recorded;
  }

  private List<Estimate> resume(Path release, String feeds) throws Exception {
    List<Message> before = read(release.resolve("before.jsonl"));
    List<Message> after = read(release.resolve("after.jsonl"));
    String more =
        feeds
            + "flink: {parallelism.default: 2, execution.state-recovery.path: 'file:%s'}"
                .formatted(release.resolve("savepoint"));
    try (var broker = EmbeddedBroker.start(dir.resolve("resumed/broker"), 0)) {
      Settings settings = Jobs.settings(broker, dir.resolve("resumed"), "release", more);
      try (var client = new Client(settings.kafka(), 1)) {
        // Later releases know their topic by its id, and read another broker's from its start.
        if (release.endsWith("0.1.0")) {
          client.send(before);
        }
        client.send(after);
        try (var pipeline = Jobs.start(settings)) {
          client.awaitEstimates(estimatesAfter(settings, before, after).size());
        }
        client.catchUp();
        assertThat(client.estimates.stream().map(Estimate::feed).distinct())
            .hasSameSizeAs(settings.feeds());
        return sorted(client.estimates);
      }
    }
  }

  private void record(Path release) throws Exception {
    Files.write(
        release.resolve("resumed.jsonl"),
        resume(release, Files.readString(release.resolve("feeds.yaml"))).stream()
            .map(estimate -> new String(EstimateWriter.whole(estimate, Encoding.PLAIN), UTF_8))
            .toList());
  }

  /** Run once for each release, as docs/state.md says. */
  @Test
  @EnabledIfSystemProperty(named = "release", matches = ".+")
  void makeTheSavepointOfThisRelease() throws Exception {
    Path release = Files.createDirectory(RELEASES.resolve(System.getProperty("release")));
    try (var broker = EmbeddedBroker.start(dir.resolve("broker"), 0)) {
      String feeds = EveryKind.FEEDS + LaterKinds.FEEDS;
      Settings settings = Jobs.settings(broker, dir, "release", feeds);
      Settings first = Jobs.settings(broker, dir, "release", EveryKind.FEEDS);
      var before = new ArrayList<>(LaterKinds.levels());
      before.addAll(messages(first, 0, 10, 0, 64));
      Files.writeString(release.resolve("feeds.yaml"), feeds);
      write(before, release.resolve("before.jsonl"));
      write(messages(first, 10, 16, 64, 88), release.resolve("after.jsonl"));
      try (var client = new Client(settings.kafka(), 1);
          var pipeline =
              LocalPipeline.start(settings, OptionalInt.empty(), UpgradeTest::stalling)) {
        client.send(before);
        try (var task = new Task(settings).open()) {
          client.awaitEstimates(task.send(unstalled(before)).settle().estimates().size());
        }
        // No other broker could commit a transaction that the savepoint still held.
        double completed = Jobs.scrape(settings).job("numberOfCompletedCheckpoints");
        await()
            .until(() -> Jobs.scrape(settings).job("numberOfCompletedCheckpoints") > completed + 2);
        String saved = pipeline.cluster().stop(dir, SavepointFormatType.CANONICAL);
        Path made = Path.of(saved.substring("file:".length()));
        FileUtils.moveDirectory(made.toFile(), release.resolve("savepoint").toFile());
      }
    }
    assertThat(release.resolve("savepoint/_metadata")).isNotEmptyFile();
    record(release);
  }

  private static List<Message> messages(
      Settings first, int from, int to, int laterFrom, int laterTo) {
    var messages = new ArrayList<>(EveryKind.messages(first, from, to));
    IntStream.range(laterFrom, laterTo).mapToObj(LaterKinds::messages).forEach(messages::addAll);
    return messages;
  }

  private static List<Message> unstalled(List<Message> messages) {
    return messages.stream().filter(m -> !m.feed().equals(EveryKind.STALLED)).toList();
  }

  /** What an unbroken run emits that the stopped one had not. */
  private static List<Estimate> estimatesAfter(
      Settings settings, List<Message> before, List<Message> after) throws Exception {
    try (var task = new Task(settings).open()) {
      task.send(unstalled(before));
      int emitted = task.settle().estimates().size();
      task.send(before.stream().filter(m -> m.feed().equals(EveryKind.STALLED)).toList());
      List<Estimate> all = task.send(after).settle().estimates();
      return sorted(all.subList(emitted, all.size()));
    }
  }

  /** These show that the counters, the rows and the noise levels came through. */
  private static String facts(Estimate estimate) {
    Health health = estimate.solution().health();
    return "%s %d at %d: %d rows from column %s, δ %s"
        .formatted(
            estimate.feed(),
            estimate.sequence(),
            estimate.time(),
            health.rows(),
            estimate.firstColumn(),
            health.deltaReported() ? "reported" : "inferred");
  }

  private static List<Estimate> sorted(List<Estimate> estimates) {
    return estimates.stream().sorted(Comparator.comparing(Estimate::feed)).toList();
  }

  private static List<Message> read(Path file) throws IOException, BadRecordException {
    var messages = new ArrayList<Message>();
    for (String line : Files.readAllLines(file)) {
      messages.add(new MessageReader(Limits.DEFAULT).read(line.getBytes(UTF_8), null, 0));
    }
    return messages;
  }

  private static void write(List<Message> messages, Path file) throws IOException {
    Files.write(
        file, messages.stream().map(m -> new String(MessageWriter.write(m), UTF_8)).toList());
  }

  private static WindowSolver stalling(Model model, SolverState state) {
    return model.maxIterations() == EveryKind.STALLED_ITERATIONS
        ? new Endless()
        : new Estimator(model, state);
  }

  private static final class Endless implements WindowSolver {
    @Override
    public Solution advance(Horizon horizon, long work) {
      return null;
    }

    @Override
    public SolverState solverState() {
      return null;
    }

    @Override
    public Optional<String> notice() {
      return Optional.empty();
    }

    @Override
    public long heapBytes() {
      return 0;
    }
  }
}
