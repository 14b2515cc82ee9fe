package io.saddlestream.feed.features;

import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ColumnStatistics;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.LinearOperator;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The change of variables of one window: w = centre + scales ⊙ u, for rows measured from an origin.
 * An empty array stands for no change.
 *
 * @param level the reading at the origin, if the origin's row is itself an equation; else NaN
 * @param weights of the readings, so that sensors in small units count as much as the others
 */
public record Units(
    double[] origin, double level, double[] centre, double[] scales, double[] weights) {
  private static final double[] EMPTY = new double[0];
  static final Units NONE = new Units(EMPTY, EMPTY, EMPTY, EMPTY);

  /** A column that is scaled by this is lost in the others' rounding, and keeps its weight. */
  public static final double HELD = 1e-8;

  /** An offset matters from this many spreads on, and spreads differ in unit from this ratio on. */
  private static final double OFFSET = 5;

  private static final double UNLIKE = 30;

  private Units(double[] origin, double[] centre, double[] scales, double[] weights) {
    this(origin, Double.NaN, centre, scales, weights);
  }

  /**
   * Without an intercept, most of a dominant mean equation is subtracted from every equation. That
   * keeps the solutions, and spares the path the plateau after one large singular value.
   */
  static Units of(ColumnStatistics columns, LinearOperator x, WeightedReadings readings) {
    if (columns.meanShare() == 1 || readings.count() == 0) {
      return new Units(columns.origin(), EMPTY, columns.scales(), EMPTY);
    }
    var shares = new double[x.rows()];
    Vectors.multiply(readings.weights(), readings.weights(), shares);
    Vectors.scale(shares, (1 - columns.meanShare()) / Vectors.sum(shares));
    var origin = new double[x.columns()];
    x.adjoint(shares, origin);
    return new Units(origin, Vectors.dot(shares, readings.y()), EMPTY, columns.scales(), EMPTY);
  }

  /**
   * With the weights of resting columns held, since the rows say nothing of them. Nor is their
   * noise magnified to equal spread.
   *
   * @param steps for each column that rests, the usual step that it had; 0 for the others
   */
  Units holding(double[] w, double[] steps) {
    var held = new double[w.length];
    Arrays.setAll(held, j -> steps[j] > 0 ? w[j] : 0);
    boolean holds = Vectors.nonZeros(held) > 0;
    var bounded = new double[holds ? w.length : scales.length];
    Arrays.setAll(
        bounded,
        j ->
            (held[j] == 0 ? 1 : HELD)
                * (scales.length == 0 ? 1 : Math.min(scales[j], 1 / steps[j])));
    return new Units(origin, level, holds ? held : EMPTY, bounded, weights);
  }

  public boolean deflates() {
    return !Double.isNaN(level);
  }

  /**
   * Moves w the least that meets the origin's equation, which an early stop leaves a little off.
   *
   * @param sparse whether zeros stay
   */
  public void meetOrigin(double[] w, boolean sparse) {
    var direction = new double[w.length];
    Arrays.setAll(
        direction,
        j ->
            sparse && w[j] == 0 ? 0 : origin[j] * (scales.length == 0 ? 1 : scales[j] * scales[j]));
    double slope = Vectors.dot(direction, origin);
    Vectors.addScaled(w, slope > 0 ? (level - Vectors.dot(origin, w)) / slope : 0, direction);
  }

  /**
   * For an image on a pedestal: the constant that fits best, if it is most of the readings.
   *
   * @param inBasis whether the constant is one coefficient, which would set the pace of all the
   *     small ones
   */
  static Units ofPedestal(LinearOperator x, double[] y, double[] weights, boolean inBasis) {
    var centre = new double[x.columns()];
    Arrays.fill(centre, 1);
    var image = new double[y.length];
    x.apply(centre, image);
    Vectors.multiply(weights, image, image);
    var target = new double[y.length];
    Vectors.multiply(weights, y, target);
    double level = Vectors.dot(image, target) / Vectors.dot(image, image);
    double whole = Vectors.norm(target);
    Vectors.addScaled(target, -level, image);
    Arrays.fill(centre, level);
    return whole > (inBasis ? Math.sqrt(2) : OFFSET) * Vectors.norm(target)
        ? new Units(EMPTY, centre, EMPTY, EMPTY)
        : NONE;
  }

  /** For a matrix seen by cells, in which each row is a sensor. */
  static Units ofSensors(int[] sensors, double[] y, double[] used, Shape shape, boolean always) {
    int height = shape.height();
    var counts = new double[height];
    var means = new double[height];
    var spreads = new double[height];
    for (int i = 0; i < y.length; i++) {
      if (used[i] != 0) {
        double step = y[i] - means[sensors[i]];
        means[sensors[i]] += step / ++counts[sensors[i]];
        spreads[sensors[i]] += step * (y[i] - means[sensors[i]]);
      }
    }
    Arrays.setAll(
        spreads, s -> spreads[s] > 0 ? Math.sqrt(spreads[s] / (counts[s] - 1)) : Double.NaN);
    double typical = Medians.of(spreads);
    // A sensor with few readings has a small spread by chance, so only large ones show a unit.
    double[] known = Arrays.stream(spreads).filter(s -> s > 0).sorted().toArray();
    boolean enough =
        Vectors.sum(counts) >= (double) Residuals.LEAST * height || height <= Residuals.LEAST;
    boolean scaled =
        known.length > 1
            && (always || known[known.length - 1] > UNLIKE * (enough ? known[0] : typical));
    Arrays.setAll(spreads, s -> scaled && spreads[s] > 0 ? spreads[s] : typical);
    if (!scaled
        && !always
        && IntStream.range(0, height).noneMatch(s -> Math.abs(means[s]) > OFFSET * typical)) {
      return NONE;
    }
    var centre = new double[shape.size()];
    Arrays.setAll(centre, i -> means[i / shape.width()]);
    if (!scaled) {
      return new Units(EMPTY, centre, EMPTY, EMPTY);
    }
    var scales = new double[shape.size()];
    Arrays.setAll(scales, i -> spreads[i / shape.width()] / known[0]);
    return new Units(
        EMPTY,
        centre,
        scales,
        Arrays.stream(sensors).mapToDouble(s -> known[0] / spreads[s]).toArray());
  }
}
