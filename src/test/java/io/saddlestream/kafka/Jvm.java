package io.saddlestream.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** A Java process whose output goes to a file. Closing it is a SIGKILL. */
record Jvm(Process process, Path log) implements AutoCloseable {
  static Jvm start(Path log, Map<String, String> environment, List<?> arguments)
      throws IOException {
    var command = new ArrayList<String>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    arguments.forEach(argument -> command.add(argument.toString()));
    var builder =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile());
    builder.directory(log.getParent().toFile()).environment().putAll(environment);
    return new Jvm(builder.start(), log);
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  Jvm awaitOutput(String text) throws IOException {
    await().atMost(Client.PATIENCE).until(() -> !process.isAlive() || output().contains(text));
    assertThat(output()).contains(text);
    return this;
  }

  /** Waits for it to end well, and returns what it printed. */
  String success() throws IOException, InterruptedException {
    assertThat(process.waitFor(Client.PATIENCE.toSeconds(), TimeUnit.SECONDS)).isTrue();
    assertThat(process.exitValue()).as(output()).isZero();
    return output();
  }

  @Override
  public void close() {
    // onExit goes by the id, which another process may have got since this one ended.
    if (process.isAlive()) {
      process.destroyForcibly().onExit().join();
    }
  }
}
