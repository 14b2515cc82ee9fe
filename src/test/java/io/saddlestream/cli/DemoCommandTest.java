package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

import io.saddlestream.kafka.Ports;
import io.saddlestream.live.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/**
 * The demo in a process of its own, with a browser, Python's clients and {@code tail} around it.
 */
@Tag("slow")
class DemoCommandTest {
  private static final List<Process> STARTED = new ArrayList<>();

  @TempDir static Path dir;

  private static Process demo;
  private static String bootstrap;

  @BeforeAll
  static void startDemo() throws IOException {
    Files.createDirectory(dir.resolve("tmp"));
    int port = Ports.free(0, "a test");
    bootstrap = "127.0.0.1:" + port;
    demo = saddlestream("demo", "--serve=0", "--kafka-port=" + port);
    printed("demo", "(probe) +\\d+");
  }

  @AfterAll
  static void aSignalStopsItQuietlyAndNothingIsLeft() throws Exception {
    try {
      demo.destroy();
      assertThat(demo.waitFor(2, TimeUnit.MINUTES)).isTrue();
      assertThat(demo.exitValue()).isZero();
      assertThat(dir.resolve("demo.log")).content().doesNotContain("ERROR", "Exception");
      assertThat(dir.resolve("tmp")).isDirectoryNotContaining("glob:**saddlestream*");
    } finally {
      STARTED.forEach(Process::destroyForcibly);
    }
  }

  @Test
  void everyFeedComesCloseToItsTruth() {
    for (String feed :
        List.of("probe", "probe-unrated", "plant", "ct-scanner", "sensor-network", "vibration")) {
      assertThat(Double.parseDouble(printed("demo", feed + " .* (1?\\d\\.\\d) %"))).isLessThan(20);
    }
  }

  @Test
  void thePageCountsThePlantsSpikes() {
    try (var browser = new Browser(printed("demo", "(http://\\S+)") + "#feed=plant")) {
      soon(() -> browser.text("#outliers").matches("readings; [1-9]\\d* set aside"));
      assertThat(Integer.parseInt(browser.text("#memory"))).isBetween(12, 2000);
      soon(() -> browser.text("#views [aria-pressed=true]").equals("predictions"));
    }
  }

  @Test
  void aVisitorBreaksASensorAndMendsIt() {
    try (var browser = new Browser(printed("demo", "(http://\\S+)") + "#feed=sensor-network")) {
      browser.find(".sensors [title='sensor 20']").click();
      soon(() -> browser.find("#break").isDisplayed());
      browser.find("#break").click();
      soon(() -> browser.text("#break").equals("Mend this sensor"));
      browser.find("#break").click();
      soon(() -> browser.text("#break").equals("Break this sensor"));
    }
  }

  @Test
  void theStoppingTimeFollowsTheNoiseControl() {
    try (var browser = new Browser(printed("demo", "(http://\\S+)"))) {
      soon(() -> browser.text("#name").equals("ct-scanner"));
      browser.find("#feeds [title=probe]").click();
      soon(() -> browser.text("#name").equals("probe"));
      // The probe's δ is 7.07 at its usual noise, and the control goes four times either way.
      browser.find("#multiple").sendKeys(Keys.END);
      soon(() -> browser.text("#delta").equals("28.3"));
      int whenNoisy = Integer.parseInt(browser.text("#stopping-time"));
      browser.find("#multiple").sendKeys(Keys.HOME);
      soon(() -> browser.text("#delta").equals("1.77"));
      assertThat(Integer.parseInt(browser.text("#stopping-time"))).isGreaterThan(3 * whenNoisy);

      browser.find("#feeds [title=ct-scanner]").click();
      assertThat(browser.colours("canvas[aria-label=truth]")).isGreaterThan(5);
      assertThat(browser.complaints()).isEmpty();
    }
  }

  @Test
  void tailServesTheSamePageWithoutTheTruth() throws IOException {
    Process tail = saddlestream("tail", "--bootstrap", bootstrap, "--serve=0");
    try (var browser = new Browser(printed("tail", "(http://\\S+)") + "#feed=ct-scanner")) {
      assertThat(browser.colours("canvas[aria-label=estimate]")).isGreaterThan(5);
      assertThat(browser.text("#error-title")).isEqualTo("Prediction error");
    } finally {
      tail.destroy();
    }
  }

  @Test
  void thePythonExamplesRecoverTheirVector() throws Exception {
    String python = python();
    Process consumer = start("consumer", List.of(python, "examples/python/consume.py", bootstrap));
    Process producer = start("producer", List.of(python, "examples/python/produce.py", bootstrap));
    assertThat(printed("consumer", "ok, (w\\[7] = 3.0, w\\[42] = -2.0, w\\[300] = 1.0)"))
        .isNotEmpty();
    producer.destroy();
    consumer.destroy();
  }

  /** The system's own, if the first on the PATH lacks the packages. */
  private static String python() throws InterruptedException {
    for (String python : List.of("python3", "/usr/bin/python3")) {
      try {
        if (start("probe", List.of(python, "-c", "import confluent_kafka, numpy")).waitFor() == 0) {
          return python;
        }
      } catch (IOException absent) {
        // The next may exist.
      }
    }
    return abort("there is no Python with confluent-kafka and numpy");
  }

  private static Process saddlestream(String... arguments) throws IOException {
    Stream<String> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "--add-modules=jdk.incubator.vector",
            "--add-opens=java.base/java.util=ALL-UNNAMED",
            "-Djava.io.tmpdir=" + dir.resolve("tmp"),
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return start(arguments[0], Stream.concat(java, Stream.of(arguments)).toList());
  }

  private static Process start(String name, List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(dir.resolve(name + ".log").toFile())
            .start();
    STARTED.add(process);
    return process;
  }

  /** Waits until a process has printed a match, and returns its first group. */
  private static String printed(String name, String regex) {
    Path log = dir.resolve(name + ".log");
    return await(name + " to print " + regex)
        .atMost(Duration.ofMinutes(3))
        .failFast(() -> assertThat(demo.isAlive()).as(Files.readString(log)).isTrue())
        .until(
            () -> Pattern.compile(regex).matcher(Files.readString(log)).results().findFirst(),
            match -> match.isPresent())
        .orElseThrow()
        .group(1);
  }

  private static void soon(Callable<Boolean> condition) {
    await().atMost(Duration.ofMinutes(2)).until(condition);
  }
}
