package io.saddlestream.bench;

import io.saddlestream.linalg.Vectorization;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.flink.util.FileUtils;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs the benchmarks and prints their table. */
@Command(
    name = "saddlestream bench",
    description = "Times Saddlestream beside its peers. Run it on a quiet machine.",
    footer = "%nExample: saddlestream bench window dense")
public final class Suite implements Callable<Integer> {
  private static final List<Benchmark> ALL =
      List.of(
          new WindowBenchmark(),
          new FewColumnsBenchmark(),
          new UnratedBenchmark(),
          new ValidationBenchmark(),
          new PredictionBenchmark(),
          new KernelBenchmark(),
          new DenseBenchmark(),
          new NuclearBenchmark(),
          new NetworkBenchmark(),
          new LibrariesBenchmark(),
          new DenoisingBenchmark(),
          new ProjectionBenchmark(),
          new FftBenchmark(),
          new LiveScanBenchmark(),
          new CoilBenchmark(),
          new TableBenchmark(),
          new SliceBenchmark(),
          new StartBenchmark(),
          new ThreadsBenchmark(),
          new WarmStartBenchmark(),
          new PipelineBenchmark(),
          new EncodingBenchmark(),
          new LatencyBenchmark(),
          new IsolationBenchmark(),
          new ParallelismBenchmark(),
          new ScaleBenchmark());

  @Parameters(paramLabel = "NAME", description = "Benchmarks to run, all by default; see --list.")
  private List<String> names = List.of();

  @Option(names = "--text", paramLabel = "FILE", description = "LIBSVM rows for 'validation'.")
  private Optional<Path> text = Optional.empty();

  @Option(names = "--image", paramLabel = "FILE", description = "A PNG or PGM for 'denoising'.")
  private Optional<Path> image = Optional.empty();

  @Option(names = "--list", description = "Print the benchmarks' names.")
  private boolean list;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    System.exit(new CommandLine(new Suite()).execute(args));
  }

  @Override
  public Integer call() throws Exception {
    var out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    List<String> known = ALL.stream().map(Benchmark::name).toList();
    if (list || !known.containsAll(names)) {
      (list ? out : System.err).println("The benchmarks are " + String.join(", ", known) + ".");
      return list ? 0 : 2;
    }
    out.printf(
        "Java %s, %d processors, %s%n%n",
        Runtime.version(), Runtime.getRuntime().availableProcessors(), Vectorization.description());
    out.println("| Work | Saddlestream | Against | It | Ratio | Target |");
    out.println("|---|---|---|---|---|---|");
    int status = 0;
    for (Benchmark benchmark : ALL) {
      if (names.isEmpty() || names.contains(benchmark.name())) {
        Path dir = Files.createTempDirectory("saddlestream-bench");
        try {
          benchmark.run(new Bench(dir, text, image)).forEach(row -> out.println(row.markdown()));
        } catch (IOException e) {
          System.err.println(benchmark.name() + " failed: " + e.getMessage());
          status = 1;
        } finally {
          FileUtils.deleteDirectory(dir.toFile());
        }
      }
    }
    return status;
  }
}
