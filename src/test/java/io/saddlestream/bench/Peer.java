package io.saddlestream.bench;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Runs a script of src/bench/peers on one thread, with the same problem that we solved. */
final class Peer {
  private final Path dir;
  private int threads = 1;

  Peer(Bench bench) {
    dir = bench.dir();
  }

  /** For a comparison with a command, which takes all processors too. */
  Peer onAllProcessors() {
    threads = Runtime.getRuntime().availableProcessors();
    return this;
  }

  /** Leaves numbers for the script under this name. */
  Peer with(String name, double[] values) throws IOException {
    var bytes = new byte[Double.BYTES * values.length];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().put(values);
    Files.write(dir.resolve(name), bytes);
    return this;
  }

  /** What the script prints; empty if no Python has the module. $PYTHON is tried first. */
  Optional<double[]> python(String module, String script, Object... args)
      throws IOException, InterruptedException {
    // A distribution's packages serve only its own Python, which need not be first on the path.
    for (String python :
        List.of(System.getenv().getOrDefault("PYTHON", "python3"), "/usr/bin/python3")) {
      if (succeeds(python, "-c", "import " + module)) {
        return Optional.of(run(python, script, args));
      }
    }
    return Optional.empty();
  }

  /** Likewise a script that runs a program; empty if that is missing. */
  Optional<double[]> pythonWith(String program, String script, Object... args)
      throws IOException, InterruptedException {
    return succeeds(program, "version") ? python("numpy", script, args) : Optional.empty();
  }

  /** What the script prints; empty if R or the package is missing. */
  Optional<double[]> r(String library, String script, Object... args)
      throws IOException, InterruptedException {
    return succeeds("Rscript", "-e", "library(" + library + ")")
        ? Optional.of(run("Rscript", script, args))
        : Optional.empty();
  }

  private boolean succeeds(String... command) throws InterruptedException {
    try {
      return start(List.of(command)).waitFor() == 0;
    } catch (IOException missing) {
      return false;
    }
  }

  private double[] run(String interpreter, String script, Object[] args)
      throws IOException, InterruptedException {
    var command =
        new ArrayList<>(
            List.of(interpreter, Path.of(System.getProperty("bench.peers"), script).toString()));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    if (start(command).waitFor() != 0) {
      throw new IOException(script + ": " + Files.readString(dir.resolve("stderr")));
    }
    return Pattern.compile("\\s+")
        .splitAsStream(Files.readString(dir.resolve("stdout")).strip())
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  private Process start(List<String> command) throws IOException {
    var builder =
        new ProcessBuilder(command)
            .directory(dir.toFile())
            .redirectOutput(dir.resolve("stdout").toFile())
            .redirectError(dir.resolve("stderr").toFile());
    Map<String, String> environment = builder.environment();
    // Left alone, OpenBLAS picks its best kernel for this processor.
    environment.keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    environment.putAll(
        Map.of(
            "OPENBLAS_NUM_THREADS",
            "" + threads,
            "OMP_NUM_THREADS",
            "" + threads,
            "PYTHONDONTWRITEBYTECODE",
            "1"));
    // Or glibc would hand each large temporary back to the kernel, and the peer pay page faults.
    environment.put("MALLOC_MMAP_THRESHOLD_", Integer.toString(32 << 20));
    environment.put("MALLOC_TRIM_THRESHOLD_", Integer.toString(1 << 30));
    return builder.start();
  }
}
