package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * A plant's files, from what is saved to what {@code solve}, {@code init} and {@code replay} make
 * of it.
 */
class PlantFilesTest {
  private static final String SENSOR = "examples/data/sensor.csv";

  @TempDir Path dir;

  /** A slash parts the lines. */
  private Path file(String name, String lines) throws IOException {
    return Files.writeString(dir.resolve(name), lines.replace(" / ", "\n") + "\n");
  }

  private static Run solve(Object... arguments) {
    return Run.of(
        Stream.concat(Stream.of("solve", "--plot", "none"), Stream.of(arguments)).toArray());
  }

  private List<String> filled(Path table, String... flags) throws IOException {
    Path out = dir.resolve("filled.csv");
    Run run = solve(Stream.concat(Stream.of(table, "--out", out), Stream.of(flags)).toArray());
    assertThat(run.status()).as(run.err()).isIn(Exit.OK, Exit.REJECTS);
    return Files.readAllLines(out);
  }

  private static double cell(String line, int column) {
    return Double.parseDouble(line.split(",", -1)[column]);
  }

  private Path configured(Object... arguments) throws IOException {
    return Files.writeString(
        dir.resolve("job.yaml"),
        Run.of(Stream.concat(Stream.of("init"), Stream.of(arguments)).toArray()).out());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"-200", "-7999", "-9999.9", "-99.9", "6999", "9999", "-32768", "65535", "-127"})
  void aLoggersCodeIsNoReadingAndThatIsSaid(String code) throws Exception {
    Path log = file("log.csv", "raw,ref / 1,2 / 2,4 / 3," + code + " / 4,8 / 5,10");
    Run run = solve(log, "--out", "-");
    assertThat(run.w()[0]).isCloseTo(2, within(1e-3));
    assertThat(run.json().get(0).get("intercept").asDouble()).isCloseTo(0, within(1e-3));
    assertThat(run.err()).contains("'" + code + "' in column 'ref'");
    assertThat(
            solve(log, "--out", "-", "--missing", "none").json().get(0).at("/health/rows").asInt())
        .isEqualTo(5);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "raw,ref,remarks / 1,2,ok / 2,4, / 3,6,cleaned 2 times / 5,10,",
        "raw,ref / mV,ppm / 1,2 / 2,4 / 3,6 / 5,10",
        "raw,ref / barg,wt% / 1,2 / 2,4 / 3,6 / 5,10",
        "raw,ref / 1,2 / I/O Timeout,1 / 2,4 / <0.6,1 / 3,6 / I/O Timeout,7 / 5,10 / <0.6,9",
        "TOA5,Mast,CR300,7,OS,CPU:a.CR300,1,Table / TIMESTAMP,RECORD,raw,ref / TS,RN,mV,ppm / ,,Smp,Avg / 2024-05-01 00:00:00,0,1,2"
            + " / 2024-05-01 01:00:00,1,3,6 / 2024-05-01 02:00:00,2,2,4 / 2024-05-01 03:00:00,3,5,10",
        "Plot Title: 7 / #,\"Date Time, GMT-04:00\",raw,ref,End Of File (LGR S/N: 7) / 1,05/13/24 01:00:00 PM,1,2, / 2,05/13/24 02:00:00 PM,3,6,"
            + " / 3,05/13/24 03:00:00 PM,2,4, / 4,05/13/24 04:00:00 PM,5,10, / 5,05/13/24 04:10:00 PM,,,Logged",
        "LabVIEW Measurement, / Writer_Version,2 / ***End_of_Header***, / Channels,2,, / Samples,4,4, / ***End_of_Header***,,,"
            + " / X_Value,raw,ref,Comment / 0.0,1,2 / 0.1,3,6 / 0.2,2,4,knocked / 0.3,5,10",
        "{\"ref\":\"2\",\"raw\":1} / {\"raw\":3,\"ref\":6} / {\"RAW\":2,\"ref\":4} / {\"raw\":5,\"ref\":10}"
      })
  void whatIsNoReadingIsLeftOut(String lines) throws Exception {
    Run run = solve(file("log.txt", lines), "--out", "-");
    JsonNode estimate = run.json().get(0);
    assertThat(estimate.get("names") + " " + estimate.get("target")).isEqualTo("[\"raw\"] \"ref\"");
    assertThat(estimate.at("/health/rows").asInt()).isEqualTo(4);
    assertThat(run.w()[0]).isCloseTo(2, within(1e-3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "raw,ref / 1,5,3,0 / 2,4 / 2,5,5 / 3,5,7,0 / 4,8",
        "day,raw,ref / 2024-01-01,1,5,3,1 / 2024-01-02,2,5,5,1"
      })
  void unquotedDecimalCommasAreRefused(String lines) throws Exception {
    Run run = solve(file("log.csv", lines), "--out", "-");
    assertThat(run.status()).isEqualTo(Exit.USAGE);
    assertThat(run.err()).contains("line 2", "decimal comma");
  }

  @Test
  void aNameThatIsAskedForShowsWhichLineIsTheHeader() throws Exception {
    Path log = file("log.csv", "ref,raw / furlongs,ticks / 2,1 / 4,2 / 6,3 / 10,5");
    assertThat(solve(log, "--config", configured(log, "--target", "ref"), "--out", "-").w()[0])
        .isCloseTo(2, within(1e-3));
  }

  @Test
  void codesInTheLastColumnDoNotTurnADatedTableIntoAMatrix() throws Exception {
    Path log =
        file(
            "log.csv",
            "day,raw,nox / 2024-01-01,1,2 / 2024-01-02,2,-200 / 2024-01-03,3,6 / 2024-01-04,4,-200 / 2024-01-05,5,10 / 2024-01-06,6,12");
    assertThat(solve(log, "--out", "-").w()).containsExactly(new double[] {2}, within(1e-3));
  }

  @Test
  void aColumnThatWouldCostMostRowsIsLeftOut() throws Exception {
    assertThat(
            solve(file("log.csv", "a,b,y / 1,,2 / 2,1,4 / 3,,6 / 4,,8 / 5,3,9"), "--out", "-")
                .err())
        .contains("column 'b' has no value in 60 %", "is left out");
  }

  @Test
  void rawCountsGetAWarningAndLineIntegralsNone() throws Exception {
    assertThat(
            Run.of("init", file("a.csv", "900,310,205,890 / 905,200,320,900"), "--angles=0:180")
                .err())
        .contains("raw counts");
    assertThat(Run.of("init", file("b.csv", "0,31,20,0 / 0,20,32,0"), "--angles=0:180").err())
        .doesNotContain("raw counts");
  }

  @Test
  void gapsAreFilledInEachSensorsUnitAndAllElseStays() throws Exception {
    List<String> lines =
        filled(
            file(
                "log.csv",
                "time,degC,Pa,note / 2024-01-01,10.0,100000, / 2024-01-02,11,,=wet / 2024-01-03,,100200, / 2024-01-04,13,100300, / Total,34,300500,"),
            "--mark");
    assertThat(lines)
        .hasSize(5)
        .startsWith("time,degC,Pa,note,degC filled,Pa filled", "2024-01-01,10.0,100000,,0,0");
    assertThat(lines.get(2)).startsWith("2024-01-02,11,").endsWith(",'=wet,0,1");
    assertThat(cell(lines.get(2), 2)).isCloseTo(100_100, within(50.0));
    assertThat(cell(lines.get(3), 1)).isCloseTo(12, within(0.5));
  }

  @Test
  void aLongTableComesBackWide() throws Exception {
    List<String> lines =
        filled(
            file(
                "log.csv",
                "Tag;Timestamp;Value;Quality / T1;2024-01-01 00:00;20,5;Good / P1;2024-01-01 00:00;1000;Good"
                    + " / t1;2024-01-01 01:00;21,5;Good / P1;2024-01-01 01:00;0;Bad / T1;2024-01-01 02:00;22,5;Good / P1;2024-01-01 02:00;1002;Good"));
    assertThat(lines).hasSize(4).startsWith("Timestamp;T1;P1", "2024-01-01 00:00;20,5;1000");
    assertThat(lines.get(2)).matches("2024-01-01 01:00;21,5;100[01](,\\d+)?");
  }

  @Test
  void anOutageAndEmptyRowsFollowTheDay() throws Exception {
    IntToDoubleFunction day = hour -> 5 * Math.sin(Math.PI * hour / 12);
    var text = new StringBuilder("time,a,b");
    for (int hour = 0; hour < 200; hour++) {
      boolean silent = hour == 0 || hour == 30;
      text.append(" / ")
          .append(Instant.ofEpochSecond(3600L * hour))
          .append(',')
          .append(silent ? "" : 10 + day.applyAsDouble(hour))
          .append(',')
          .append(silent || Math.abs(hour - 102) < 6 ? "" : 1e5 - 40 * day.applyAsDouble(hour));
    }
    Path log = file("log.csv", text.toString());
    List<String> lines = filled(log);
    assertThat(lines).hasSize(201).noneMatch(line -> line.endsWith(",") || line.contains(",,"));
    assertThat(cell(lines.get(1 + 102), 2)).isCloseTo(1e5 - 200, within(20.0));
    assertThat(cell(lines.get(1 + 30), 1)).isCloseTo(15, within(0.15));
    assertThat(filled(log, "--config", configured(log).toString())).isEqualTo(lines);
  }

  @Test
  void aSavedEstimateFindsItsColumnsByNameAndItsIntervalsHold() throws Exception {
    Path model = dir.resolve("model.json");
    Path out = dir.resolve("predicted.csv");
    Path plot = dir.resolve("weights.png");
    Run fit = solve(SENSOR, "--target", "ref", "--predictions", out, "--out", model, "--out", plot);
    assertThat(fit.status()).isEqualTo(Exit.OK);
    assertThat(fit.out()).containsPattern("raw +0\\.20\\d* +0\\.00\\d+");
    assertThat(Files.readAllLines(out))
        .zipSatisfy(
            Files.readAllLines(Path.of(SENSOR)),
            (line, given) -> assertThat(line).startsWith(given + ",").doesNotEndWith(","));
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isGreaterThan(600);

    var random = new Random(1);
    var later = new StringBuilder("Humidity,other,ref,temp,raw");
    for (int row = 0; row < 600; row++) {
      double[] x = {
        520 + 50 * random.nextGaussian(),
        11 + 4 * random.nextGaussian(),
        65 + 10 * random.nextGaussian()
      };
      double ref = 0.2 * x[0] - 0.8 * x[1] + 0.15 * x[2] - 60 + random.nextGaussian();
      later.append(" / %s,7,%s,%s,%s".formatted(x[2], ref, row == 599 ? "" : x[1], x[0]));
    }
    Run run = solve(file("later.csv", later.toString()), "--apply", model, "--predictions", out);
    assertThat(run.out())
        .contains("600 of 600")
        .containsPattern("error +(0\\.9|1\\.0).*; (8[7-9]|9[0-3]) % are inside");
    List<String> lines = Files.readAllLines(out);
    assertThat(cell(lines.get(600), 7) - cell(lines.get(600), 6))
        .isGreaterThan(2 * (cell(lines.get(599), 7) - cell(lines.get(599), 6)));

    Run lacking =
        solve(
            file("short.csv", "raw,tmp,humidity / 1,2,3"), "--apply", model, "--predictions", out);
    assertThat(lacking.status()).isEqualTo(Exit.USAGE);
    assertThat(lacking.err()).contains("no column 'temp'", "'tmp'");
    assertThat(solve(SENSOR, "--apply", SENSOR, "--predictions", out).err())
        .contains("does not end in a regression's estimate");
  }

  @Test
  void whatInitWasToldOrFoundServesAShortFileAndALaboratorys() throws Exception {
    Path config =
        configured(
            file(
                "sample.csv",
                "when;ref;raw;spare / 30/01/2024;2,5;1;7 / 31/01/2024;4,5;2;1 / 01/02/2024;-200;3;4 / 02/02/2024;8,5;4;2 / 03/02/2024;10,5;5;9"),
            "--target",
            "ref",
            "--ignore",
            "spare",
            "--time-zone",
            "+02:00",
            "--set",
            "window={rows: 4}");
    assertThat(config).content().contains("host: 127.0.0.1");
    Path plant =
        file(
            "plant.csv",
            "when;raw;ref / 01/03/2024;1;-200 / 02/03/2024;2;4,5 / 03/03/2024;4;8,5 / 04/03/2024;7;14,5");
    Path lab = file("lab.csv", "when;ref / 01/03/2024;2,5");
    Run run = Run.of("replay", "--config", config, "--feed", "unit", plant, lab);
    assertThat(run.status()).as(run.err()).isEqualTo(Exit.OK);
    assertThat(run.w()[0]).isCloseTo(2, within(0.01));
    assertThat(run.json())
        .singleElement()
        .satisfies(
            estimate -> {
              assertThat(estimate.at("/health/rows").asInt()).isEqualTo(4);
              assertThat(estimate.get("time").asLong())
                  .isEqualTo(Instant.parse("2024-03-03T22:00:00Z").toEpochMilli());
            });
    assertThat(solve(plant, "--config", config, "--out", "-").w()[0]).isCloseTo(2, within(0.01));
  }
}
