package io.saddlestream.kafka;

import static io.saddlestream.job.Traffic.PROBES;
import static io.saddlestream.job.Traffic.names;
import static io.saddlestream.job.Traffic.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Body;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.job.Task;
import io.saddlestream.job.Traffic;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The standalone jar, copied elsewhere and run with its embedded broker in a heap of 1 GiB. */
class StandaloneIT {
  private static final String CAMERA =
      "{match: camera, shape: [512, 512], regularizer: tv, window: {messages: 1},"
          + " horizon: {messages: 1}}";

  private static final String SCANS =
      "{match: scan, shape: [512, 512], regularizer: tv, nonnegative: true, geometry: {beam: parallel, centre: auto}, window: {messages: 8}, horizon: {messages: 256}, encoding: float32}";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path dir;

  private int port;
  private Settings settings;
  private int runs;

  @BeforeEach
  void install() throws IOException {
    Files.copy(Path.of("target/saddlestream.jar"), dir.resolve("saddlestream.jar"));
    port = Ports.free(0, "a test");
    String yaml =
        Jobs.yaml("127.0.0.1:" + port, dir, "job")
            + "feeds: [%s, %s]".formatted(CAMERA + ", " + SCANS, PROBES);
    settings = SettingsReader.read(Files.writeString(dir.resolve("job.yaml"), yaml));
  }

  @Test
  void neitherAKillNorAStopLosesOrRepeatsAnEstimate() throws Exception {
    try (Jvm killed = run();
        var client = new Client(settings.kafka(), 1);
        var load = new Load(client, rows(names(4), 10_000))) {
      client.awaitProgress();
      killed.close();
      try (Jvm stopped = run()) {
        client.awaitProgress();
        stopped.process().destroy();
        assertThat(stopped.success())
            .contains("resuming from", "SIMD kernel", "stopped at")
            .doesNotContain("WARN", "ERROR");
      }
      try (Jvm last = run()) {
        client.assertAsUnbroken(settings, load.end());
      }
    }
  }

  @Test
  void largeFramesAndOversizedRecordsFitInTheHeap() throws Exception {
    try (Jvm job = run();
        var client = new Client(settings.kafka(), 1)) {
      for (int time = 0; time < 4; time++) {
        client.send(List.of(Traffic.frame("camera", time, 512)));
        client.send("job-m", "camera", "{\"frame\":true,\"y\":[" + "0,".repeat(15 << 20) + "0]}");
      }
      client.awaitEstimates(4);
      client.awaitRejects(4);
      assertThat(client.estimates).extracting(Estimate::sequence).containsExactly(1L, 2L, 3L, 4L);
      assertThat(client.estimates.get(3).solution().w()[256 * 512 + 400]).isBetween(0.9, 1.1);
      assertThat(client.estimateRecords).isGreaterThan(8);
      assertThat(Jobs.scrape(settings).job("numRestarts")).isZero();
    }
  }

  @Test
  void aLiveScanFitsInTheHeapAndResumesAfterAKillWithTheSameImages() throws Exception {
    int side = 512;
    int windows = 48;
    var body = new Body(side, 0.01, 1);
    var random = new Random(1);
    var views = new ArrayList<Message>();
    for (int view = 0; view < 8 * windows; view++) {
      double[] y = body.view(view, 111.25 * view, new Geometry.Parallel(258.4, 1), side);
      Arrays.setAll(y, bin -> y[bin] + 3 * random.nextGaussian());
      views.add(new Measurement("scan", view, new Design.View(111.25 * view), y, 3));
    }
    try (Jvm killed = run();
        var client = new Client(settings.kafka(), 1)) {
      client.awaitProgress();
      // Flink counts those as failed that were due before its tasks ran.
      double failed = Jobs.scrape(settings).job("numberOfFailedCheckpoints");
      client.send(views.subList(0, 8 * 24));
      client.awaitEstimates(20);
      client.send(views.subList(8 * 24, views.size()));
      assertThat(Jobs.scrape(settings).job("numberOfFailedCheckpoints")).isEqualTo(failed);
      killed.close();
      try (Jvm resumed = run()) {
        client.awaitEstimates(windows);
        client.catchUp();
        assertThat(resumed.output()).contains("resuming from").doesNotContain("OutOfMemoryError");
        assertThat(Jobs.scrape(settings).job("numRestarts")).isZero();
      }
      assertThat(client.estimates).hasSize(windows);
      assertThat(body.error(client.estimates.get(windows - 1).solution().w(), views.size() - 1))
          .isLessThan(0.08);
      try (var task = new Task(settings).open()) {
        List<Estimate> unbroken = task.send(views).settle().estimates();
        for (int window = 0; window < windows; window++) {
          double[] rounded =
              Arrays.stream(unbroken.get(window).solution().w())
                  .map(pixel -> (float) pixel)
                  .toArray();
          assertThat(Vectors.distance(client.estimates.get(window).solution().w(), rounded))
              .isZero();
        }
      }
    }
  }

  private Jvm run() throws IOException {
    String command = "-Xmx1g -jar saddlestream.jar run --config job.yaml --embedded-kafka " + port;
    return Jvm.start(dir.resolve(runs++ + ".log"), Map.of(), List.of(command.split(" ")))
        .awaitOutput("running against");
  }
}
