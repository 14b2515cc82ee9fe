package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.assertj.core.data.Offset.offset;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code solve} and {@code init}, from a file to what they print and write. */
class SolveCommandTest {
  @TempDir Path dir;

  @Test
  void oneNameForTwoOutputsIsRefused() {
    Path both = dir.resolve("both.csv");
    Run run =
        Run.of(
            "solve",
            "examples/data/sensor.csv",
            "--out",
            both,
            "--predictions",
            dir.resolve("./both.csv"),
            "--plot",
            "none");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("two outputs");
    assertThat(both).doesNotExist();
  }

  private final SplittableRandom random = new SplittableRandom(1);

  private Path file(String name, String header, int count, IntFunction<String> row)
      throws IOException {
    return Files.writeString(dir.resolve(name), header + join(count, "\n", row) + "\n");
  }

  private static String join(int count, String delimiter, IntFunction<String> item) {
    return IntStream.range(0, count).mapToObj(item).collect(Collectors.joining(delimiter));
  }

  /** price = 50 + 0.002 area − 3000 slope, with columns whose units differ a millionfold. */
  private Path houses(String header) throws IOException {
    return file(
        "houses.csv",
        header,
        120,
        i -> {
          double area = 1000 * random.nextGaussian();
          double slope = random.nextGaussian() / 1000;
          double price = 50 + 0.002 * area - 3000 * slope + 0.05 * random.nextGaussian();
          return area + "," + random.nextGaussian() + "," + slope + "," + price;
        });
  }

  /** Views of a disc of radius 5 and density 1, at (4, 3) from an axis that falls on bin 14. */
  private Path sinogram() throws IOException {
    return file(
        "scan.csv",
        "",
        30,
        view -> {
          double a = Math.toRadians(6 * view);
          double middle = 14 + 4 * Math.cos(a) + 3 * Math.sin(a);
          return join(
              32, ",", bin -> "" + 2 * Math.sqrt(Math.max(0, 25 - Math.pow(bin - middle, 2))));
        });
  }

  private static Run solveToStdout(Object... arguments) {
    return Run.of(
        Stream.concat(Stream.of("solve", "--out", "-", "--plot", "none"), Stream.of(arguments))
            .toArray());
  }

  @Test
  void aTableNeedsNoFlagsAndItsWeightsKeepTheirUnits() throws Exception {
    Path csv = dir.resolve("w.csv");
    Path plot = dir.resolve("path.png");
    Run run = Run.of("solve", houses("area,=cmd(),slope,price\n"), "--out", csv, "--plot", plot);

    assertThat(run.status()).isEqualTo(Exit.OK);
    assertThat(run.err()).contains("y is the last, column 'price'", "regularizer: l1", "spread");
    assertThat(run.out()).containsPattern("(?s)health +ok.*slope +-(29|30)\\d\\d.*area +0\\.00");
    List<String[]> rows = Files.readAllLines(csv).stream().map(row -> row.split(",", -1)).toList();
    assertThat(rows.stream().map(row -> row[0]))
        .containsExactly("name", "(intercept)", "area", "'=cmd()", "slope");
    assertThat(Double.parseDouble(rows.get(1)[1])).isCloseTo(50, withinPercentage(1));
    assertThat(Double.parseDouble(rows.get(2)[1])).isCloseTo(0.002, withinPercentage(3));
    assertThat(ImageIO.read(plot.toFile()).getWidth()).isGreaterThan(600);
  }

  @Test
  void aRejectedRowIsNamedAndTheRestIsSolved() throws Exception {
    Run run = solveToStdout(houses("a,b,c,y\n1,2,3,4\n1,oops,3,4\n"));
    assertThat(run.status()).isEqualTo(Exit.REJECTS);
    assertThat(run.err()).contains("line 3: column 'b': 'oops' is not a number");
    assertThat(run.json().get(0).at("/health/rows").asInt()).isEqualTo(121);
  }

  @Test
  void aMatrixIsCompletedAndSavedTheWayRoundItCame() throws Exception {
    Path matrix =
        file(
            "sensors.csv",
            "date,s1,s2,s3,s4,s5,s6\n",
            28,
            day ->
                "2024-02-%02d,".formatted(day + 1)
                    + join(
                        6,
                        ",",
                        s -> day == 27 || (day + s) % 6 == 0 ? "" : "" + (s + 5) * (10 + day % 5)));
    Path out = dir.resolve("full.csv");
    Run run = Run.of("solve", matrix, "--out", out, "--plot", "none");

    assertThat(run.out()).contains("1 time", "cannot determine");
    List<String> lines = Files.readAllLines(out);
    assertThat(lines)
        .hasSize(29)
        .startsWith("date,s1,s2,s3,s4,s5,s6")
        .noneMatch(line -> line.contains(",,"));
    assertThat(Double.parseDouble(lines.get(1).split(",", -1)[1]))
        .isCloseTo(50, withinPercentage(10));
  }

