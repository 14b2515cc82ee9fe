package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.operator.kind.Operators;
import io.saddlestream.regularizer.Regularizer;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.Tracker;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/**
 * Follows a stream of views, frames, k-space or Hadamard readings with the {@link Tracker}. The
 * first windows are solved whole, while their rows are few and each must count for much.
 */
public final class TrackerEngine implements RecursiveUpdate {
  /** A horizon that still fills is solved whole up to so many rows times the image's side. */
  private static final double CHEAP = 3 << 17;

  /** An axis that was found follows the views over about so many windows. */
  private static final double AXIS_WINDOWS = 20;

  /** If it is suddenly so many bins off, the image is made anew. */
  private static final double AXIS_JUMP = 2;

  /** An image that is made anew takes so many passes over its views, and at least so many steps. */
  private static final int PASSES = 3;

  private static final int FEWEST_STEPS = 64;

  /** While a scan has few views, a window takes this many steps divided by their number. */
  private static final int EARLY_STEPS = 512;

  private final Model model;
  private final Workers workers;
  private final Regularizer j;
  private final Operators operators;
  private PathListener listener = PathListener.NONE;

  private TrackerEngine(Model model) {
    this.model = model;
    workers = new Workers(model.threads());
    j = Prior.of(model.bias(), model.shape(), workers).j();
    operators = new Operators(Scan.about(model, Double.NaN).instrument(), workers);
  }

  /** Null unless the model is of an image or a signal, and leaves its solving to the defaults. */
  public static @Nullable TrackerEngine of(Model model) {
    Formulation formulation = model.formulation();
    boolean suits =
        model.engine() == Model.Engine.AUTO
            && formulation.forgets()
            && (model.bias().name().equals("tv") || !model.bias().basis().equals("none"))
            && model.stop() instanceof Stop.Auto
            && model.start() != Model.Start.RESTART
            && model.steps() == null
            && !model.intercept()
            && formulation.fit() == null
            && formulation.transform() == null;
    return suits ? new TrackerEngine(model) : null;
  }

  /** Whether the rows are all of one imaging kind. */
  private static boolean areImaging(List<Horizon.Segment> segments) {
    return Designs.havePreconditioner(Horizon.parts(segments));
  }

  private static boolean spansTwoWindows(Horizon horizon) {
    return horizon.endRow() - horizon.totals().firstRow()
        >= 2 * (horizon.endRow() - horizon.firstFreshRow());
  }

  private boolean isCheap(double rows) {
    return rows * Math.sqrt(model.shape().size()) <= CHEAP;
  }

  @Override
  public @Nullable State seed(Horizon horizon, Solution solution) {
    if (!areImaging(horizon.fresh())
        || !outlasts(horizon)
        || solution.health().status() == Status.DIVERGED) {
      return null;
    }
    return start(horizon, scan(horizon), solution.w().clone());
  }

  /** Whether the next window's horizon may hold some of these rows. */
  private static boolean outlasts(Horizon horizon) {
    return horizon.totals().firstRow() == 0
        || horizon.totals().firstRow() < horizon.firstFreshRow();
  }

  private static ImageState start(Horizon horizon, @Nullable Scan scan, double[] w) {
    return new ImageState(
        Tracker.State.at(w),
        scan == null ? Double.NaN : scan.centre(),
        scan == null ? new long[0] : scan.clean(horizon.segments()).zingers(),
        -1,
        newest(horizon));
  }

  private @Nullable Scan scan(Horizon horizon) {
    return Scan.profile(horizon.fresh().get(0).measurement()) == null
        ? null
        : Scan.of(model, horizon.segments());
  }

  @Override
  public @Nullable Resumable<Result> update(
      Horizon horizon, @Nullable State state, RowScreen screen) {
    if (!areImaging(horizon.fresh())) {
      return null;
    }
    ImageState last = state instanceof ImageState image && spansTwoWindows(horizon) ? image : null;
    boolean fills = horizon.totals().firstRow() == 0;
    Scan scan = scan(horizon);
    if (scan == null) {
      int rows = horizon.totals().readings();
      boolean frames = RowKind.of(horizon.fresh()) == RowKind.FRAMES;
      // A fast transform costs about an eighth of what as many rays do.
      boolean few = fills && !frames && rows <= 2L * model.shape().size() && isCheap(rows / 8.0);
      return last == null || few ? null : follow(horizon, last, null, Double.NaN);
    }
    boolean goesOn = last != null && sameAxis(last.centre(), scan.centre());
    if ((fills || !goesOn)
        && isCheap(horizon.totals().segments() * Math.sqrt(model.shape().size()))) {
      return null;
    }
    if (last != null && goesOn) {
      return follow(horizon, last, scan, centre(last.centre(), scan.centre(), fills));
    }
    return areImaging(horizon.segments()) ? afresh(horizon, scan) : null;
  }

  private boolean sameAxis(double last, double seen) {
    return Scan.findsCentre(model)
        ? Double.isNaN(seen) || Math.abs(seen - last) < AXIS_JUMP
        : last == seen;
  }

  /** A horizon of a narrow sector cannot tell the axis, which is then taken to have stayed. */
  private static double centre(double last, double seen, boolean fills) {
    return Double.isNaN(seen) ? last : fills ? seen : last + (seen - last) / AXIS_WINDOWS;
  }

