package io.saddlestream.feed.predict;

import io.saddlestream.feed.Formula;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.PlantModel.Effect;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Dictionary;
import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A plant's answer to its columns: a share of the linear estimate, and the formulas. */
final class Response {
  private static final double LEAST_SHARE = 0.07;
  private static final int MOST_EFFECTS = 12;
  private static final int CURVE_POINTS = 9;

  /** A curve is drawn no further from its column's mean, in standard deviations. */
  private static final double CURVE_REACH = 2.5;

  /** One dictionary with its weights, which the offset follows. */
  record Part(Dictionary dictionary, double[] fit) {
    static Part of(Formula formula, int columns) {
      double[] fit = Arrays.copyOf(formula.weights(), formula.weights().length + 1);
      fit[fit.length - 1] = formula.offset();
      return new Part(Dictionary.of(formula, columns), fit);
    }
  }

  private final Solution solution;
  private final double linear;
  private final List<Part> parts;

  Response(Solution solution, double linear, List<Part> parts) {
    this.solution = solution;
    this.linear = linear;
    this.parts = parts;
  }

  /**
   * The mix of the linear estimate and of each dictionary's two paths, without those that hardly
   * count.
   *
   * @param shares the linear estimate's, and then each path's
   */
  static Response of(
      Solution solution,
      double[] shares,
      IntFunction<Dictionary> dictionaries,
      IntFunction<double[]> fits) {
    int[] kept =
        IntStream.range(0, shares.length / 2)
            .filter(k -> shares[2 * k + 1] + shares[2 * k + 2] >= LEAST_SHARE)
            .toArray();
    double total =
        shares[0]
            + IntStream.of(kept).mapToDouble(k -> shares[2 * k + 1] + shares[2 * k + 2]).sum();
    return new Response(
        solution,
        shares[0] / total,
        IntStream.of(kept)
            .mapToObj(
                k ->
                    new Part(
                        dictionaries.apply(k),
                        Mix.sum(
                            new double[] {shares[2 * k + 1] / total, shares[2 * k + 2] / total},
                            new double[][] {fits.apply(2 * k), fits.apply(2 * k + 1)})))
            .toList());
  }

  Solution solution() {
    return solution;
  }

  /** The same answers, to columns that read higher by so much. */
  Response shifted(double[] by) {
    if (Vectors.maxAbs(by) == 0) {
      return this;
    }
    return new Response(
        new Solution(
            solution.w(),
            solution.intercept() - Vectors.dot(solution.w(), by),
            solution.health(),
            solution.undeterminedRows(),
            solution.undeterminedColumns()),
        linear,
        parts.stream().map(part -> new Part(part.dictionary.shifted(0, by), part.fit)).toList());
  }

  /** For the row x, which has these taps. */
  double of(double[] x, float[][] taps) {
    return linear * (solution.intercept() + Vectors.dot(solution.w(), x, solution.w().length))
        + ofParts(parts, taps);
  }

  private static double ofParts(List<Part> parts, float[][] taps) {
    double y = 0;
    for (Part part : parts) {
      y += FeatureSums.predict(part.fit, part.dictionary.features(taps, 0));
    }
    return y;
  }

  /** As it is saved and sent. The ranges end with the target's. */
  PlantModel model(
      List<String> names,
      ColumnRanges ranges,
      long from,
      long until,
      long step,
      SensorKind bounds,
      @Nullable Formula noise,
      PlantModel.@Nullable TrackRecord record) {
    return new PlantModel(
        from,
        until,
        step,
        ranges.min(),
        ranges.max(),
        ranges.mean(),
        Double.isFinite(bounds.min()) ? bounds.min() : null,
        Double.isFinite(bounds.max()) ? bounds.max() : null,
        effects(names, ranges, step, bounds),
        linear,
        parts.stream().map(part -> part.dictionary.formula(part.fit)).toList(),
        noise,
        record,
        Map.of());
  }

  private List<Effect> effects(
      List<String> names, ColumnRanges ranges, long step, SensorKind bounds) {
    var used = new BitSet();
    parts.forEach(part -> part.dictionary.terms().forEach(term -> used.set(term.column())));
    var usual = new float[ranges.mean().length];
    for (int j = 0; j < usual.length; j++) {
      usual[j] = (float) ranges.mean()[j];
    }
    double level =
        linear
            * (solution.intercept()
                + Vectors.dot(solution.w(), ranges.mean(), solution.w().length));
    double resting = ofParts(parts, stepped(usual, usual, 0));
    var probes = new ArrayList<Probe>();
    for (int j = 0; j < names.size(); j++) {
      if (ranges.scale(j) > 0) {
        probes.add(
            new Probe(
                j, ranges, usual, used.get(j) ? parts : List.of(), used.get(j) ? resting : 0));
      }
    }
    probes.sort(Comparator.comparingDouble(probe -> -Math.abs(probe.size)));
    return probes.stream()
        .limit(MOST_EFFECTS)
        .filter(probe -> probe.size != 0)
        .map(probe -> probe.effect(names.get(probe.column), level + resting, step, bounds))
        .toList();
  }

  /** The taps of a row that has been {@code after} for so many of them. */
  private static float[][] stepped(float[] before, float[] after, int taps) {
    var rows = new float[RecentRows.TAPS][];
    Arrays.setAll(rows, tap -> tap < taps ? after : before);
    return rows;
  }

  /** Steps of one column from the usual row. */
  private final class Probe {
    private final int column;
    private final ColumnRanges ranges;
    private final float[] usual;
    private final List<Part> reached;
    private final double resting;
    private final double size;

    Probe(int column, ColumnRanges ranges, float[] usual, List<Part> reached, double resting) {
      this.column = column;
      this.ranges = ranges;
      this.usual = usual;
      this.reached = reached;
      this.resting = resting;
      double up = change(usual[column] + 1 / ranges.scale(column), RecentRows.TAPS);
      double down = change(usual[column] - 1 / ranges.scale(column), RecentRows.TAPS);
      size = Math.copySign((Math.abs(up) + Math.abs(down)) / 2, up * down > 0 ? up : up - down);
    }

    /** The target's, once the column has had this value for so many taps. */
    private double change(double value, int taps) {
      float[] moved = usual.clone();
      moved[column] = (float) value;
      return linear * solution.w()[column] * (value - ranges.mean()[column])
          + ofParts(reached, stepped(usual, moved, taps))
          - resting;
    }

    Effect effect(String name, double level, long step, SensorKind bounds) {
      double reach = CURVE_REACH / ranges.scale(column);
      double low = Math.max(ranges.min()[column], usual[column] - reach);
      double high = Math.min(ranges.max()[column], usual[column] + reach);
      double[] x =
          IntStream.range(0, CURVE_POINTS)
              .mapToDouble(i -> low + (high - low) * i / (CURVE_POINTS - 1))
              .toArray();
      double[] changes = Arrays.stream(x).map(value -> change(value, RecentRows.TAPS)).toArray();
      int largest =
          IntStream.range(0, CURVE_POINTS)
              .boxed()
              .max(Comparator.comparingDouble(i -> Math.abs(changes[i])))
              .orElseThrow();
      int early = 0;
      for (int late = RecentRows.TAPS - 1; early < late; ) {
        int middle = (early + late) / 2;
        if (change(x[largest], middle + 1) / changes[largest] < 0.5) {
          early = middle + 1;
        } else {
          late = middle;
        }
      }
      return new Effect(
          name,
          size,
          RecentRows.lag(early),
          RecentRows.lag(early) * step,
          x,
          Arrays.stream(changes).map(change -> bounds.clamp(level + change)).toArray());
    }
  }
}
