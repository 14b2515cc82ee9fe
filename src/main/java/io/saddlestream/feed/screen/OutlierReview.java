package io.saddlestream.feed.screen;

import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.linalg.Medians;
import io.saddlestream.solver.Resumable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A second look at which dense rows are set aside. An estimate judges them, and may itself be the
 * wrong one in two ways. It has <em>swamped</em> good rows if it never learns from the only ones
 * that show a weight, such as those with a valve open. It has <em>masked</em> wrong rows if so many
 * have bent it that none stands out. Both are tested by estimates from other choices of rows.
 */
public final class OutlierReview {
  /** Fewer rows cannot be shown to agree, or to be more than chance. */
  private static final int LEAST = 4;

  // A stream's outliers are worth a pass over its horizon if they are this share of it, or so many.
  private static final double NOTABLE = 0.01;
  private static final int MANY = 32;

  /** A weight may have jumped just before so many of the newest outliers. */
  private static final int NEWEST = 8;

  /** A row is explained if its residual falls to this share. */
  private static final double EXPLAINED = 0.25;

  /** The other rows' residuals may grow by this factor for it. */
  private static final double TOLERATED = 1.5;

  // In deviations: the residuals that are counted, and those that are left out on trial.
  private static final double TAIL = 3;
  private static final double TRIMMED = 2.5;

  /** Normal noise has a seventh of this share in its tails. */
  private static final double HEAVY = 0.02;

  // The share of the deviation that may be left after one trimmed estimate, and after the last.
  private static final double PROGRESS = 0.85;
  private static final double UNMASKED = 0.5;

  private static final int MOST_TRIMS = 6;

  /**
   * So many rows show whether leveraged ones are common enough to bend a longer table's estimate.
   */
  private static final int SEARCHED = 20_000;

  /** Normal entries are leveraged a tenth as often as this. */
  private static final double LEVERAGED_BY_CHANCE = 6e-6;

  private final Model model;
  private final RowScreen screen;
  private final ReviewedRows rows;
  private final boolean[] outliers;

  /** Whether the estimate has fitted any rows, so that its residuals show nothing. */
  private final boolean interpolates;

  private final double[] residuals;
  private final Function<Horizon, Resumable<Solution>> solver;

  private OutlierReview(
      Model model,
      Horizon horizon,
      RowScreen screen,
      Solution solution,
      Function<Horizon, Resumable<Solution>> solver) {
    this.model = model;
    this.screen = screen;
    this.solver = solver;
    rows = ReviewedRows.of(horizon, screen.stalled(), model.shape().size());
    outliers = rows.numbers().within(screen.outliers());
    interpolates =
        2 * solution.health().complexity() > rows.readings().count()
            && solution.health().status() == Status.TOO_FEW_ROWS;
    residuals = interpolates ? rows.centred() : rows.residuals(solution);
  }

  /**
   * The screen with which the feed should start anew, if any. A review is due when the rows or the
   * outliers have doubled. With outliers or a poor status it also comes after each half of a
   * horizon. So its mean cost follows the window.
   *
   * @param screen after the window that gave this solution
   * @param solver estimates from rows alone
   */
  public static Resumable<Optional<RowScreen>> of(
      Model model,
      Horizon horizon,
      RowScreen screen,
      Solution solution,
      Function<Horizon, Resumable<Solution>> solver) {
    long before = horizon.firstFreshRow();
    long now = horizon.endRow();
    long turn = Math.max(1, horizon.totals().readings() / 2);
    boolean turns = before / turn != now / turn;
    Status status = solution.health().status();
    // An estimate that is sound judges later rows as they come.
    boolean mayMask =
        doubles(before - screen.jumpedAt(), now - screen.jumpedAt())
            || (turns && status != Status.OK);
    int count = screen.outliers().count();
    double enough = before == 0 ? 0 : Math.min(MANY, NOTABLE * horizon.totals().readings());
    boolean maySwamp =
        count >= Math.max(LEAST, enough)
            && (turns || doubles(screen.outliers().countBelow(before), count));
    if (!(mayMask || maySwamp) || status.passes() || RowKind.of(horizon.fresh()) != RowKind.DENSE) {
      return none();
    }
    Horizon since = horizon.from(screen.jumpedAt());
    if (since.totals().readings() < 2 * Residuals.LEAST
        || RowKind.of(since.segments()) != RowKind.DENSE) {
      return none();
    }
    var review = new OutlierReview(model, since, screen, solution, solver);
    return orElse(maySwamp ? review.swamped() : none(), () -> mayMask ? review.masked() : none());
  }

  private static boolean doubles(long before, long now) {
    return Long.highestOneBit(before) != Long.highestOneBit(now);
  }

  private Resumable<Optional<RowScreen>> swamped() {
    int[] plausible = interpolates ? new int[0] : rows.plausible(outliers, residuals);
    int[] newest =
        Arrays.copyOfRange(plausible, Math.max(0, plausible.length - NEWEST), plausible.length);
    boolean mayJump =
        model.formulation().forgets()
            && screen.innovations().hasLearned()
            && newest.length >= LEAST;
    return orElse(readmit(plausible, 0), () -> mayJump ? readmit(newest, newest[0]) : none());
  }

