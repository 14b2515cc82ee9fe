package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What release 0.1.0 computed for each regularizer, kind of measurement and stopping rule. */
class RecordedResultsTest {
  private static final Path RECORDED = Path.of("src/test/releases/0.1.0/results.tsv");
  private static final int SIDE = 8;
  private static final int UNKNOWNS = SIDE * SIDE;
  private static final int WINDOWS = 6;
  private static final double STDDEV = 0.05;

  private static final List<String> PRIORS =
      List.of("l1", "l1, basis: haar", "l2", "elastic-net", "group-l1", "tv", "nuclear");
  private static final List<String> KINDS =
      List.of(
          "dense", "sparse", "cells", "frame", "blurred", "parallel", "fan", "hadamard", "fourier");
  private static final Map<String, String> INSTRUMENTS =
      Map.of(
          "blurred", "blur: {kernel: [[0.2, 0.6, 0.2]]},",
          "parallel", "geometry: {beam: parallel},",
          "fan", "geometry: {beam: fan, source-to-axis: 20, source-to-detector: 25},");

  record Case(String kind, String prior, boolean rated) {
    FeedSettings settings() {
      String yaml =
          "feeds: [{shape: [8, 8], %s regularizer: %s, precision: double, max-iterations: 150,"
              + " memory: flat, standardize: false, outliers: none,"
              + " window: {messages: 2}, horizon: {messages: 8}}]";
      return SettingsReader.parse(yaml.formatted(INSTRUMENTS.getOrDefault(kind, ""), prior))
          .feed("a")
          .orElseThrow();
    }

    /** Kernels in single precision round differently on other processors. */
    double tolerance() {
      return prior.startsWith("tv") || kind.matches("parallel|fan") ? 1e-3 : 1e-7;
    }

    @Override
    public String toString() {
      return kind + "; " + prior + (rated ? "" : "; no level");
    }
  }

  static List<Case> cases() {
    var cases = new ArrayList<Case>();
    KINDS.forEach(kind -> PRIORS.forEach(prior -> cases.add(new Case(kind, prior, true))));
    Stream.of("dense", "cells")
        .forEach(kind -> PRIORS.forEach(prior -> cases.add(new Case(kind, prior, false))));
    Stream.of(
            "intercept: true",
            "nonnegative: true",
            "start: restart",
            "iterate: average",
            "stop: a-priori",
            "stop: discrepancy",
            "stop: holdout",
            "stop: {rule: fixed, iterations: 9}, steps: {tau: 0.05, sigma: 0.05}")
        .forEach(more -> cases.add(new Case("dense", "l1, " + more, true)));
    cases.add(new Case("parallel", "tv, nonnegative: true, start: warm", true));
    return cases;
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theResultsAreThoseOfTheRelease(Case each) throws IOException {
    String[] recorded =
        Files.readAllLines(RECORDED).stream()
            .filter(line -> line.startsWith(each + "\t"))
            .findFirst()
            .orElseThrow()
            .split("\t", -1);
    List<Estimate> estimates = run(each);
    assertThat(stops(estimates)).isEqualTo(recorded[1]);
    for (int window = 0; window < WINDOWS; window++) {
      assertThat(projection(estimates.get(window)))
          .as("window %d", window)
          .isCloseTo(Double.parseDouble(recorded[2 + window]), within(each.tolerance()));
    }
  }

  /** Run at the release's commit. */
  @Test
  @EnabledIfSystemProperty(named = "record", matches = "true")
  void record() throws IOException {
    var lines = new ArrayList<String>();
    for (Case each : cases()) {
      List<Estimate> estimates = run(each);
      var line = new StringBuilder(each + "\t" + stops(estimates));
      estimates.forEach(estimate -> line.append('\t').append(projection(estimate)));
      lines.add(line.toString());
    }
    assertThat(Files.write(RECORDED, lines)).isNotEmptyFile();
  }

  private static String stops(List<Estimate> estimates) {
    return estimates.stream()
        .map(estimate -> estimate.solution().health())
        .map(health -> health.iterations() + " " + health.stopReason().label())
        .toList()
        .toString();
  }

  /** Along a random direction, which any change of the estimate moves. */
  private static double projection(Estimate estimate) {
    double[] direction = new Simulation(9, 1, 1).gaussians(UNKNOWNS);
    return Vectors.dot(estimate.solution().w(), direction) / SIDE + estimate.solution().intercept();
  }

  private static List<Estimate> run(Case each) {
    FeedSettings settings = each.settings();
    var truth = new double[UNKNOWNS];
    IntStream.of(18, 19, 20, 26, 27, 28).forEach(pixel -> truth[pixel] = 2);
    var random = new Random(1);
    var rig = new Rig(settings);
    for (int step = 0; step < 2 * WINDOWS; step++) {
      Design design = design(each.kind(), step, random);
      var y = new double[design instanceof Design.Frame ? UNKNOWNS : SIDE];
      var part = new Part(design, y.length);
      Operators.of(settings.model().instrument(), List.of(part), 0, Workers.ONE).apply(truth, y);
      for (int i = 0; i < y.length; i++) {
        y[i] += STDDEV * random.nextGaussian();
      }
      rig.send(new Measurement("a", step, design, y, each.rated() ? STDDEV : Double.NaN));
    }
    return rig.estimates;
  }

  private static Design design(String kind, int step, Random random) {
    return switch (kind) {
      case "dense" -> new Design.Dense(SIDE, random.doubles(SIDE * UNKNOWNS, -1, 1).toArray());
      case "sparse" ->
          new Design.Sparse(
              IntStream.rangeClosed(0, SIDE).map(row -> 16 * row).toArray(),
              random.ints(16 * SIDE, 0, UNKNOWNS).toArray(),
              random.doubles(16 * SIDE, -1, 1).toArray());
      case "cells" ->
          new Design.Cells(
              IntStream.range(0, SIDE).toArray(),
              random.ints(SIDE, 0, SIDE).asLongStream().toArray());
      case "parallel", "fan" -> new Design.View(37.0 * step);
      case "hadamard" -> new Design.Hadamard(random.ints(SIDE, 0, UNKNOWNS).toArray());
      case "fourier" ->
          new Design.Fourier(random.ints(4, -3, 4).toArray(), random.ints(4, -3, 4).toArray());
      default -> new Design.Frame();
    };
  }
}
