package io.saddlestream.cli;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.Layout;
import java.io.PrintWriter;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One solve, in words.
 *
 * @param heldOutRmse at the stop; NaN unless the solve validated
 * @param spread of a column, by which its weight's effect on y is judged
 * @param errors the standard errors of the weights and then of any intercept; or empty
 */
record Summary(
    Model model,
    Layout layout,
    Solution solution,
    double heldOutRmse,
    IntToDoubleFunction spread,
    double[] errors) {
  private static final int LISTED = 15;

  void print(PrintWriter out) {
    Health health = solution.health();
    line(out, "problem", "%s, shape %s, regularizer %s", readings(), model.shape(), regularizer());
    line(out, "stopped", "%s, %s", ran(health), stop(health));
    double root = Math.sqrt(health.rows());
    line(
        out,
        "noise",
        "delta %s (%s), or %s a reading",
        brief(health.delta()),
        health.deltaReported() ? "given or assumed" : "inferred",
        brief(health.delta() / root));
    line(
        out,
        "residual",
        "%s, or %s a reading%s",
        brief(health.residual()),
        brief(health.residual() / root),
        Double.isNaN(heldOutRmse) ? "" : "; " + brief(heldOutRmse) + " on held-out readings");
    line(out, "estimate", "%s", complexity(health.complexity()));
    int blindRows = solution.undeterminedRows().length;
    int blindColumns = solution.undeterminedColumns().length;
    if (blindRows > 0) {
      line(
          out,
          "unknown",
          "%s without any reading, which the data cannot determine",
          Words.count(blindRows, "sensor"));
    }
    if (blindColumns > 0) {
      line(
          out,
          "unknown",
          "%s without any reading, which the data cannot determine; a filled table has a straight line there",
          Words.count(blindColumns, "time"));
    }
    if (health.outliers() > 0) {
      line(out, "outliers", "%s set aside", Words.count(health.outliers(), "reading"));
    }
    line(out, "health", "%s%s", health.status().label(), advice(health.status()));
    if (hasWeights()) {
      printWeights(out);
    }
  }

  /** Four significant digits, without an exponent unless the number is very large or small. */
  static String brief(double number) {
    if (!Double.isFinite(number)) {
      return "-";
    }
    BigDecimal rounded = new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros();
    boolean plain = number == 0 || (Math.abs(number) >= 1e-4 && Math.abs(number) < 1e7);
    return plain ? rounded.toPlainString() : String.format(Locale.ROOT, "%.3e", number);
  }

  private boolean hasWeights() {
    return !model.shape().isMatrix() && layout.kind() != Layout.Kind.SIGNAL;
  }

  private void printWeights(PrintWriter out) {
    double[] w = solution.w();
    List<Integer> used =
        IntStream.range(0, w.length)
            .filter(j -> w[j] != 0)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(w[j]) * spread.applyAsDouble(j)))
            .toList();
    List<Integer> listed = used.subList(0, Math.min(used.size(), LISTED));
    int width = listed.stream().mapToInt(j -> name(j).length()).reduce(11, Math::max);
    String row = "  %-" + width + "s  %11s%s%n";
    out.println();
    out.printf(
        row,
        layout.columnNames().isEmpty() ? "index" : "column",
        "weight",
        errors.length == 0 ? "" : "   std. error");
    listed.forEach(j -> out.printf(row, name(j), brief(w[j]), error(j)));
    if (model.intercept()) {
      out.printf(row, "(intercept)", brief(solution.intercept()), error(w.length));
    }
    if (used.size() > listed.size()) {
      out.println("  and " + (used.size() - listed.size()) + " more of smaller effect");
    }
    out.println();
  }

  private String error(int index) {
    return errors.length == 0
        ? ""
        : "  %11s"
            .formatted(
                brief(new BigDecimal(errors[index]).round(new MathContext(2)).doubleValue()));
  }

  private String name(int column) {
    return Words.shorten(layout.name(column));
  }

  private String readings() {
    return Words.count(solution.health().rows(), "reading");
  }

  private String regularizer() {
    String basis = model.bias().basis();
    return model.bias().name() + (basis.equals("none") ? "" : " in the basis " + basis);
  }

  private String complexity(int count) {
    return switch (model.bias().name()) {
      case "nuclear" -> "rank " + count;
      case "tv" -> Words.count(count, model.shape().isMatrix() ? "edge pixel" : "step");
      case "group-l1" -> Words.count(count, "active group");
      default -> count + " of " + model.shape().size() + " coefficients are not zero";
    };
  }

  private static String ran(Health health) {
    return health.engine().equals("iteration")
        ? "after " + Words.count(health.iterations(), "iteration")
        : "as after %s, by the shortcut %s"
            .formatted(
                Words.count(health.stoppingTime(), "iteration"), Words.quote(health.engine()));
  }

  private static String stop(Health health) {
    return switch (health.stopReason()) {
      case DISCREPANCY -> "where the residual reached the noise level";
      case A_PRIORI -> "at the a-priori time c/delta";
      case HOLDOUT -> "where held-out readings were predicted best";
      case FIXED -> "as asked";
      case SETTLED -> "where the residual stopped falling";
      case ITERATION_CAP -> "at the limit";
      case DIVERGED -> "because the iterates grew without bound";
      case NO_SIGNAL -> "because X or y is zero";
    };
  }

  private static String advice(Health.Status status) {
    return switch (status) {
      case OK, CHANGED -> "";
      case POOR_FIT -> ": held-out readings are predicted hardly better than by no estimate";
      case NOISE_MISMATCH -> ": the noise is not as given, or the model cannot explain the data";
      case CAPPED -> ": --set max-iterations=N allows more iterations";
      case TOO_FEW_ROWS -> ": there are too few readings to determine so many unknowns";
      case STUCK -> ": a sensor repeats itself, and those readings were left out";
      case MISSING_WEDGE -> ": a wedge of angles has no views, so edges along it are guessed";
      case WRONG_AXIS ->
          ": the views show their axis on another bin; leave out geometry.centre to have it found";
      case WRONG_GEOMETRY ->
          ": the views contradict each other; check the angles, the beam, its distances and bin-width";
      case NEEDS_INTERCEPT -> ": y has an offset; --set intercept=true lets the model take it";
      case SUSPECT ->
          ": a sensor is contradicted by the others, and its readings were mended or left out";
      case IDLE -> ": the last rows do not vary";
      case DIVERGED -> ": the steps are too long; leave them to be chosen";
    };
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of the jar.
  private static void line(PrintWriter out, String label, String format, Object... values) {
    out.printf("%-9s %s%n", label, String.format(Locale.ROOT, format, values));
  }
}
