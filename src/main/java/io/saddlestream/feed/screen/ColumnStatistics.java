package io.saddlestream.feed.screen;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowNumbers;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.ExplicitRows;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Traits;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The offset and the spread of each column of explicit rows, without the rows that are out of
 * range.
 *
 * @param origin one of the rows if a column lies so far from zero that it would lose digits; or
 *     empty
 * @param scales the factors that give the columns equal spread; empty if they stay as they are
 * @param meanShare how much of the mean row is kept, so that it does not dwarf what varies
 * @param bounds for each column the least and the greatest ordinary entry, or one pair for all; or
 *     empty
 * @param wrong the rows with an entry out of range
 * @param until the row from which these are out of date
 */
public record ColumnStatistics(
    double[] origin,
    double[] scales,
    double meanShare,
    double[] bounds,
    RowNumbers wrong,
    long until) {
  public static final ColumnStatistics NONE =
      new ColumnStatistics(new double[0], new double[0], 1, new double[0], RowNumbers.NONE, 0);

  /** An entry is out of range beyond this many standard deviations. */
  public static final double RANGE = 25;

  /**
   * Beside such an entry, most of a column's steps from row to row are far below this share of its
   * reach. A column whose steps, cut off there, are on average above the second share of that limit
   * is not searched.
   */
  private static final double SMALL_STEP = 0.25;

  private static final double ROUGH = 0.67;

  /** So many rows show a column's usual deviation, well within a factor of 1.5. */
  private static final int SAMPLE = 1000;

  private static final double FAR_ORIGIN = 1e3;
  private static final double DOMINANT = 6;

  // Ratios of spreads that mean unlike units. Spectra and expression levels, which share one, have
  // many columns, and stay well below the second.
  private static final double UNLIKE = 3;
  private static final double UNLIKE_OF_MANY = 30;
  private static final int MANY = 64;

  /** Correlated columns of one unit differ by up to 4, and scaling them costs l2 accuracy. */
  private static final double UNLIKE_UNDER_L2 = 5;

  /**
   * They are measured again when the rows have doubled, or the horizon has turned so many times.
   */
  private static final int TURNS = 8;

  private static final int LEAST_ROWS = 16;

  /** A row of a dense design. */
  private record Row(double[] values, int offset, int position) {
    /** The JIT vectorizes a loop only if all its arrays have the same index. */
    void copyTo(double[] entries) {
      System.arraycopy(values, offset, entries, 0, entries.length);
    }
  }

  /** Whether columns of these spreads are solved for at equal spread. */
  public static boolean standardizes(Formulation wish, Traits traits, double[] spreads) {
    double unlike =
        spreads.length > MANY ? UNLIKE_OF_MANY : traits.quadratic() ? UNLIKE_UNDER_L2 : UNLIKE;
    return wish.standardize() == Formulation.Standardize.TRUE
        || (wish.standardizes() && traits.separable() && differ(spreads, unlike));
  }

  /**
   * Of dense rows; others have their scales only on request, and none is out of range.
   *
   * @param skewed whether no entry is out of range either
   */
  public static ColumnStatistics of(Horizon horizon, Model model, Traits traits, boolean skewed) {
    int columns = model.shape().size();
    var rows = new ArrayList<Row>();
    int position = 0;
    boolean dense = true;
    for (Horizon.Segment segment : horizon.segments()) {
      double[] values = ExplicitRows.dense(segment.measurement().design());
      dense &= values != null;
      double[] y = segment.measurement().y();
      for (int i = 0; i < y.length; i++, position++) {
        if (values != null && !Double.isNaN(y[i])) {
          rows.add(new Row(values, i * columns, position));
        }
      }
    }
    var wrong = new boolean[position];
    long until = horizon.endRow() + Math.min(horizon.endRow(), (long) TURNS * position);
    if (!dense || rows.isEmpty()) {
      return new ColumnStatistics(
          NONE.origin, sparseScales(horizon, model), 1, NONE.bounds, RowNumbers.NONE, until);
    }
    double[][] moments = moments(rows, columns);
    if (model.formulation().screens()
        && !skewed
        && rows.size() >= LEAST_ROWS
        && findWrong(rows, moments, wrong)) {
      rows.removeIf(row -> wrong[row.position()]);
      moments = moments(rows, columns);
    }
    double[] mean = moments[0];
    double[] deviation = moments[1];
    double meanShare =
        model.intercept() || !model.formulation().standardizes() || rows.size() < LEAST_ROWS
            ? 1
            : meanShare(mean, deviation, rows.size());
    var spreads = new double[columns];
    Arrays.setAll(
        spreads,
        j -> model.intercept() ? deviation[j] : Math.hypot(meanShare * mean[j], deviation[j]));
    boolean far =
        model.intercept()
            && model.formulation().standardizes()
            && IntStream.range(0, columns)
                .anyMatch(j -> Math.abs(mean[j]) > FAR_ORIGIN * deviation[j]);
    Row first = rows.get(0);
    boolean scaled = standardizes(model.formulation(), traits, spreads);
    return new ColumnStatistics(
        far
            ? Arrays.copyOfRange(first.values(), first.offset(), first.offset() + columns)
            : NONE.origin,
        scaled ? inverses(spreads) : NONE.scales,
        meanShare,
        bounds(mean, deviation, scaled || far || columns <= MANY),
        RowNumbers.of(horizon).select(i -> wrong[i]),
        until);
  }

  /** Brings the mean row's singular value down to the largest of the others, if it is far above. */
  private static double meanShare(double[] mean, double[] deviation, int rows) {
    double squares = 0;
    for (int j = 0; j < mean.length; j++) {
      squares += deviation[j] > 0 ? Math.pow(mean[j] / deviation[j], 2) : 0;
    }
    double share = (1 + Math.sqrt((double) mean.length / rows)) / Math.sqrt(squares);
    return share * DOMINANT < 1 ? share : 1;
  }

  private static double[] sparseScales(Horizon horizon, Model model) {
    boolean asked = model.formulation().standardize() == Formulation.Standardize.TRUE;
    if (!asked && !(model.formulation().standardizes() && model.shape().size() <= MANY)) {
      return NONE.scales;
    }
    LinearOperator x = Operators.of(model.instrument(), horizon.parts(), 0, Workers.ONE);
    if (!x.hasColumns()) {
      return NONE.scales;
    }
    double[] spreads = ColumnScales.spreads(x, model.intercept());
    return asked || differ(spreads, UNLIKE_OF_MANY) ? inverses(spreads) : NONE.scales;
  }

  /** Whether those that are not zero differ by more than this factor. */
  private static boolean differ(double[] spreads, double factor) {
    double greatest = Vectors.maxAbs(spreads);
    boolean differ = false;
    for (double spread : spreads) {
      differ |= spread > 0 && greatest > factor * spread;
    }
    return differ;
  }

  private static double[] inverses(double[] spreads) {
    return Arrays.stream(spreads).map(s -> Double.isFinite(1 / s) ? 1 / s : 1).toArray();
  }

  /** The means, the standard deviations, and the largest distances from the means. */
  private static double[][] moments(List<Row> rows, int columns) {
    var mean = new double[columns];
    var deviation = new double[columns];
    var reach = new double[columns];
    // Measured from the first row, a constant column has no spread at all, whatever the rounding.
    var first = new double[columns];
    var entries = new double[columns];
    rows.get(0).copyTo(first);
    for (Row row : rows) {
      row.copyTo(entries);
      addMoments(entries, first, mean, deviation);
    }
    for (int j = 0; j < columns; j++) {
      mean[j] /= rows.size();
      deviation[j] = Math.sqrt(Math.max(0, deviation[j] / rows.size() - mean[j] * mean[j]));
      mean[j] += first[j];
    }
    for (Row row : rows) {
      row.copyTo(entries);
      widen(entries, mean, reach);
    }
    return new double[][] {mean, deviation, reach};
  }

  private static void addMoments(double[] row, double[] origin, double[] sums, double[] squares) {
    for (int j = 0; j < row.length; j++) {
      double entry = row[j] - origin[j];
      sums[j] += entry;
      squares[j] += entry * entry;
    }
  }

  private static void widen(double[] row, double[] mean, double[] reach) {
    for (int j = 0; j < row.length; j++) {
      reach[j] = Math.max(reach[j], Math.abs(row[j] - mean[j]));
    }
  }

  /** Marks rows with an entry out of range, unless that is a level at which the column stays. */
  private static boolean findWrong(List<Row> rows, double[][] moments, boolean[] wrong) {
    var found = new boolean[rows.size()];
    double[] limits = moments[2].clone();
    Vectors.scale(limits, SMALL_STEP);
    double[] steps = limits.length > MANY ? steps(rows, limits) : new double[0];
    int[] searched =
        IntStream.range(0, limits.length)
            .filter(j -> steps.length == 0 || !(steps[j] >= ROUGH * limits[j] * (rows.size() - 1)))
            // No entry is further from the median than twice the column's reach.
            .filter(
                j ->
                    rows.size() < 10 * SAMPLE
                        || 2 * moments[2][j] > RANGE * sampledDeviation(rows, j) / 1.5)
            .toArray();
    GrossEntries.mark(
        searched,
        RANGE,
        found,
        (some, into) -> {
          for (int i = 0; i < found.length; i++) {
            Row row = rows.get(i);
            for (int c = 0; c < some.length; c++) {
              into[c][i] = row.values()[row.offset() + some[c]];
            }
          }
        });
    long count = IntStream.range(0, found.length).filter(i -> found[i]).count();
    if (count == 0 || count > Residuals.MOST * found.length) {
      return false;
    }
    IntStream.range(0, found.length).forEach(i -> wrong[rows.get(i).position()] = found[i]);
    return true;
  }

  private static double sampledDeviation(List<Row> rows, int column) {
    double[] entries =
        new SplittableRandom(column)
            .ints(SAMPLE, 0, rows.size())
            .mapToDouble(i -> rows.get(i).values()[rows.get(i).offset() + column])
            .toArray();
    double median = Medians.of(entries);
    return Residuals.deviation(Arrays.stream(entries).map(entry -> entry - median).toArray());
  }

  /** For each column, the sum of its steps from row to row, each cut off at its limit. */
  private static double[] steps(List<Row> rows, double[] limits) {
    var sums = new double[limits.length];
    var row = new double[limits.length];
    var before = new double[limits.length];
    for (int i = 1; i < rows.size(); i++) {
      rows.get(i - 1).copyTo(before);
      rows.get(i).copyTo(row);
      addSteps(before, row, limits, sums);
    }
    return sums;
  }

  private static void addSteps(double[] before, double[] row, double[] limits, double[] sums) {
    for (int j = 0; j < row.length; j++) {
      sums[j] += Math.min(limits[j], Math.abs(row[j] - before[j]));
    }
  }

  private static double[] bounds(double[] mean, double[] deviation, boolean each) {
    var bounds = new double[2 * mean.length];
    Arrays.setAll(bounds, i -> mean[i / 2] + (i % 2 == 0 ? -RANGE : RANGE) * deviation[i / 2]);
    DoubleSummaryStatistics all = Arrays.stream(bounds).summaryStatistics();
    return each ? bounds : new double[] {all.getMin(), all.getMax()};
  }

  /** Whether these still describe the horizon, with its fresh rows. */
  public boolean holdFor(Horizon horizon) {
    for (Horizon.Segment segment : horizon.fresh()) {
      double[] values = ExplicitRows.dense(segment.measurement().design());
      if (values == null && (origin.length > 0 || meanShare < 1)) {
        return false;
      }
      if (values != null
          && bounds.length == 2
          && Vectors.maxAbs(values) <= Math.min(-bounds[0], bounds[1])) {
        continue;
      }
      for (int i = 0, at = 0; values != null && bounds.length > 0 && i < values.length; i++) {
        if (values[i] < bounds[at] || values[i] > bounds[at + 1]) {
          return false;
        }
        at = at + 2 == bounds.length ? 0 : at + 2;
      }
    }
    return horizon.endRow() < until;
  }

  public void write(DataOutput out) throws IOException {
    Binary.write(origin, out);
    Binary.write(scales, out);
    out.writeDouble(meanShare);
    Binary.write(bounds, out);
    Binary.write(wrong.bounds(), out);
    out.writeLong(until);
  }

  public static ColumnStatistics read(DataInput in) throws IOException {
    return new ColumnStatistics(
        Binary.doubles(in),
        Binary.doubles(in),
        in.readDouble(),
        Binary.doubles(in),
        new RowNumbers(Binary.longs(in)),
        in.readLong());
  }
}
