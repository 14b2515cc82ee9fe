package io.saddlestream;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Simulation;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.kind.Designs;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Builds examples/plugin into a jar as the manual says, and uses it as Flink would load it. */
class PluginTest {
  private static final Path EXAMPLE = Path.of("examples/plugin");

  @TempDir static Path folder;

  private final ClassLoader withoutJar = Thread.currentThread().getContextClassLoader();
  private URLClassLoader withJar;

  @BeforeAll
  static void buildTheJar() {
    String classes = folder.resolve("classes").toString();
    run(
        "javac",
        "-cp",
        System.getProperty("java.class.path"),
        "-proc:none",
        "-d",
        classes,
        EXAMPLE + "/example/Huber.java",
        EXAMPLE + "/example/Lasso.java",
        EXAMPLE + "/example/Outliers.java",
        EXAMPLE + "/example/Increments.java",
        EXAMPLE + "/example/RunningSum.java");
    run("jar", "cf", folder + "/plugin.jar", "-C", classes, ".", "-C", EXAMPLE + "", "META-INF");
  }

  private static void run(String tool, String... arguments) {
    assertThat(ToolProvider.findFirst(tool).orElseThrow().run(System.out, System.err, arguments))
        .isZero();
  }

  @BeforeEach
  void addTheJar() throws IOException {
    withJar =
        new URLClassLoader(new URL[] {folder.resolve("plugin.jar").toUri().toURL()}, withoutJar);
    Thread.currentThread().setContextClassLoader(withJar);
  }

  @AfterEach
  void removeTheJar() throws IOException {
    Thread.currentThread().setContextClassLoader(withoutJar);
    withJar.close();
  }

  @Test
  void theExampleFindsTheMetersTwoSteps() throws Exception {
    Model model =
        SettingsReader.read(EXAMPLE.resolve("config.yaml")).feed("meter").orElseThrow().model();
    byte[] json = Files.readAllBytes(EXAMPLE.resolve("messages.jsonl"));
    var message = (Measurement) new MessageReader(Limits.DEFAULT).read(json, null, 0);
    double[] w = new Estimator(model, null).solve(Horizon.of(List.of(message))).w();
    assertThat(w).containsExactly(new double[] {0, 0, 3, 0, -1, 0}, within(0.05));
  }

  private static List<Solution> track(String keys, double[] truth, double spike) {
    Model model =
        SettingsReader.parse("feeds: [{shape: [60], " + keys + "}]")
            .feed("a")
            .orElseThrow()
            .model();
    var estimator = new Estimator(model, null);
    var feed = new Simulation(1, 10, 80);
    var solutions = new ArrayList<Solution>();
    for (int window = 0; window < 20; window++) {
      Measurement rows = feed.measure(truth, 0.1);
      rows.y()[0] += window % 4 == 0 ? spike : 0;
      solutions.add(estimator.solve(feed.add(rows, 0.1)));
    }
    return solutions;
  }

  @Test
  void aCopyOfL1GetsTheBuiltInsEstimatesInAsManyIterations() {
    double[] truth = new Simulation(2, 1, 1).sparse(60, 4);
    List<Solution> own = track("regularizer: l1", truth, 0);
    List<Solution> copied = track("regularizer: lasso", truth, 0);
    for (int i = 0; i < own.size(); i++) {
      assertThat(copied.get(i).w()).containsExactly(own.get(i).w(), within(1e-6));
      assertThat(copied.get(i).health().iterations()).isEqualTo(own.get(i).health().iterations());
    }
    assertThat(copied).anyMatch(solution -> solution.health().iterations() == 1);
  }

  @Test
  void theExampleFitShrugsOffSpikes() {
    double[] truth = new Simulation(2, 1, 1).sparse(60, 4);
    assertThat(
            Simulation.error(
                track(
                        "regularizer: l1, outliers: none, fit: {name: outliers, options: {weight: 0.2}}",
                        truth,
                        20)
                    .get(19)
                    .w(),
                truth))
        .isLessThan(0.06);
    assertThat(
            Simulation.error(
                track("regularizer: l1, outliers: none", truth, 20).get(19).w(), truth))
        .isGreaterThan(0.3);
  }

  @Test
  void theExampleTransformFindsAStepFromFewerRowsThanUnknowns() {
    double[] truth = IntStream.range(0, 60).mapToDouble(j -> j < 25 ? 0 : 1).toArray();
    assertThat(
            Simulation.error(
                track("regularizer: l1, transform: increments", truth, 0).get(2).w(), truth))
        .isLessThan(0.1);
    assertThat(Simulation.error(track("regularizer: l1", truth, 0).get(2).w(), truth))
        .isGreaterThan(0.3);
  }

  @Test
  void coilsTakeAFitAndATransform() {
    int[] rows = IntStream.range(0, 256).map(i -> i / 16 - 8).toArray();
    int[] columns = IntStream.range(0, 256).map(i -> i % 16 - 8).toArray();
    double[] y = new Simulation(3, 1, 1).gaussians(4 * 256);
    Arrays.setAll(
        y,
        i ->
            0.02 * y[i]
                + (i % 4 == 0 ? 5 : i % 4 == 3 ? 2.5 : 0)
                    * Math.exp(-Math.pow(Math.hypot(rows[i / 4], columns[i / 4]), 2) / 6));
    Horizon samples =
        Horizon.of(List.of(new Measurement("a", 0, new Design.Fourier(rows, columns), y, 0.02)));
    Function<String, double[]> image =
        keys ->
            new Estimator(
                    SettingsReader.parse(
                            "feeds: [{shape: [16, 16], coils: 2, regularizer: l1, max-iterations: 500"
                                + keys
                                + "}]")
                        .feed("a")
                        .orElseThrow()
                        .model(),
                    null)
                .solve(samples)
                .w();
    double[] plain = image.apply("");
    assertThat(
            Simulation.error(image.apply(", fit: {name: outliers, options: {weight: 0.2}}"), plain))
        .isGreaterThan(0.01);
    assertThat(Simulation.error(image.apply(", transform: increments"), plain))
        .isBetween(0.01, 1.0);
  }

  @Test
  void aProvidersRefusalReachesTheUser() {
    assertThatThrownBy(
            () ->
                SettingsReader.parse(
                    "feeds: [{shape: [6], regularizer: huber, options: {width: 0}}]"))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("huber needs a width above 0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(new double[0], 6))
        .withMessage("the operator 'running-sum' refuses: the one parameter is the gain");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(new double[] {2}, 5))
        .withMessageContaining("maps 6 unknowns to 6 readings, but the feed has 6 and y has 5");
  }

  @Test
  void withoutTheJarTheNamesAreUnknown() {
    check(new double[] {2}, 6);
    Thread.currentThread().setContextClassLoader(withoutJar);
    assertThatThrownBy(() -> SettingsReader.read(EXAMPLE.resolve("config.yaml")))
        .isInstanceOf(ConfigException.class)
        .hasMessageContaining("huber");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> check(new double[] {2}, 6))
        .withMessage("no jar on the class path provides the operator 'running-sum'");
  }

  private static void check(double[] parameters, int readings) {
    Designs.check(
        Instrument.of(Shape.vector(6)), new Design.Custom("running-sum", parameters), readings);
  }
}
