package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.saddlestream.live.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code --report} writes, opened from the disk in a browser. */
@Tag("slow")
class ReportTest {
  private static final String PLANT = "examples/data/plant.csv";
  private static final String LABORATORY = "examples/data/lab.csv";

  @TempDir Path dir;

  private Browser report(Object... command) {
    Path file = dir.resolve("report.html");
    Run run = Run.of(Stream.concat(Stream.of(command), Stream.of("--report", file)).toArray());
    assertThat(run.status()).as(run.err()).isZero();
    var browser = new Browser(file.toUri().toString());
    await().atMost(Duration.ofMinutes(1)).until(() -> !browser.text("#meaning").isEmpty());
    return browser;
  }

  private static Object count(Browser browser, String series) {
    return browser.run(
        "return JSON.parse(document.getElementById('report').textContent).feeds[0].%s.y.length"
            .formatted(series));
  }

  @Test
  void aFailingSensorOpensOnItsCurveAndItsNameStaysText() throws IOException {
    String name = "</script><b>roof";
    Path table =
        Files.writeString(
            dir.resolve("net.csv"),
            Files.readString(Path.of("examples/data/failing.csv")).replace("roof", name));
    try (var browser = report("solve", table, "--out", dir.resolve("w.csv"), "--plot", "none")) {
      assertThat(browser.text("#result-title")).isEqualTo(name);
      assertThat(browser.text("#meaning")).contains("too high since 2024-03-13 12:00");
      browser.hover("#estimate .u-over");
      assertThat(browser.text("#estimate .readout")).contains("2024-03-1", "estimate: ");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void aSliceStandsBesideItsViewsAndAVolumeHasAllItsSlices() {
    String scan = "src/test/resources/io/saddlestream/cli/scans/scan.nxs";
    try (var browser =
        report("solve", scan, "--slices", 1, "--out", dir.resolve("w.tif"), "--plot", "none")) {
      assertThat(browser.run("return document.querySelector('[aria-label=sinogram]').width"))
          .isEqualTo(32L);
      assertThat(browser.complaints()).isEmpty();
    }
    try (var browser = report("solve", scan, "--out", dir.resolve("w.tif"))) {
      assertThat(browser.text("#slice-text")).matches("2 of [23]");
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void aFitAndABackTestOpenOnTheirPredictionsAndTrueValues() throws IOException {
    long samples = Files.readAllLines(Path.of(LABORATORY)).size() - 1L;
    long rows = Files.readAllLines(Path.of(PLANT)).size() - 1L;
    Path out = dir.resolve("w.csv");
    try (var browser =
        report(
            "solve", PLANT, LABORATORY, "--target", "impurity", "--out", out, "--plot", "none")) {
      assertThat(browser.text("#result-note")).contains("has seen these true values");
      assertThat(browser.text("#details tr")).contains("reflux", "after 2 h");
      assertThat(count(browser, "targets")).isEqualTo(samples);
      assertThat(count(browser, "predictions")).isEqualTo(rows);
    }
    Path job = dir.resolve("job.yaml");
    assertThat(Run.of("init", PLANT, LABORATORY, "--target", "impurity", "--out", job).status())
        .isZero();
    try (var browser = report("replay", "--config", job, PLANT, LABORATORY)) {
      assertThat(browser.text("#result-note")).contains("for the last known value");
      assertThat(count(browser, "targets")).isEqualTo(samples);
      assertThat(count(browser, "predictions")).isEqualTo(rows);
      browser.find("#views button:nth-child(2)").click();
      assertThat(browser.text("#estimate .u-legend")).contains("predicted less true");
      assertThat(browser.complaints()).isEmpty();
    }
  }
}
