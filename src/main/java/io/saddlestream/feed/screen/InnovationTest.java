package io.saddlestream.feed.screen;

import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Medians;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;

/**
 * Judges fresh rows by their innovations, the previous estimate's errors on them. A large one on
 * its own is a spike. Large ones that persist are a jump of the truth, which a CUSUM test finds.
 *
 * @param rows how many the means rest on, up to a limit
 * @param error the running mean of the squared innovations
 * @param variance that of the squared noise reported for the same rows; 0 if there is none
 * @param correlation of an innovation with the one before
 * @param newest the last innovation
 * @param evidence the CUSUM statistic, which has been above zero since the row {@code since}
 * @param calm how many rows in a row were ordinary
 * @param blockRows the newest rows, too few to be judged yet, whose squares sum to {@code
 *     blockSquares}
 * @param recent the last few innovations, large ones too
 */
public record InnovationTest(
    int rows,
    double error,
    double variance,
    double correlation,
    double newest,
    double evidence,
    long since,
    int calm,
    int blockRows,
    double blockSquares,
    double[] recent) {
  static final InnovationTest NEW = new InnovationTest(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, new double[0]);

  /** In standard deviations: a spike, and an innovation that counts toward a jump. */
  public static final double FAR = 6;

  private static final double LARGE = 2.5;

  /** Correlated errors wander far without any jump, so they add this times ρ² to both limits. */
  private static final double WANDERING = 10;

  /** A large innovation adds 1 to the evidence, and an ordinary one takes this away. */
  private static final double RELIEF = 0.35;

  private static final double ENOUGH = 9;

  /** After this many ordinary rows the large ones were a burst, and no jump. */
  private static final int OVER = 8;

  /** A jump must outlast a window, or go on for this many rows. */
  private static final int LASTING = 64;

  private static final int LEAST_ROWS = 16;
  private static final int RECENT = 32;
  private static final int SPAN = 40;
  private static final int LONGEST_SPAN = 400;

  /** Errors below this share of the readings' variance are rounding. */
  private static final double ROUNDING = 1e-10;

  /**
   * @param far for each fresh row, whether it is a spike, or the start of a jump
   * @param jump the first row after a jump that is now certain, or −1
   */
  record Verdict(InnovationTest next, boolean[] far, long jump) {}

  /** Of a feed whose residuals have this deviation. Innovations are somewhat larger. */
  static InnovationTest expecting(double deviation) {
    return new InnovationTest(
        LEAST_ROWS, 2 * deviation * deviation, 0, 0, 0, 0, 0, 0, 0, 0, NEW.recent);
  }

  public boolean hasLearned() {
    return rows >= LEAST_ROWS;
  }

  /** Whether the newest rows look like a jump that is not yet certain. */
  boolean suspectsJump() {
    return evidence >= ENOUGH && calm < OVER / 2;
  }

  /** The squared innovation to expect of rows with this reported noise; NaN while unknown. */
  public double expected(double freshVariance) {
    if (!hasLearned()) {
      return Double.NaN;
    }
    return error >= variance
        ? freshVariance + error - variance
        : error * Math.max(1, freshVariance / variance);
  }

  /**
   * @param innovations NaN for a reading that is missing or stalled
   * @param wrong the rows whose X is out of range
   */
  Verdict after(WeightedReadings fresh, double[] innovations, boolean[] wrong) {
    double scale =
        Math.sqrt(Math.max(expected(fresh.freshVariance()), ROUNDING * fresh.variance()));
    double wandering = WANDERING * Math.pow(Math.max(0, correlation), 2);
    double[] latest = latest(innovations);
    // Frequent spikes would raise the mean square until they pass for noise, but not the median.
    double typical = Medians.deviation(latest);
    double ordinary = typical > 0 ? (FAR + wandering) * typical : Double.POSITIVE_INFINITY;
    long[] numbers = fresh.numbers().all();
    var far = new boolean[innovations.length];
    double sum = evidence;
    long start = since;
    int quiet = calm;
    double before = newest;
    double squares = 0;
    double products = 0;
    int count = 0;
    for (int i = 0; i < innovations.length; i++) {
      double e = innovations[i];
      if (Double.isNaN(e)) {
        continue;
      }
      double after = i + 1 < innovations.length ? innovations[i + 1] : 0;
      boolean alone = Math.min(Math.abs(e - before), Math.abs(e - after)) > FAR * scale;
      far[i] = wrong[i] || Math.abs(e) > (alone ? FAR : FAR + wandering) * scale;
      if (wrong[i] || Math.abs(e) > (LARGE + wandering) * scale) {
        start = sum == 0 ? numbers[i] : start;
        sum++;
        quiet = 0;
      } else {
        quiet = Math.min(OVER, quiet + 1);
        sum = quiet == OVER ? 0 : Math.max(0, sum - RELIEF);
      }
      if (!far[i] && Math.abs(e) <= ordinary) {
        squares += e * e;
        products += e * before;
        before = e;
        count++;
      }
    }
    var next =
        new InnovationTest(
            rows,
            error,
            variance,
            correlation,
            before,
            sum,
            start,
            quiet,
            blockRows,
            blockSquares,
            Arrays.copyOfRange(latest, Math.max(0, latest.length - RECENT), latest.length));
    if (next.suspectsJump()
        && (start < numbers[0] || numbers[numbers.length - 1] - start >= LASTING)) {
      return new Verdict(NEW, far, start);
    }
    boolean learns = count > 0 && Double.isFinite(squares) && sum < ENOUGH / 2;
    return new Verdict(
        learns ? next.learn(count, squares / count, products / count, fresh.freshVariance()) : next,
        far,
        -1);
  }

  /** These innovations, and before them as many earlier ones as a median needs. */
  private double[] latest(double[] innovations) {
    int earlier = Math.max(0, Math.min(recent.length, RECENT - innovations.length));
    double[] latest =
        Arrays.copyOfRange(recent, recent.length - earlier, recent.length + innovations.length);
    System.arraycopy(innovations, 0, latest, earlier, innovations.length);
    return latest;
  }

  private InnovationTest learn(int count, double square, double product, double freshVariance) {
    double span = Math.min(LONGEST_SPAN, SPAN / (1 - Math.max(0, correlation)));
    // A young estimate improves by orders of magnitude from window to window.
    int block = blockRows + count;
    double squares = blockSquares + count * square;
    boolean outdated = block >= LEAST_ROWS && squares / block < error * SPAN / span / 6;
    int known = outdated ? block - count : rows;
    double share = outdated ? 1 : count / (count + Math.min(known, span));
    double mean = outdated ? 2 * squares / block : error + share * (square - error);
    double seen =
        Math.max(
            -1,
            Math.min(
                1, product / Math.max(Double.MIN_NORMAL, count >= LEAST_ROWS ? square : mean)));
    double slow = count / (count + (double) Math.max(LEAST_ROWS, Math.min(rows, 2 * SPAN)));
    return new InnovationTest(
        (int) Math.min(LONGEST_SPAN, (long) known + count),
        mean,
        variance + share * (freshVariance - variance),
        correlation + slow * (seen - correlation),
        newest,
        evidence,
        since,
        calm,
        block < LEAST_ROWS ? block : 0,
        block < LEAST_ROWS ? squares : 0,
        recent);
  }

  /** For the errors after a jump, whose size is unknown but whose correlation stays. */
  InnovationTest withCorrelation(double known) {
    return new InnovationTest(
        rows,
        error,
        variance,
        known,
        newest,
        evidence,
        since,
        calm,
        blockRows,
        blockSquares,
        recent);
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(rows);
    out.writeDouble(error);
    out.writeDouble(variance);
    out.writeDouble(correlation);
    out.writeDouble(newest);
    out.writeDouble(evidence);
    out.writeLong(since);
    out.writeInt(calm);
    out.writeInt(blockRows);
    out.writeDouble(blockSquares);
    Binary.write(recent, out);
  }

  static InnovationTest read(DataInput in) throws IOException {
    return new InnovationTest(
        in.readInt(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readDouble(),
        in.readLong(),
        in.readInt(),
        in.readInt(),
        in.readDouble(),
        Binary.doubles(in));
  }
}
