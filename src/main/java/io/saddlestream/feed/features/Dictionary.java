package io.saddlestream.feed.features;

import io.saddlestream.feed.Formula;
import io.saddlestream.feed.Formula.Term;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * Features to put on the right of X: lagged columns, smooth steps of them for curves, and random
 * Fourier features (Rahimi and Recht, 2007) for columns that act together. The l2 path fits large
 * features first, so a feature's scale is its prior. Saved estimates rest on these definitions,
 * which therefore never change. Immutable.
 */
public final class Dictionary {
  /** The steps that the curved terms share, and the span of their knots in standard deviations. */
  private static final int STEPS = 56;

  private static final double SPAN = 3.6;

  private final List<Term> terms;
  private final int curved;
  private final int waves;
  private final int knots;
  private final int[] firstTaps;
  private final int[] endTaps;

  /** For each term, its share in each wave's angle; then the phases. */
  private final double[][] frequencies;

  public Dictionary(List<Term> terms, int curved, int waves) {
    this.terms = List.copyOf(terms);
    this.curved = curved;
    this.waves = waves;
    knots = Math.max(3, Math.min(9, STEPS / Math.max(1, curved)));
    firstTaps = terms.stream().mapToInt(term -> RecentRows.tap(term.from())).toArray();
    endTaps = terms.stream().mapToInt(term -> RecentRows.tap(term.to() + 1)).toArray();
    // The JDK specifies this generator's every number.
    var random = new Random(1);
    frequencies = new double[terms.size() + 1][waves];
    for (int k = 0; k < waves; k++) {
      double reach = (0.5 + 1.0 * k / waves) / Math.sqrt(terms.size());
      for (int i = 0; i < terms.size(); i++) {
        frequencies[i][k] = reach * random.nextGaussian();
      }
      frequencies[terms.size()][k] = 2 * Math.PI * random.nextDouble();
    }
  }

  /** That of a formula; throws IllegalArgumentException unless it suits rows of so many columns. */
  public static Dictionary of(Formula formula, int columns) {
    boolean fits =
        formula.curved() >= 0
            && formula.curved() <= formula.terms().size()
            && formula.waves() >= 0
            && formula.waves() <= 1000
            && formula.terms().size() <= 1000
            && formula.terms().stream()
                .allMatch(
                    term ->
                        term.column() >= 0
                            && term.column() < columns
                            && term.from() >= 0
                            && term.to() <= RecentRows.LONGEST_LAG
                            && RecentRows.tap(term.from()) < RecentRows.tap(term.to() + 1));
    Dictionary dictionary =
        fits ? new Dictionary(formula.terms(), formula.curved(), formula.waves()) : null;
    if (dictionary == null || dictionary.size() != formula.weights().length) {
      throw new IllegalArgumentException("a formula's terms and weights do not fit its columns");
    }
    return dictionary;
  }

  /** The same features, of rows that read higher by so much from the column {@code first} on. */
  public Dictionary shifted(int first, double[] by) {
    var moved = new ArrayList<Term>();
    for (Term term : terms) {
      int j = term.column() - first;
      double centre = term.centre() + (j >= 0 && j < by.length ? by[j] : 0);
      moved.add(new Term(term.column(), term.from(), term.to(), centre, term.scale()));
    }
    return new Dictionary(moved, curved, waves);
  }

  public List<Term> terms() {
    return terms;
  }

  public int size() {
    return terms.size() + curved * knots + waves;
  }

  /** With these weights, which are followed by the offset. */
  public Formula formula(double[] fit) {
    return new Formula(terms, curved, waves, Arrays.copyOf(fit, size()), fit[size()]);
  }

  /** The features of a row with these {@link RecentRows#taps}, and then one more entry. */
  public double[] features(float[][] taps, double last) {
    var features = new double[size() + 1];
    int at = 0;
    for (Term term : terms) {
      double sum = 0;
      for (int tap = firstTaps[at]; tap < endTaps[at]; tap++) {
        sum += taps[tap][term.column()];
      }
      // Rows from before the first target lack an earlier one, and old rows a new column.
      features[at] =
          Double.isNaN(sum)
              ? 0
              : (sum / (endTaps[at] - firstTaps[at]) - term.centre()) * term.scale();
      at++;
    }
    double spacing = SPAN / knots;
    for (int i = 0; i < curved; i++) {
      for (int k = 0; k < knots; k++) {
        double u = (features[i] / spacing - k + (knots - 1) / 2.0) / 2;
        features[at++] = u / Math.sqrt(1 + u * u) / 2;
      }
    }
    double[] angles = frequencies[terms.size()].clone();
    for (int i = 0; i < terms.size() && waves > 0; i++) {
      Vectors.addScaled(angles, features[i], frequencies[i]);
    }

    for (double angle : angles) {
      features[at++] = Math.cos(angle);
    }
    features[at] = last;
    return features;
  }

  public void write(DataOutput out) throws IOException {
    write(formula(new double[size() + 1]), out);
  }

  public static Dictionary read(DataInput in) throws IOException {
    Formula formula = readFormula(in);
    return new Dictionary(formula.terms(), formula.curved(), formula.waves());
  }

  public static void write(Formula formula, DataOutput out) throws IOException {
    out.writeInt(formula.terms().size());
    for (Term term : formula.terms()) {
      out.writeInt(term.column());
      out.writeShort(term.from());
      out.writeShort(term.to());
      out.writeDouble(term.centre());
      out.writeDouble(term.scale());
    }
    out.writeInt(formula.curved());
    out.writeInt(formula.waves());
    Binary.write(formula.weights(), out);
    out.writeDouble(formula.offset());
  }

  public static Formula readFormula(DataInput in) throws IOException {
    var terms = new ArrayList<Term>();
    for (int left = in.readInt(); left > 0; left--) {
      terms.add(
          new Term(in.readInt(), in.readShort(), in.readShort(), in.readDouble(), in.readDouble()));
    }
    return new Formula(terms, in.readInt(), in.readInt(), Binary.doubles(in), in.readDouble());
  }
}
