package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.regularizer.Traits;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Finds the wrong readings of a window. A suspect is left out of the solve, and is an outlier if
 * the estimate then misses it by far more than it misses the others. So a reading is never judged
 * by an estimate that it has bent toward itself.
 */
public final class OutlierSearch {
  /** A reading this many deviations from the median is a suspect before anything is solved. */
  private static final double GROSS = 10;

  private final RowKind kind;
  private final boolean byResidual;
  private final WeightedReadings readings;
  private final boolean[] stalled;

  /** Wrong whatever the estimate: pixels that their neighbours contradict, and rows of X. */
  private final boolean[] certain;

  /**
   * @param wrong the rows whose X is out of range; it is changed
   */
  public OutlierSearch(
      Model model,
      Traits traits,
      Horizon horizon,
      RowKind kind,
      WeightedReadings readings,
      boolean[] stalled,
      boolean[] wrong) {
    this.kind = kind;
    this.readings = readings;
    this.stalled = stalled;
    certain = wrong;
    boolean screens = model.formulation().screens();
    // No image gives a lone pixel through a blur, so the residual shows it.
    boolean blurred = kind == RowKind.FRAMES && model.instrument().blur() != null;
    byResidual = screens && (blurred || judgesByResidual(kind, traits)) && readings.varies();
    // Without a blur, a lone bright pixel may be just what a sparse prior looks for.
    if (screens
        && kind == RowKind.FRAMES
        && (blurred || !(traits.sparse() && traits.separable()))) {
      int offset = 0;
      for (Horizon.Segment frame : horizon.segments()) {
        BadPixels.find(
            frame.measurement().y(), model.shape().width(), frame.stddev(), certain, offset);
        offset += frame.measurement().y().length;
      }
    }
  }

  /** A row of a transform, or a lone entry under a sparse prior, has no others to vouch for it. */
  public static boolean judgesByResidual(RowKind kind, Traits traits) {
    return switch (kind) {
      case DENSE -> true;
      case SPARSE -> traits.separable();
      case CELLS -> traits.lowRank();
      case FRAMES, OTHER -> false;
    };
  }

  /**
   * The first suspects.
   *
   * @param known the outliers so far
   * @param untested whether no earlier estimate has judged the rows
   */
  public boolean[] suspects(boolean[] known, boolean untested, int[] sensors) {
    boolean[] suspects = certain.clone();
    if (!byResidual) {
      return suspects;
    }
    or(suspects, known);
    if (untested && suspectsEarly()) {
      int[] usable = IntStream.range(0, suspects.length).filter(this::isUsable).toArray();
      List<int[]> groups =
          sensors.length == 0
              ? List.of(usable)
              : IntStream.of(usable)
                  .boxed()
                  .collect(Collectors.groupingBy(i -> sensors[i]))
                  .values()
                  .stream()
                  .map(rows -> rows.stream().mapToInt(i -> i).toArray())
                  .toList();
      for (int[] rows : groups) {
        boolean[] gross =
            Residuals.gross(IntStream.of(rows).mapToDouble(i -> readings.y()[i]).toArray(), GROSS);
        for (int i = 0; i < gross.length; i++) {
          suspects[rows[i]] |= gross[i];
        }
      }
    }
    return suspects;
  }

  /**
   * The outliers, as this estimate has it.
   *
   * @param residuals of all readings, weighted; NaN for those that are missing or stalled
   * @param floor the error that it makes on a good reading which it has not seen
   */
  public boolean[] outliers(double[] residuals, DoubleSupplier floor) {
    boolean[] found =
        byResidual
            ? Residuals.beyond(residuals, InnovationTest.FAR, floor.getAsDouble())
            : new boolean[certain.length];
    or(found, certain);
    return found;
  }

  /** Adds the readings that the path has strained to fit: θ sums their residuals along the way. */
  public boolean[] withStrained(
      boolean[] outliers, double[] theta, double[] weights, double deviations) {
    if (!byResidual || !suspectsEarly()) {
      return outliers;
    }
    var used = new double[theta.length];
    Arrays.setAll(used, i -> weights[i] == 0 ? Double.NaN : theta[i]);
    boolean[] strained = Residuals.beyond(used, deviations, 0);
    or(strained, outliers);
    return strained;
  }

  /** A rare word or a bright star is large, and strains the path, without being wrong. */
  private boolean suspectsEarly() {
    return kind != RowKind.SPARSE && kind != RowKind.FRAMES;
  }

  public int usable() {
    int count = 0;
    for (int row = 0; row < stalled.length; row++) {
      count += isUsable(row) ? 1 : 0;
    }
    return count;
  }

  public boolean isUsable(int row) {
    return readings.weights()[row] != 0 && !stalled[row];
  }

  private static void or(boolean[] into, boolean[] more) {
    for (int i = 0; i < into.length; i++) {
      into[i] |= more[i];
    }
  }
}