  @Test
  void anImageIsDenoisedAtTheNoiseThatItShows() throws Exception {
    Path pgm =
        file(
            "square.pgm",
            "P2 48 48 1000\n",
            48 * 48,
            i -> "" + Math.round((i % 48 < 24 ? 300 : 700) + 50 * random.nextGaussian()));
    Path png = dir.resolve("clean.png");
    Run run = solveToStdout(pgm, "--out", png);

    assertThat(run.json().get(0).at("/health/delta").asDouble() / 48)
        .isCloseTo(0.05, withinPercentage(10));
    double[] w = run.w();
    assertThat(IntStream.range(0, w.length).mapToDouble(i -> w[i] - (i % 48 < 24 ? 0.3 : 0.7)))
        .filteredOn(miss -> Math.abs(miss) > 0.04)
        .hasSizeLessThan(w.length / 20);
    assertThat(ImageIO.read(png.toFile()).getRaster().getSample(40, 0, 0) / 65_535.0)
        .isCloseTo(w[40], offset(1e-4));
  }

  @Test
  void aSinogramFindsItsAxisAndKeepsItsOrientation() throws Exception {
    double[] w = solveToStdout(sinogram(), "--angles", "0:180", "--stddev", 0.2).w();
    assertThat(w[(16 - 3) * 32 + 16 + 4]).isCloseTo(1, offset(0.1));
    assertThat(w[(16 + 5) * 32 + 16 - 6]).isCloseTo(0, offset(0.05));
  }

  @Test
  void messagesAreSolvedByFeedUnderTheirNoiseLevels() throws Exception {
    Path lines =
        Files.writeString(
            dir.resolve("rows.jsonl"),
            """
            {"feed":"a","time":1,"x":[1,0],"y":100}
            {"feed":"a","time":2,"stddev":3}
            {"feed":"a","time":5,"stddev":4}
            {"feed":"a","x":[0,1],"y":200}
            {"feed":"b","x":[1],"y":1}
            """);
    assertThat(solveToStdout(lines).err()).contains("2 feeds", "--feed");
    assertThat(solveToStdout(lines, "--feed", "a").json().get(0).at("/health/delta").asDouble())
        .isEqualTo(5);
  }

  @ParameterizedTest
  @CsvSource({
    "--regularizer,l3,did you mean",
    "--set,intercep=no,did you mean 'intercept'",
    "--set,a.b.c=1,KEY=VALUE",
    "--shape,7,no reading that fits",
    "--out,w.xlsx,must end in",
    "--out,absent/w.csv,folder",
    "--delta,-1,--delta",
    "--target,prise,did you mean 'price'"
  })
  void badUsageGetsItsCause(String flag, String value, String cause) throws Exception {
    Run run = solveToStdout(houses("a,b,c,price\n"), flag, value);
    assertThat(run.status()).isEqualTo(Exit.USAGE);
    assertThat(run.err()).contains(cause).doesNotContain("Exception");
  }

  @Test
  void aDashIsNeverTheNameOfAFile() throws Exception {
    Path data = houses("a,b,c,y\n");
    Run printed = Run.of("init", data, "--out", "-");
    assertThat(printed.out()).contains("feeds:").isEqualTo(Run.of("init", data).out());
    Path config = Files.writeString(data.resolveSibling("job.yaml"), printed.out());
    assertThat(Run.of("replay", "--config", config, "--predictions", "-", data).err())
        .contains("cannot go to stdout");
    assertThat(Path.of("-")).doesNotExist();
  }

  @Test
  void noCommandOverwritesItsInput() throws Exception {
    Path data = houses("a,b,c,y\n");
    String before = Files.readString(data);
    assertThat(solveToStdout(data, "--out", data).status()).isEqualTo(Exit.USAGE);
    assertThat(Run.of("init", data, "--out", data).status()).isEqualTo(Exit.USAGE);
    assertThat(data).hasContent(before);
  }

  @Test
  void initWritesWhatSolveCanUse() throws Exception {
    Path config = dir.resolve("job.yaml");
    Path scan = sinogram();
    assertThat(Run.of("init", scan, "--angles=0:180", "--stddev=0.2", "--out", config).status())
        .isZero();

    FeedSettings feed = SettingsReader.read(config).feed("any").orElseThrow();
    assertThat(feed.horizon()).isEqualTo(new Extent.Messages(30));
    assertThat(feed.model().instrument().geometry()).isEqualTo(new Geometry.Parallel(14, 1));
    assertThat(solveToStdout(scan, "--angles=0:180", "--stddev=0.2", "--config", config).w())
        .isEqualTo(solveToStdout(scan, "--angles=0:180", "--stddev=0.2").w());
  }

  @Test
  void initGivesUnlikeFeedsAnEntryEach() throws Exception {
    Path lines =
        Files.writeString(
            dir.resolve("rows.jsonl"),
            """
            {"feed":"a: \\"#1\\"\\n","x":[1,0],"y":1}
            {"feed":"b","cell":[3,9],"y":1}
            """);
    var settings = SettingsReader.parse(Run.of("init", lines).out());
    assertThat(settings.feed("a: \"#1\"\n").orElseThrow().model().shape())
        .isEqualTo(Shape.vector(2));
    assertThat(settings.feed("b").orElseThrow().model().instrument().rolling()).isTrue();
  }
}