  /**
   * Wrong readings do not predict each other. So the older candidates join the rows from {@code
   * first} on, and all are readmitted if that explains the newer ones.
   */
  private Resumable<Optional<RowScreen>> readmit(int[] candidates, int first) {
    int older = candidates.length - Math.max(2, candidates.length / 4);
    // Neighbours in one burst would predict each other.
    while (older > 0 && candidates[older] == candidates[older - 1] + 1) {
      older--;
    }
    if (older < LEAST / 2) {
      return none();
    }
    boolean[] left = mark(i -> i < first || outliers[i]);
    boolean[] others = left.clone();
    Arrays.stream(candidates).forEach(i -> left[i] = false);
    if (!rows.correlatesWithColumn(residuals, left)) {
      return none();
    }
    int[] heldOut = Arrays.copyOfRange(candidates, older, candidates.length);
    Arrays.stream(heldOut).forEach(i -> left[i] = true);
    return solver
        .apply(rows.without(left, true))
        .map(
            trial -> {
              double[] misses = rows.residuals(trial);
              boolean[] explained =
                  mark(i -> Math.abs(misses[i]) < EXPLAINED * Math.abs(residuals[i]));
              long hits = Arrays.stream(heldOut).filter(i -> explained[i]).count();
              boolean agree =
                  hits >= Math.max(2, heldOut.length / 2.0)
                      && ReviewedRows.deviation(misses, others)
                          <= TOLERATED * ReviewedRows.deviation(residuals, others);
              if (!agree) {
                return Optional.empty();
              }
              return Optional.of(
                  screen.anew(
                      InnovationTest.NEW,
                      rows.numbers().select(i -> i >= first && outliers[i] && !explained[i]),
                      first == 0 ? screen.jumpedAt() : rows.numbers().all()[first],
                      true));
            });
  }

  private Resumable<Optional<RowScreen>> masked() {
    boolean[] tail = beyond(residuals, TAIL);
    int lone = lone(mark(i -> tail[i] && !outliers[i]));
    boolean[] leveraged = rows.leveraged(SEARCHED);
    double chance = LEVERAGED_BY_CHANCE * Math.min(SEARCHED, outliers.length) * rows.columns();
    boolean suspect =
        lone >= Math.max(LEAST, HEAVY * outliers.length)
            || lone(mark(i -> leveraged[i] && !outliers[i])) > chance;
    return suspect
        ? trim(
            residuals, outliers.length <= SEARCHED ? leveraged : rows.leveraged(outliers.length), 1)
        : none();
  }

  /** Leaves out the rows with large residuals for as long as that helps the others. */
  private Resumable<Optional<RowScreen>> trim(double[] before, boolean[] leveraged, int count) {
    boolean[] large = beyond(before, TRIMMED);
    return solver
        .apply(rows.without(mark(i -> large[i] || outliers[i] || leveraged[i]), !interpolates))
        .then(
            trial -> {
              double[] misses = rows.residuals(trial);
              double deviation = Medians.deviation(misses);
              if (count < MOST_TRIMS && deviation < PROGRESS * Medians.deviation(before)) {
                return trim(misses, new boolean[misses.length], count + 1);
              }
              boolean[] far = beyond(misses, InnovationTest.FAR);
              Status status = trial.health().status();
              boolean unmasks =
                  (status == Status.OK || status == Status.NOISE_MISMATCH)
                      && deviation < UNMASKED * Medians.deviation(residuals)
                      && 3 * lone(far) > where(far).length;
              return Resumable.of(
                  unmasks
                      ? Optional.of(
                          screen.anew(
                              InnovationTest.expecting(deviation),
                              rows.numbers().select(i -> far[i]),
                              screen.jumpedAt(),
                              screen.skewed()))
                      : Optional.<RowScreen>empty());
            });
  }

  private boolean[] beyond(double[] values, double deviations) {
    double limit = deviations * Math.max(rows.readings().rounding(), Medians.deviation(values));
    return mark(i -> Math.abs(values[i]) > limit);
  }

  /** The marked rows without a marked neighbour. A drift or another regime comes in runs. */
  private static int lone(boolean[] marks) {
    return (int)
        Arrays.stream(where(marks))
            .filter(i -> (i == 0 || !marks[i - 1]) && (i + 1 == marks.length || !marks[i + 1]))
            .count();
  }

  private static int[] where(boolean[] marks) {
    return IntStream.range(0, marks.length).filter(i -> marks[i]).toArray();
  }

  private boolean[] mark(IntPredicate test) {
    var marks = new boolean[outliers.length];
    for (int i = 0; i < marks.length; i++) {
      marks[i] = test.test(i);
    }
    return marks;
  }

  private static Resumable<Optional<RowScreen>> none() {
    return Resumable.of(Optional.empty());
  }

  private static Resumable<Optional<RowScreen>> orElse(
      Resumable<Optional<RowScreen>> first, Supplier<Resumable<Optional<RowScreen>>> second) {
    return first.then(found -> found.isPresent() ? Resumable.of(found) : second.get());
  }
}
