package io.saddlestream.feed;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.SettingsReader;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * How near the truth the last release came, for each regularizer, kind of measurement and stopping
 * rule.
 */
class RecordedErrorsTest {
  private static final Path RECORDED = Path.of("src/test/releases/0.1.0-996230b/errors.tsv");
  private static final int SIDE = 8;
  private static final int UNKNOWNS = SIDE * SIDE;
  private static final int WINDOWS = 16;

  private static final double[] TRUTH =
      IntStream.range(0, UNKNOWNS)
          .mapToDouble(i -> i / SIDE / 2 == 1 && i % SIDE >= 2 && i % SIDE <= 4 ? 2 : 0)
          .toArray();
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
              + " window: {messages: 2}, horizon: {messages: 20}}]";
      return SettingsReader.parse(yaml.formatted(INSTRUMENTS.getOrDefault(kind, ""), prior))
          .feed("a")
          .orElseThrow();
    }

    @Override
    public String toString() {
      return kind + "; " + prior + (rated ? "" : "; no level");
    }
  }

  static List<Case> cases() {
    var cases = new ArrayList<Case>();
    KINDS.forEach(kind -> PRIORS.forEach(prior -> cases.add(new Case(kind, prior, true))));
    Stream.of("dense", "cells", "frame", "parallel")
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
  void noEstimateIsMuchWorseThanTheReleases(Case each) throws IOException {
    String[] recorded =
        Files.readAllLines(RECORDED).stream()
            .filter(line -> line.startsWith(each + "\t"))
            .findFirst()
            .orElseThrow()
            .split("\t", -1);
    assertThat(error(each)).isLessThan(1.1 * Double.parseDouble(recorded[1]) + 1e-3);
  }

  /** Run at the release's commit. */
  @Test
  @EnabledIfSystemProperty(named = "record", matches = "true")
  void record() throws IOException {
    var lines = new ArrayList<String>();
    for (Case each : cases()) {
      lines.add(String.format(Locale.ROOT, "%s\t%.6g", each, error(each)));
    }
    assertThat(Files.write(RECORDED, lines)).isNotEmptyFile();
  }

  /** The mean over the later half of the windows, which follow a full horizon. */
  private static double error(Case each) {
    return run(each).stream()
        .skip(WINDOWS / 2)
        .mapToDouble(estimate -> Simulation.error(estimate.solution().w(), TRUTH))
        .average()
        .orElseThrow();
  }

  private static List<Estimate> run(Case each) {
    FeedSettings settings = each.settings();

    var random = new Random(1);
    var rig = new Rig(settings);
    for (int step = 0; step < 2 * WINDOWS; step++) {
      Design design = design(each.kind(), step, random);
      var y = new double[design instanceof Design.Frame ? UNKNOWNS : SIDE];
      var part = new Part(design, y.length);
      Operators.of(settings.model().instrument(), List.of(part), 0, Workers.ONE).apply(TRUTH, y);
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
