package io.saddlestream.feed.features;

import io.saddlestream.feed.Formula.Term;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The dictionaries that compete for a plant, drawn up from its samples. Each has a bounded size,
 * and where the columns are many, it has those that matter most.
 */
public final class Dictionaries {
  /** What a dictionary supposes of the plant. */
  public enum Kind {
    /** It answers at once, and in proportion. */
    PRESENT,
    /** It answers within a few rows. */
    SHORT_LAGS,
    /** Its answer is spread over many rows. */
    LONG_LAGS,
    /** A few columns act, each after its own dead time and along its own curve. */
    DELAYS,
    /** Each column has a curve. */
    CURVES,
    /** Columns act together. */
    INTERACTIONS,
    /** It goes on from its earlier targets, as far as the columns have not moved since. */
    TARGETS_AND_SHORT_LAGS,
    /** Likewise, with an answer that is spread over many rows. */
    TARGETS_AND_LONG_LAGS;

    /** Those that need no earlier target, which come first. */
    public static final List<Kind> WITHOUT_TARGETS =
        List.copyOf(EnumSet.range(PRESENT, INTERACTIONS));
  }

  private static final int MOST_FEATURES = 80;

  /** The first lag of each band, and then the end of the last. */
  private static final int[] BANDS = {1, 2, 3, 5, 7, 10, 14, 19, 26, 37, 57, 97, 161};

  private static final int[] TARGET_BANDS = {0, 1, 2, 3, 5, 10, 19, 37};

  private final ColumnRanges ranges;
  private final boolean lagged;
  private final List<Term> delays;

  /** The columns that move, with the most telling first. */
  private final int[] columns;

  /** The ranges end with the target's. Rows without an order are not {@code lagged}. */
  public Dictionaries(List<Sample> samples, ColumnRanges ranges, boolean lagged) {
    this.ranges = ranges;
    this.lagged = lagged;
    delays = DelaySearch.terms(samples, ranges, lagged);
    double mean = samples.stream().mapToDouble(Sample::y).average().orElse(0);
    var products = new double[ranges.mean().length - 1];
    for (Sample sample : samples) {
      for (int j = 0; j < products.length; j++) {
        double value = sample.taps()[0][j] - ranges.mean()[j];
        products[j] += Double.isNaN(value) ? 0 : sample.weight() * (sample.y() - mean) * value;
      }
    }
    columns =
        Stream.concat(
                delays.stream().map(Term::column),
                IntStream.range(0, products.length)
                    .boxed()
                    .sorted(
                        Comparator.comparingDouble(j -> -Math.abs(products[j]) * ranges.scale(j))))
            .mapToInt(j -> j)
            .distinct()
            .filter(j -> ranges.scale(j) > 0)
            .toArray();
  }

  /**
   * The numbers are how many columns, bands and features it has, and how fast a band's scale falls
   * with its lag.
   */
  public Dictionary of(Kind kind) {
    int longBands =
        Math.max(9, Math.min(BANDS.length - 1, MOST_FEATURES / Math.max(1, columns.length) - 1));
    return switch (kind) {
      case PRESENT -> new Dictionary(present(40), 0, 0);
      case SHORT_LAGS -> new Dictionary(withBands(present(16), 4, 64, 1), 0, 0);
      case LONG_LAGS -> new Dictionary(withBands(present(16), longBands, MOST_FEATURES, 0.2), 0, 0);
      case DELAYS -> delayed();
      case CURVES -> new Dictionary(present(24), Math.min(12, columns.length), 0);
      case INTERACTIONS -> new Dictionary(present(10), 0, 56);
      case TARGETS_AND_SHORT_LAGS ->
          new Dictionary(withTargets(withBands(present(16), 7, 72, 0.3)), 0, 0);
      case TARGETS_AND_LONG_LAGS ->
          new Dictionary(withTargets(withBands(present(16), 10, MOST_FEATURES, 0.2)), 0, 0);
    };
  }

  private List<Term> present(int most) {
    return IntStream.of(columns).limit(most).mapToObj(column -> term(column, 0, 0, 1)).toList();
  }

  /** With so many bands of as many columns as there is room for, scaled by a power of their lag. */
  private List<Term> withBands(List<Term> present, int bands, int room, double decay) {
    var terms = new ArrayList<>(present);
    for (int i = 0; lagged && i < columns.length && terms.size() + bands <= room; i++) {
      for (int band = 0; band < bands; band++) {
        terms.add(
            term(columns[i], BANDS[band], BANDS[band + 1] - 1, Math.pow(1 + BANDS[band], -decay)));
      }
    }
    return terms;
  }

  /** The last column of a row is the newest target that was known when the row came. */
  private List<Term> withTargets(List<Term> terms) {
    int target = ranges.mean().length - 1;
    for (int band = 0; band + 1 < TARGET_BANDS.length; band++) {
      terms.add(
          term(
              target,
              TARGET_BANDS[band],
              TARGET_BANDS[band + 1] - 1,
              3 / Math.sqrt(1.0 + TARGET_BANDS[band])));
    }
    return terms;
  }

  private Dictionary delayed() {
    int curved = Math.min(delays.size(), 4);
    var terms = new ArrayList<>(delays);
    present(16).stream()
        .filter(term -> !delays.contains(term))
        .forEach(term -> terms.add(term(term.column(), 0, 0, 0.3)));
    return new Dictionary(terms, curved, 0);
  }

  private Term term(int column, int from, int to, double prior) {
    return new Term(column, from, to, ranges.mean()[column], prior * ranges.scale(column));
  }
}
