package io.saddlestream.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The README's commands, whose files are so small that their time is all start-up. */
final class StartBenchmark implements Benchmark {
  @Override
  public String name() {
    return "start";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    Path data = Command.launcher().resolveSibling("examples/data");
    Path plant = data.resolve("plant.csv");
    Path laboratory = data.resolve("lab.csv");
    var rows = new ArrayList<Row>();
    rows.add(row("--version", bench, "--version"));
    rows.add(
        row(
            "solve of the weather",
            bench,
            "solve",
            data.resolve("weather.csv"),
            "--out",
            "filled.csv"));
    rows.add(
        row(
            "solve of the plant",
            bench,
            "solve",
            plant,
            laboratory,
            "--target",
            "impurity",
            "--out",
            "model.json"));
    rows.add(
        row(
            "solve --apply",
            bench,
            "solve",
            data.resolve("plant-later.csv"),
            "--apply",
            "model.json"));
    rows.add(row("init", bench, "init", plant, laboratory, "--target", "impurity"));
    Files.copy(bench.dir().resolve("stdout"), bench.dir().resolve("job.yaml"));
    rows.add(
        row("replay of the plant", bench, "replay", "--config", "job.yaml", plant, laboratory));
    return rows;
  }

  private static Row row(String work, Bench bench, Object... arguments)
      throws IOException, InterruptedException {
    double ours = Command.seconds(bench, "", arguments);
    double plain = Command.seconds(bench, "-XX:SharedArchiveFile=", arguments);
    return Row.faster(
        "From the shell: " + work,
        ours,
        "the same without its archive of classes",
        plain,
        Double.NaN);
  }
}