  private ImageSteps steps(Horizon horizon, @Nullable Scan scan, double centre) {
    Model about = Scan.about(model, centre);
    return new ImageSteps(
        about,
        Scan.findsCentre(model) ? new Operators(about.instrument(), workers) : operators,
        j,
        horizon,
        scan);
  }

  /** From zero, by a few passes over all views. */
  private Resumable<Result> afresh(Horizon horizon, Scan scan) {
    ImageSteps steps = steps(horizon, scan, scan.centre());
    var subsets = new ViewSubsets(horizon.segments());
    int count = Math.min(model.maxIterations(), Math.max(FEWEST_STEPS, PASSES * subsets.count()));
    ImageState start = start(horizon, scan, new double[model.shape().size()]);
    return steps
        .revisit(start.tracker(), subsets, 0, count, subsets.count(), listener)
        .map(
            tracker -> {
              double[] w = tracker.mean();
              ImageSteps.Batch all = steps.batch(horizon.segments(), scan.stride(), w);
              var diagnosis =
                  new ImageDiagnosis(j, horizon, scan, start.with(tracker), all.readings());
              return diagnosis.result(w, all.predicted(), Double.NaN, count, 0, false);
            });
  }

  private Resumable<Result> follow(
      Horizon horizon, ImageState last, @Nullable Scan scan, double centre) {
    ImageSteps steps = steps(horizon, scan, centre);
    ImageSteps.Batch fresh =
        steps.batch(horizon.fresh(), scan == null ? 0 : scan.stride(), last.tracker().mean());
    // Noise never repeats itself. Steps on a frozen detector's readings would wipe the image out.
    boolean stuck =
        model.formulation().screens()
            && fresh.readings().noiseOverRange() > 0
            && horizon.fresh().stream().allMatch(each -> hash(each) == last.newest());
    Tracker.Step step =
        stuck
            ? new Tracker.Step(last.tracker(), 0, false, Double.NaN)
            : Tracker.step(last.tracker(), fresh.rows(), j);
    long[] zingers =
        LongStream.concat(Arrays.stream(last.zingers()), Arrays.stream(fresh.readings().zingers()))
            .filter(row -> row >= horizon.totals().firstRow())
            .toArray();
    long changedAt =
        step.jumped() && !recovers(horizon, last.changedAt())
            ? horizon.firstFreshRow()
            : last.changedAt();
    var next = new ImageState(step.state(), centre, zingers, changedAt, newest(horizon));
    Revisits more = scan == null || stuck ? Revisits.NONE : revisits(horizon, scan, changedAt);
    long window = horizon.endRow() / (horizon.endRow() - horizon.firstFreshRow());
    Resumable<Tracker.State> rest =
        more.steps() == 0
            ? Resumable.of(step.state())
            : steps.revisit(
                step.state(),
                new ViewSubsets(more.views()),
                window * more.steps(),
                more.steps(),
                0,
                PathListener.NONE);
    return rest.map(
        tracker -> {
          double[] w = tracker.mean();
          var fitted = new double[fresh.predicted().length];
          fresh.rows().x().apply(w, fitted);
          return new ImageDiagnosis(j, horizon, scan, next.with(tracker), fresh.readings())
              .result(
                  w,
                  fitted,
                  fresh.readings().rmse(fresh.predicted()),
                  stuck ? 0 : 1 + more.steps(),
                  step.gain(),
                  stuck);
        });
  }

  /** Whether the rows since the last jump are still too few to have undone it. */
  private boolean recovers(Horizon horizon, long changedAt) {
    return changedAt >= horizon.totals().firstRow()
        && horizon.firstFreshRow() - changedAt < model.shape().size() / 4;
  }

  /** Older views on which a window also steps. */
  private record Revisits(List<Horizon.Segment> views, int steps) {
    static final Revisits NONE = new Revisits(List.of(), 0);
  }

  /**
   * Those of the last half turn, if the fresh ones are but a sector of it. And while there are few
   * since the start or a jump, each counts for more than its age.
   */
  private Revisits revisits(Horizon horizon, Scan scan, long changedAt) {
    List<Horizon.Segment> all = horizon.segments();
    int since = 0;
    while (since < all.size() && all.get(all.size() - 1 - since).firstRow() >= changedAt) {
      since++;
    }
    int fresh = horizon.fresh().size();
    int subsets = (fresh + ViewSubsets.SIZE - 1) / ViewSubsets.SIZE;
    int turn = (int) Math.min(Integer.MAX_VALUE, Math.round(180 / scan.stride()));
    boolean sector = turn >= 2 * Math.max(fresh, ViewSubsets.SIZE);
    boolean young =
        (horizon.totals().firstRow() == 0 || since < all.size())
            && since <= Math.sqrt(model.shape().size()) / (sector ? 1 : 4);
    int steps =
        Math.max(
            sector ? subsets : 0, young ? EARLY_STEPS / Math.max(since, 2 * ViewSubsets.SIZE) : 0);
    return new Revisits(
        all.subList(all.size() - Math.min(since, sector ? turn : since), all.size()), steps);
  }

  private static int hash(Horizon.Segment segment) {
    return Arrays.hashCode(segment.measurement().y());
  }

  private static int newest(Horizon horizon) {
    return hash(horizon.fresh().get(horizon.fresh().size() - 1));
  }

  @Override
  public void observe(PathListener observer) {
    listener = observer;
  }

  @Override
  public long heapBytes() {
    return operators.heapBytes();
  }
}
