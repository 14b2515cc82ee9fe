package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.saddlestream.Docs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands of the README and the task pages, as printed but for the ports. */
@Tag("slow")
class ManualTest {
  private final List<Process> started = new ArrayList<>();

  @TempDir Path dir;

  @BeforeEach
  void makeAClone() throws IOException {
    Files.createSymbolicLink(dir.resolve("examples"), Path.of("examples").toAbsolutePath());
    String launcher =
        "#!/bin/sh\nexec '%s/bin/java' --add-opens=java.base/java.util=ALL-UNNAMED -Dlog4j2.configurationFile=log4j2.xml -cp '%s' io.saddlestream.cli.Main \"$@\"\n";
    Path script =
        Files.writeString(
            dir.resolve("saddlestream"),
            launcher.formatted(
                System.getProperty("java.home"), System.getProperty("java.class.path")));
    assertThat(script.toFile().setExecutable(true)).isTrue();
  }

  @AfterEach
  void endThem() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private Jvm start(String command) throws IOException {
    Path log = dir.resolve(started.size() + ".log");
    started.add(
        new ProcessBuilder("sh", "-c", "exec " + command)
            .directory(dir.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start());
    return new Jvm(started.get(started.size() - 1), log);
  }

  private String run(String block) throws Exception {
    var printed = new StringBuilder();
    for (String command : block.lines().toList()) {
      printed.append(start(command).success());
    }
    return printed.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "soft-sensor.md",
        "gap-filling.md",
        "choosing.md",
        "live-ct.md",
        "raw-ct.md",
        "volumes.md",
        "mri.md"
      })
  void aTaskPageRuns(String page) throws Exception {
    String printed = run(String.join("", Docs.blocks(page, "sh")));
    assertThat(printed).contains("wrote");
    Docs.blocks(page, "text").forEach(shown -> assertThat(printed).contains(shown));
  }

  @Test
  void theReadmeRunsAndThePythonClientGetsItsAnswer() throws Exception {
    List<String> blocks = Docs.blocks("../README.md", "sh");
    assertThat(run(blocks.get(0)))
        .contains("predicted 3024 of 3024", "predicted 432 of 432", "77 gaps");

    String port = Integer.toString(Ports.free(0, "a test"));
    List<String> commands =
        blocks.get(1).replace("9092", port).replace("--serve", "--serve=0").lines().toList();
    run(commands.get(0));
    Path config = dir.resolve("job.yaml");
    Files.writeString(
        config,
        Files.readString(config)
            .replace("9092", port)
            .replace("metrics:", "metrics:\n  port: " + Ports.free(0, "a test")));
    start(commands.get(1)).awaitOutput("/metrics");
    assertThat(run(commands.get(2))).contains("sent 3150 messages");
    start(commands.get(3)).awaitOutput("http://127.0.0.1");
    assertThat(run("./saddlestream tail --config job.yaml --from-start --count 9"))
        .contains("\"target\":\"impurity\"");

    String client = Files.readString(Path.of("examples/python/ask.py"));
    assertThat(Docs.blocks("soft-sensor.md", "python")).containsExactly(client);
    assumeTrue(
        start("/usr/bin/python3 -c 'import confluent_kafka'").process().waitFor() == 0,
        "there is no confluent-kafka");
    Files.writeString(dir.resolve("ask.py"), client.replace("9092", port));
    // By the formula that made the data, ref is 43.8.
    assertThat(run("/usr/bin/python3 ask.py")).containsPattern("'y': 2\\.\\d+, 'low': [12]\\.");
  }
}
