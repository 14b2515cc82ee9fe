package io.saddlestream.feed.predict;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Solution;
import io.saddlestream.linalg.Binary;
import io.saddlestream.operator.Design;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Applies the newest estimate to rows, and learns from their true y how far off it is. */
public final class Predictor {
  /** The rows over which the record is taken, and the fewest that make one. */
  private static final int RECORD_ROWS = 200;

  private static final int FEWEST_ROWS = 30;

  /**
   * How recent predictions have fared; both are NaN while they are few.
   *
   * @param coverage the share whose interval held the true y
   */
  public record Score(double coverage, double rmse) {
    public static final Score NONE = new Score(Double.NaN, Double.NaN);
  }

  private final Imputer imputer;
  private double[] w = {};
  private double intercept;
  private long sequence;
  private Calibration calibration = Calibration.of(0);
  private long scored;
  private double coverage;
  private double meanSquare;

  public Predictor(int columns) {
    this(new Imputer(columns));
  }

  private Predictor(Imputer imputer) {
    this.imputer = imputer;
  }

  /** Predicts from this estimate from now on. Its margin serves until a row has been scored. */
  public void adopt(Estimate estimate) {
    Solution solution = estimate.solution();
    w = solution.w().clone();
    intercept = solution.intercept();
    sequence = estimate.sequence();
    if (calibration.scored() == 0) {
      double margin = estimate.annotation().margin();
      calibration = Calibration.of(Double.isNaN(margin) ? firstMargin(solution.health()) : margin);
    }
  }

  /** New rows miss by more than the fitted ones, by Akaike's final prediction error. */
  private static double firstMargin(Health health) {
    double rows = Math.max(1, health.rows());
    double fitted = Math.min(health.complexity() + 1, 0.9 * rows);
    double noise = Double.isFinite(health.delta()) ? health.delta() : 0;
    double residual = health.residual() / Math.sqrt(1 - fitted / rows);
    return Calibration.Z * Math.max(noise, residual) * Math.sqrt((1 + fitted / rows) / rows);
  }

  /** That of the estimate in use; 0 before the first. */
  public long sequence() {
    return sequence;
  }

  /** Half the width of a complete row's interval. */
  public double margin() {
    return calibration.margin();
  }

  public Score score() {
    return scored < FEWEST_ROWS ? Score.NONE : new Score(coverage, Math.sqrt(meanSquare));
  }

  /** Learns from a complete row how the predictors move together. */
  public void observe(double[] values, int from) {
    imputer.add(values, from);
  }

  /** For the dense row that starts at this place, in which NaN marks a missing predictor. */
  public Answer answer(double[] values, int from) {
    if (sequence == 0) {
      return Answer.NONE;
    }
    double y = dot(values, from);
    if (!Double.isNaN(y)) {
      return Answer.within(y, calibration.margin(), Double.NaN);
    }
    double[] filled = Arrays.copyOfRange(values, from, from + w.length);
    double variance = fill(filled, new double[0], column -> 0);
    return imputer.rows() < 2
        ? Answer.NONE
        : Answer.within(dot(filled, 0), calibration.margin(variance), variance);
  }

  boolean hasSeen(int column) {
    return imputer.hasSeen(column);
  }

  void firstSeen(int column, double value) {
    imputer.firstSeen(column, value);
  }

  /** The estimate's prediction for a complete row; NaN if there is none. */
  double linear(double[] x) {
    return sequence == 0 ? Double.NaN : dot(x, 0);
  }

  /**
   * Fills in a row's gaps, and returns the variance that they add. The row before it may be empty.
   */
  double fill(double[] x, double[] before, IntToDoubleFunction persistence) {
    return imputer.fill(x, sequence == 0 ? new double[x.length] : w, before, persistence);
  }

  /** Whether none of so many values is missing. */
  public static boolean isComplete(double[] values, int from, int count) {
    for (int at = from; at < from + count; at++) {
      if (Double.isNaN(values[at])) {
        return false;
      }
    }
    return true;
  }

  /** For one of these sparse rows. */
  public Answer answer(Design.Sparse rows, int row) {
    if (sequence == 0) {
      return Answer.NONE;
    }
    double y = intercept;
    for (int at = rows.offsets()[row]; at < rows.offsets()[row + 1]; at++) {
      y += rows.values()[at] * w[rows.indices()[at]];
    }
    return Answer.within(y, calibration.margin(), Double.NaN);
  }

  private double dot(double[] values, int from) {
    double y = intercept;
    for (int j = 0; j < w.length; j++) {
      y += values[from + j] * w[j];
    }
    return y;
  }

  /** Learns from the true y of a row that has an answer. */
  public void score(Answer answer, double y) {
    double error = y - answer.y();
    boolean held = answer.holds(y);
    Answer.Basis basis = answer.basis();
    if (answer.status() != Prediction.Status.UNFAMILIAR) {
      calibration =
          calibration.after(basis == null ? error : error / basis.scale(), answer.gapVariance());
    }
    double rate = 1.0 / Math.min(++scored, RECORD_ROWS);
    coverage += rate * ((held ? 1 : 0) - coverage);
    meanSquare += rate * (Math.min(error * error, 1e300) - meanSquare);
  }

  public int columns() {
    return imputer.columns();
  }

  public long heapBytes() {
    return 8L * w.length + imputer.heapBytes();
  }

  /**
   * For other columns, each of which was at this place, or is new for -1. One that has gone is
   * taken at its mean.
   */
  public Predictor rearranged(int[] from) {
    Predictor moved = with(imputer.rearranged(from));
    if (w.length > 0) {
      moved.w = IntStream.of(from).mapToDouble(old -> old < 0 ? 0 : w[old]).toArray();
      moved.intercept += imputer.meanOf(w) - moved.imputer.meanOf(moved.w);
    }
    return moved;
  }

  public Predictor copy() {
    return with(imputer.copy());
  }

  private Predictor with(Imputer other) {
    var copy = new Predictor(other);
    copy.w = w;
    copy.intercept = intercept;
    copy.sequence = sequence;
    copy.calibration = calibration;
    copy.scored = scored;
    copy.coverage = coverage;
    copy.meanSquare = meanSquare;
    return copy;
  }

  public void write(DataOutput out) throws IOException {
    imputer.write(out);
    Binary.write(w, out);
    out.writeDouble(intercept);
    out.writeLong(sequence);
    calibration.write(out);
    out.writeLong(scored);
    out.writeDouble(coverage);
    out.writeDouble(meanSquare);
  }

  public static Predictor read(DataInput in) throws IOException {
    var read = new Predictor(Imputer.read(in));
    read.w = Binary.doubles(in);
    read.intercept = in.readDouble();
    read.sequence = in.readLong();
    read.calibration = Calibration.read(in);
    read.scored = in.readLong();
    read.coverage = in.readDouble();
    read.meanSquare = in.readDouble();
    return read;
  }
}
