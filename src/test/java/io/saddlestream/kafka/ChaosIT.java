package io.saddlestream.kafka;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.mapping;
import static java.util.stream.Collectors.toList;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.FeedEntry;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.stream.Targets;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.job.Task;
import io.saddlestream.job.Traffic;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Every kind of feed under load, through an upgrade, rescalings and kills of every process. The
 * properties {@code chaos.kills}, {@code chaos.seed} and {@code chaos.release} are in
 * docs/operations.md.
 */
class ChaosIT {
  private static final Path JAR = Path.of("target/saddlestream-job.jar").toAbsolutePath();
  private static final Path RELEASE =
      Path.of(System.getProperty("chaos.release", JAR.toString())).toAbsolutePath();
  private static final Duration PAUSE = Duration.ofMillis(500);
  private static final String CANARIES =
      "  - " + Traffic.PROBES.replace("{shape", "{match: canary*, shape");
  private static final String OPTIONS =
      """
      taskmanager.numberOfTaskSlots: 2
      taskmanager.load-balance.mode: SLOTS
      restart-strategy.exponential-delay.max-backoff: 2 s
      """;

  /** No process lives long enough for C2 to pay. The workers then use the scalar kernel. */
  private static final Map<String, String> QUICK_START =
      Map.of("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1");

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path dir;

  @Test
  void noEstimateOrPredictionIsLostRepeatedOrChanged() throws Exception {
    int port = Ports.free(0, "a test");
    // A cluster has its own reporter.
    String head =
        Jobs.yaml("127.0.0.1:" + port, dir, "job")
            .replaceAll("metrics:.*\n", "")
            .replace("250ms", "1s");
    String released = EveryKind.FEEDS + LaterKinds.FEEDS;
    Path before = Files.writeString(dir.resolve("before.yaml"), head + released + CANARIES);
    Path after =
        Files.writeString(dir.resolve("after.yaml"), head + released + NewKinds.FEEDS + CANARIES);
    Settings first = SettingsReader.parse(EveryKind.FEEDS);
    Settings settings = SettingsReader.read(after);

    try (var faults = new Faults(dir, port, Long.getLong("chaos.seed", 1));
        var zooKeeper = new ZooKeeper(dir.resolve("zookeeper"));
        var cluster =
            new FlinkCluster(dir.resolve("flink"), QUICK_START, zooKeeper.options() + OPTIONS);
        var client = new Client(settings.kafka(), 3);
        var load =
            new Load(
                client,
                step ->
                    Stream.concat(
                            EveryKind.messages(first, step, step + 1).stream(),
                            LaterKinds.messages(step).stream())
                        .toList(),
                PAUSE)) {
      var sent = new ArrayList<>(LaterKinds.levels());
      client.send(settings.kafka().topics().noise(), sent);
      cluster.addWorker();
      cluster.addWorker();
      cluster.awaitWorkers();
      String old = cluster.submit("-p", 2, RELEASE, "run", "--config", before);
      client.awaitProgress();
      String upgrade = cluster.stop(old);
      Output ofRelease = Output.take(client);

      Faults.Submitter submitter =
          (savepoint, tasks) ->
              cluster.submit("-s", savepoint, "-p", tasks, JAR, "run", "--config", after);
      String job;
      try (var later = new Load(client, NewKinds::messages, PAUSE)) {
        int kills = Integer.getInteger("chaos.kills", 4);
        job = faults.strike(kills, cluster, client, submitter.submit(upgrade, 3), submitter);
        client.awaitProgress();
        sent.addAll(load.end());
        sent.addAll(later.end());
      }
      List<Estimate> unbroken;
      int questions;
      try (var task = new Task(settings).open()) {
        unbroken =
            task.send(sent.stream().flatMap(message -> toEachTarget(message, settings)).toList())
                .estimates();
        questions =
            task.predictions().size()
                - ofRelease.predictions.values().stream().mapToInt(List::size).sum();
      }
      int count = unbroken.size() - ofRelease.estimates.size();
      Output struck = Output.finish(cluster, job, client, count, questions);
      Output calm = Output.finish(cluster, submitter.submit(upgrade, 2), client, count, questions);

      var all = new ArrayList<>(ofRelease.estimates);
      all.addAll(struck.estimates);
      assertThat(windows(all))
          .containsKeys(
              settings.feeds().stream()
                  .map(FeedEntry::match)
                  .filter(name -> !name.startsWith("canary"))
                  .toArray(String[]::new));

      Assertions.assertAll(
          () -> assertAlike(windows(all), windows(unbroken)),
          () -> assertAlike(Traffic.byFeed(struck.estimates), Traffic.byFeed(calm.estimates)),
          () -> assertAlike(struck.predictions, calm.predictions),
          () ->
              assertThat(struck.predictions.values().stream().mapToInt(List::size).sum())
                  .isEqualTo(questions),
          () -> assertThat(client.rejects).isEmpty());
      System.out.printf(
          "%s: %d messages, %d estimates, %d predictions%n",
          faults.counts, sent.size(), all.size(), questions);
    }
  }

