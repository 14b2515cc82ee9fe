package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code solve} writes and says of a table of sensors. */
class FilledTableTest {
  private static final LocalDateTime START = LocalDateTime.of(2024, 3, 1, 0, 0);

  @TempDir Path dir;
  private Run ran;

  private static double wave(int hour) {
    return 10 + 5 * Math.sin(hour / 9.0);
  }

  private List<String> solve(List<String> rows, String... flags) throws IOException {
    Files.write(dir.resolve("log.csv"), rows);
    var arguments =
        new ArrayList<>(
            List.of(
                "solve",
                dir + "/log.csv",
                "--as",
                "matrix",
                "--plot",
                "none",
                "--out",
                dir + "/filled.csv"));
    arguments.addAll(List.of(flags));
    ran = Run.of(arguments.toArray());
    assertThat(ran.status()).as(ran.err()).isZero();
    return Files.readAllLines(dir.resolve("filled.csv"));
  }

  private static List<String> table(IntStream hours, IntFunction<String> cells) {
    return Stream.concat(
            Stream.of("time,a,b"),
            hours.mapToObj(hour -> START.plusHours(hour) + "," + cells.apply(hour)))
        .toList();
  }

  private static String both(int hour) {
    return String.format(Locale.ROOT, "%.3f,%.3f", wave(hour), 2 * wave(hour + 1));
  }

  @Test
  void aGapAfterAbsentRowsIsFilledFromItsOwnTime() throws IOException {
    List<String> filled =
        solve(
            table(
                IntStream.range(0, 200).filter(hour -> hour < 80 || hour >= 110),
                hour -> hour == 110 ? "," : both(hour)));
    assertThat(filled).hasSize(171);
    assertThat(Double.parseDouble(filled.get(81).split(",", -1)[1]))
        .isCloseTo(wave(110), within(0.3));
    assertThat(ran.out()).contains("for 2 gaps");
  }

  @ParameterizedTest
  @CsvSource({"0, 0.25", "0, 0.0001", "45352, 0.041666666666667"})
  void timesThatAreFractionsOfAnyUnitPlaceTheRowsToo(double first, double step) throws IOException {
    var rows = new ArrayList<>(List.of("time,a,b"));
    IntStream.range(0, 200)
        .map(i -> (110 + 37 * i) % 200)
        .filter(hour -> hour < 80 || hour >= 110)
        .forEach(
            hour ->
                rows.add(
                    String.format(
                        Locale.ROOT,
                        "%.10f,%s",
                        first + hour * step,
                        hour == 110 ? "," : both(hour))));
    String gap = rows.get(1).substring(0, rows.get(1).indexOf(',') + 1);
    String filled =
        solve(rows).stream().filter(row -> row.startsWith(gap)).findFirst().orElseThrow();
    assertThat(Double.parseDouble(filled.split(",", -1)[1])).isCloseTo(wave(110), within(0.3));
  }

  @Test
  void anIntervalPutsTheTableOnAnEvenGrid() throws IOException {
    List<String> filled =
        solve(
            table(IntStream.range(0, 100).filter(hour -> hour % 7 != 3), FilledTableTest::both),
            "--interval",
            "1h");
    assertThat(filled).hasSize(101);
    assertThat(filled.get(11)).startsWith("2024-03-01T10:00:00Z,");
    assertThat(Double.parseDouble(filled.get(11).split(",", -1)[1]))
        .isCloseTo(wave(10), within(0.1));
  }

  @Test
  void theHourThatRepeatsInAutumnKeepsItsOrder() throws IOException {
    var rows = new ArrayList<>(List.of("time,a,b"));
    for (int step = 0; step < 120; step++) {
      rows.add(
          START.plusMinutes(15L * (step < 60 ? step : step - 4))
              + ","
              + (step == 61 ? "," : both(step)));
    }
    assertThat(Double.parseDouble(solve(rows).get(62).split(",", -1)[1]))
        .isCloseTo(wave(61), within(0.05));
  }

  @Test
  void anEmptyColumnIsNotCountedAsFilled() throws IOException {
    solve(
        table(IntStream.range(0, 60), hour -> (hour == 30 ? "" : String.valueOf(wave(hour))) + ","),
        "--sensors",
        "a,b");
    assertThat(ran.out()).contains("for 1 gap");
  }

  @Test
  void theExamplesFailingThermometerIsNamedAndItsFillsHaveIntervals() throws IOException {
    List<String> filled =
        solve(
            Files.readAllLines(Path.of("examples/data/failing.csv")),
            "--intervals",
            "--events",
            dir + "/events.csv");
    assertThat(ran.out())
        .containsPattern("fault +roof reads [23][.\\d]* too high from 2024-03-13 .* to the end");
    assertThat(Files.readAllLines(dir.resolve("events.csv")))
        .hasSize(3)
        .last()
        .asString()
        .startsWith("roof,offset,2024-03-13");
    assertThat(filled.get(0)).contains("roof_low,roof_high");
  }

  @Test
  void onlyACorrectedTableLosesTheOffset() throws IOException {
    List<String> read = Files.readAllLines(Path.of("examples/data/failing.csv"));
    int roof = List.of(read.get(0).split(",", -1)).indexOf("roof");
    ToDoubleFunction<List<String>> last =
        lines -> Double.parseDouble(lines.get(lines.size() - 1).split(",", -1)[roof]);
    assertThat(last.applyAsDouble(solve(read, "--smoothed")))
        .isCloseTo(last.applyAsDouble(read), within(0.3));
    assertThat(last.applyAsDouble(solve(read, "--corrected")))
        .isCloseTo(last.applyAsDouble(read) - 3, within(0.5));
  }
}
