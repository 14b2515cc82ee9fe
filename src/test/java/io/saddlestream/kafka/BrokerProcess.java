package io.saddlestream.kafka;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The embedded broker in a process of its own, so that a test can kill it. */
final class BrokerProcess {
  private BrokerProcess() {}

  static Jvm start(Path dir, int port) throws IOException {
    return Jvm.start(
        Files.createTempFile(dir, "broker", ".log"),
        Map.of(),
        List.of(
            "-Xmx384m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            BrokerProcess.class.getName(),
            dir.resolve("broker"),
            port));
  }

  public static void main(String[] arguments) throws Exception {
    EmbeddedBroker.start(Path.of(arguments[0]), Integer.parseInt(arguments[1]));
    System.out.println("started");
    // The end of the input is the test's, however that came.
    System.in.readAllBytes();
    Runtime.getRuntime().halt(0);
  }
}
