package io.saddlestream.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.stream.Stream;

/** The launcher, run from the start of its JVM to its end, as from a shell. */
final class Command {
  private static final int RUNS = 3;

  private Command() {}

  static Path launcher() {
    return Path.of(System.getProperty("bench.launcher"));
  }

  /**
   * The median seconds, or of one run if that is long.
   *
   * @param javaOptions such as a limit on the heap
   */
  static double seconds(Bench bench, String javaOptions, Object... arguments)
      throws IOException, InterruptedException {
    var builder =
        new ProcessBuilder(
                Stream.concat(Stream.of(launcher()), Stream.of(arguments))
                    .map(String::valueOf)
                    .toList())
            .directory(bench.dir().toFile())
            .redirectOutput(bench.dir().resolve("stdout").toFile())
            .redirectError(bench.dir().resolve("stderr").toFile());
    builder.environment().put("JAVA_OPTS", javaOptions);
    var times = new ArrayList<Double>();
    while (times.size() < RUNS && (times.isEmpty() || times.get(0) < 15)) {
      long start = System.nanoTime();
      if (builder.start().waitFor() != 0) {
        throw new IOException(Files.readString(bench.dir().resolve("stderr")));
      }
      times.add((System.nanoTime() - start) / 1e9);
    }
    return Timing.median(times);
  }
}
