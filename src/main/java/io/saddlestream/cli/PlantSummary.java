package io.saddlestream.cli;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What a soft sensor has learned and how it has fared, for a plant engineer. */
final class PlantSummary {
  /** A column whose effect is below this share of the largest is not listed. */
  private static final double LEAST_EFFECT = 0.05;

  /** A curve counts as straight while it stays within this share of its swing from a line. */
  private static final double STRAIGHT = 0.1;

  private PlantSummary() {}

  /** The error on unseen rows, in the target's unit. */
  static void printError(Estimate estimate, PrintWriter out) {
    out.printf(
        "predicts  %s to ±%s on rows that it has not seen (root mean square)%n",
        target(estimate), Summary.brief(estimate.solution().health().predictionRmse()));
  }

  /** What each column does, unless the linear estimate is all. */
  static void printEffects(Estimate estimate, PrintWriter out) {
    PlantModel plant = estimate.annotation().plant();
    if (plant != null && !plant.formulas().isEmpty()) {
      out.println("Earlier rows or curves predict better than these weights alone. With them:");
      out.println();
      List<PlantModel.Effect> listed =
          plant.effects().stream()
              .filter(
                  effect ->
                      Math.abs(effect.size())
                          >= LEAST_EFFECT * Math.abs(plant.effects().get(0).size()))
              .toList();
      String row =
          "  %-"
              + listed.stream()
                  .mapToInt(effect -> Words.shorten(effect.column()).length())
                  .reduce(11, Math::max)
              + "s  %11s  %11s   %s%n";
      out.printf(row, "column", "effect", "delay", "curve");
      listed.forEach(
          effect ->
              out.printf(
                  row,
                  Words.shorten(effect.column()),
                  Summary.brief(effect.size()),
                  delay(effect),
                  curve(effect.y())));
      out.println();
    }
  }

  private static String target(Estimate estimate) {
    return estimate.annotation().target().isEmpty()
        ? "y"
        : Words.shorten(estimate.annotation().target());
  }

  private static String delay(PlantModel.Effect effect) {
    return effect.lag() == 0
        ? "none"
        : effect.delay() > 0
            ? Times.formatDuration(effect.delay())
            : Words.count(effect.lag(), "row");
  }

  private static String curve(double[] y) {
    int last = y.length - 1;
    double swing = Arrays.stream(y).max().orElseThrow() - Arrays.stream(y).min().orElseThrow();
    double bend =
        IntStream.range(1, last)
            .mapToDouble(i -> Math.abs(y[i] - y[0] - (y[last] - y[0]) * i / last))
            .max()
            .orElse(0);
    return bend <= STRAIGHT * swing
        ? "straight"
        : Math.abs(y[last] - y[0]) < 0.75 * swing ? "turns" : "bends";
  }

  /** A back-test's figures, from the last estimate of a feed. */
  static void printRecord(Estimate estimate, PrintWriter out) {
    PlantModel plant = estimate.annotation().plant();
    PlantModel.TrackRecord record = plant == null ? null : plant.record();
    if (record == null) {
      return;
    }
    String row = "  %-26s  %10s  %10s  %8s%n";
    out.printf(
        "%s: %s of %s, each predicted before it came%n",
        Words.shorten(estimate.feed()), Words.count(record.targets(), "value"), target(estimate));
    out.printf(row, "", "error", "bias", "inside");
    out.printf(
        row,
        "the soft sensor",
        Summary.brief(record.rmse()),
        Summary.brief(record.bias()),
        Math.round(100 * record.coverage()) + " %");
    out.printf(
        row,
        "the last laboratory value",
        Summary.brief(record.lastValueRmse()),
        Summary.brief(record.lastValueBias()),
        "");
    out.flush();
  }
}
