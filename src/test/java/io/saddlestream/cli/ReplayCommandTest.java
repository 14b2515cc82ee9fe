package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.format.Reject;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.job.Replay;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
  @TempDir Path dir;
  private Path config;

  @BeforeEach
  void configure() throws IOException {
    config = write("job.yaml", "feeds: [{shape: [2], regularizer: l2, window: {rows: 2}}]");
  }

  @Test
  void readsFilesInOrderClosesOpenWindowsAndReportsRejects() throws IOException {
    Path first =
        write(
            "first.jsonl",
            """
            {"feed":"a","time":70,"x":[1,0],"y":1}
            {"feed":"b","x":[1,0],"y":1}
            {"feed":"a","x":[1,0,0],"y":1}
            """);
    Path second =
        write(
            "a.jsonl",
            """
            {"x":[0,1],"y":2}
            {"time":90,"x":[1,1],"y":3}
            """);
    Run run = Run.of("replay", "--config", config, first, second);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.json())
        .extracting(
            json -> json.get("feed").asText(),
            json -> json.get("time").asInt(),
            json -> json.at("/health/rows").asInt())
        .containsExactlyInAnyOrder(tuple("a", 70, 2), tuple("a", 90, 3), tuple("b", 70, 1));
    assertThat(run.err()).hasLineCount(1).contains("\"reason\"", "first.jsonl", "\"line\":3");
  }

  @Test
  void aMissingFileOrABadFlinkOptionIsOneLine() throws IOException {
    Run missing = Run.of("replay", "--config", config, dir.resolve("none.csv"));
    assertThat(missing.status()).isEqualTo(2);
    assertThat(missing.err()).hasLineCount(1).contains("none.csv", "no such file");

    Path odd = write("odd.yaml", Files.readString(config) + "\nflink: {parallelism.default: x}");
    Run refused = Run.of("replay", "--config", odd, write("empty.jsonl", ""));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).hasLineCount(1).contains("parallelism.default");
  }

  @Test
  void aSolverThatRunsOutOfMemoryFailsTheReplay() throws IOException {
    Settings settings = SettingsReader.read(config);
    var output =
        new Replay.Output() {
          @Override
          public void estimate(Estimate estimate) {
            throw new AssertionError(estimate);
          }

          @Override
          public void reject(Reject reject) {
            throw new AssertionError(reject);
          }
        };
    var replay =
        new Replay(
            settings.files(new ReadOptions(), true, note -> {}),
            List.of(write("a.csv", "a,b,y\n1,0,1\n0,1,2\n1,1,3\n").toString()),
            output);
    assertThatThrownBy(
            () ->
                replay.run(
                    settings,
                    (model, state) -> {
                      throw new OutOfMemoryError();
                    }))
        .isInstanceOf(IOException.class)
        .hasMessageContaining("failed on 2 windows");
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }
}