  /** As the job does before its feeds' task. */
  private static Stream<Message> toEachTarget(Message message, Settings settings) {
    Naming naming = settings.feed(message.feed()).orElseThrow().naming();
    return naming.targets().size() > 1
        ? Targets.split(message, naming).stream()
        : Stream.of(message);
  }

  private static Map<String, List<String>> windows(List<Estimate> estimates) {
    return estimates.stream()
        .collect(
            groupingBy(Estimate::feed, mapping(e -> e.sequence() + " at " + e.time(), toList())));
  }

  /** Names the first difference, where the whole lists would fill megabytes. */
  private static void assertAlike(
      Map<String, List<String>> got, Map<String, List<String>> expected) {
    assertThat(got.keySet()).isEqualTo(expected.keySet());
    expected.forEach(
        (feed, records) -> {
          for (int i = 0; i < Math.min(records.size(), got.get(feed).size()); i++) {
            assertThat(got.get(feed).get(i))
                .as("record %d of %s", i, feed)
                .isEqualTo(records.get(i));
          }
          assertThat(got.get(feed).size()).as("records of %s", feed).isEqualTo(records.size());
        });
  }

  /** What one job committed, without the canaries' estimates. */
  private record Output(List<Estimate> estimates, Map<String, List<String>> predictions) {
    /** Waits for so many records, and stops the job so that any further one shows. */
    static Output finish(
        FlinkCluster cluster, String job, Client client, int estimates, int predictions)
        throws Exception {
      int seen;
      do {
        seen = own(client).size() + client.predictions.size();
        client.awaitProgress();
        client.catchUp();
      } while ((own(client).size() < estimates || client.predictions.size() < predictions)
          && grows(client, seen));
      cluster.stop(job);
      return take(client);
    }

    /** If not, something is lost, and the comparison will say what. */
    private static boolean grows(Client client, int seen) throws BadRecordException {
      Instant deadline = Instant.now().plus(Client.PATIENCE);
      while (own(client.poll()).size() + client.predictions.size() == seen) {
        if (Instant.now().isAfter(deadline)) {
          return false;
        }
      }
      return true;
    }

    static Output take(Client client) throws BadRecordException {
      client.catchUp();
      assertThat(client.health.stream().filter(json -> !json.contains("canary")).count())
          .isEqualTo(own(client).size());
      var output =
          new Output(
              own(client),
              client.predictions.stream()
                  .collect(
                      groupingBy(
                          json ->
                              FlinkCluster.find("\"feed\":\"(\\w+)", json)
                                  + json.contains("\"target\":\"z\""))));
      client.estimates.clear();
      client.health.clear();
      client.predictions.clear();
      return output;
    }

    private static List<Estimate> own(Client client) {
      return client.estimates.stream().filter(each -> !each.feed().startsWith("canary")).toList();
    }
  }
}
