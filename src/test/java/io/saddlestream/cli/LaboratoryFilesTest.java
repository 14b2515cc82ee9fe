package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.MadeUpPlant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plant's file and its laboratory's, through solve, init and replay. */
class LaboratoryFilesTest {
  private static final int ROWS = 900;
  private static final MadeUpPlant PLANT = MadeUpPlant.late(1, ROWS, 3);

  @TempDir Path dir;

  private static String time(int row, int seconds) {
    return Instant.parse("2024-03-01T00:00:00Z").plusSeconds(60L * row + seconds).toString();
  }

  private static String columns(int row) {
    return Arrays.stream(PLANT.x()[row]).mapToObj(String::valueOf).collect(Collectors.joining(","));
  }

  private Path file(String name, String header, IntStream rows, IntFunction<String> line)
      throws IOException {
    return Files.write(
        dir.resolve(name), Stream.concat(Stream.of(header), rows.mapToObj(line)).toList());
  }

  private Path plant() throws IOException {
    return file(
        "plant.csv", "time,a,b,c", IntStream.range(0, ROWS), t -> time(t, 0) + "," + columns(t));
  }

  /** The newest sample first, each stamped up to 20 s from its row. */
  private Path laboratory() throws IOException {
    return file(
        "lab.csv",
        "time,sample,nox,co",
        IntStream.iterate(ROWS - 5, t -> t >= 0, t -> t - 5),
        t -> time(t, t % 41 - 20) + ",S-" + t + "," + PLANT.y()[t] + "," + 3 * PLANT.x()[t][2]);
  }

  private static Run ok(Object... arguments) {
    Run run = Run.of(arguments);
    assertThat(run.status()).as(run.err()).isZero();
    return run;
  }

  private static List<String> column(Path table, String name) throws IOException {
    List<String> lines = Files.readAllLines(table);
    int column = List.of(lines.get(0).split(",")).indexOf(name);
    return lines.stream().skip(1).map(line -> line.split(",", -1)[column]).toList();
  }

  private static double error(List<String> predicted, IntToDoubleFunction truth) {
    assertThat(predicted).hasSize(ROWS);
    return Math.sqrt(
        IntStream.range(ROWS / 2, ROWS)
            .mapToDouble(
                t -> Math.pow(Double.parseDouble(predicted.get(t)) - truth.applyAsDouble(t), 2))
            .average()
            .orElseThrow());
  }

  @Test
  void twoTargetsAreJoinedByTimeSavedAndApplied() throws Exception {
    Path model = dir.resolve("model.json");
    Path out = dir.resolve("out.csv");
    Run run =
        ok(
            "solve",
            plant(),
            laboratory(),
            "--target",
            "nox,co",
            "--out",
            model,
            "--out",
            dir.resolve("w.csv"),
            "--plot",
            "none");
    assertThat(run.out())
        .containsPattern("a +1\\.\\d+ +12min +bends")
        .containsPattern("predicts  nox to ±0\\.[12]")
        .contains("w-co.csv");
    ok("solve", plant(), "--apply", model, "--predictions", out);
    assertThat(error(column(out, "nox_predicted"), t -> PLANT.y()[t])).isLessThan(0.15);
    assertThat(error(column(out, "co_predicted"), t -> 3 * PLANT.x()[t][2])).isLessThan(0.01);
    assertThat(column(out, "co_status")).containsOnly("ok");
  }

  @Test
  void aBackTestIsOneCommand() throws Exception {
    Path config = dir.resolve("job.yaml");
    Path out = dir.resolve("out.csv");
    ok("init", laboratory(), plant(), "--target", "nox,co", "--out", config);
    Run run =
        ok(
            "replay",
            "--config",
            config,
            "--lab-delay",
            "10min",
            "--predictions",
            out,
            plant(),
            laboratory());
    List<String> targets = column(out, "target");
    List<String> predicted = column(out, "predicted");
    assertThat(column(out, "feed")).containsOnly("plant");
    assertThat(
            error(
                IntStream.range(0, 2 * ROWS)
                    .filter(i -> targets.get(i).equals("nox"))
                    .mapToObj(predicted::get)
                    .toList(),
                t -> PLANT.y()[t]))
        // The best linear fit on the true delays, made in hindsight, has 0.32.
        .isLessThan(0.3);
    assertThat(run.err())
        .containsSubsequence(
            "values of nox", "the soft sensor", "the last laboratory value", "values of co");
  }

  @Test
  void aDriftedTargetIsOutsideTheSavedInterval() throws Exception {
    Path model = dir.resolve("model.json");
    ok("solve", plant(), laboratory(), "--target", "nox", "--out", model, "--plot", "none");
    Path later =
        file(
            "later.csv",
            "time,a,b,c,nox",
            IntStream.range(0, ROWS),
            t -> time(t, 0) + "," + columns(t) + "," + (PLANT.y()[t] + 5));
    assertThat(ok("solve", later, "--apply", model, "--predictions", dir.resolve("out.csv")).out())
        .containsPattern("bias of -[45].*; 0 % are inside");
  }

  @Test
  void aGradeIsUsedAndASparseColumnIsNotAndTheFlagsAreRemembered() throws Exception {
    IntToDoubleFunction y = t -> PLANT.x()[t][0] + (t / 50 % 2 == 0 ? 0 : 7);
    Path log =
        file(
            "log.csv",
            "grade,a,b,c,rare,y",
            IntStream.range(0, ROWS),
            t ->
                (t / 50 % 2 == 0 ? "lean," : "rich,")
                    + columns(t)
                    + ","
                    + (t % 10 == 0 ? t : "")
                    + ","
                    + (t % 9 == 0 ? "lost" : y.applyAsDouble(t)));
    Path model = dir.resolve("model.json");
    Path out = dir.resolve("out.csv");
    Run run = ok("solve", log, "--missing", "lost", "--out", model, "--plot", "none");
    assertThat(run.err())
        .contains("'rare' has no value in 90 %", "'grade' is a category of 2 levels");
    assertThat(run.out()).contains("800 readings");
    ok("solve", log, "--apply", model, "--predictions", out);
    assertThat(error(column(out, "predicted"), y)).isLessThan(0.01);
  }

  @Test
  void filesOfOtherPeriodsAreRefusedWithTheCause() throws Exception {
    Run run =
        Run.of(
            "solve",
            plant(),
            file("lab.csv", "time,nox", IntStream.range(0, 20), t -> time(5000 + t, 0) + "," + t),
            "--plot",
            "none",
            "--out",
            "-");
    assertThat(run.status()).isNotZero();
    assertThat(run.err()).contains("no value is near the time of any row");
  }
}
