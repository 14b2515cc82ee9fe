package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.operator.kind.Designs;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Stop;
import io.saddlestream.solver.StopReason;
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
public final class TrackerEngine implements Engine {
  /** A horizon that still fills is solved whole up to so many rows times the image's side. */
  private static final double CHEAP = 3 << 17;

  /** An axis that was found follows the views over about so many windows. */
  private static final double AXIS_WINDOWS = 20;

  /** If it is suddenly so many bins off, the image is made anew. */
  private static final double AXIS_JUMP = 2;

  /** An image that is made anew takes so many passes over its views, and at least so many steps. */
  private static final int PASSES = 3;

  private static final int FEWEST_STEPS = 64;

  /** With so many views, and views times pixels, one image and so many large subsets do as well. */
  private static final int MANY_VIEWS = 256;

  private static final double LARGE = 1 << 25;
  private static final int LARGE_SUBSETS = 8;

  /** While a scan has few views, a window takes this many steps divided by their number. */
  private static final int EARLY_STEPS = 512;

  /** The iteration does better on a missing wedge, so it may cost this many times as much there. */
  private static final int WORTH_A_WEDGE = 4;

  private TrackerEngine() {}

  /** Null unless the model is of an image or a signal, and leaves its solving to the defaults. */
  public static @Nullable TrackerEngine of(Model model, Prior prior) {
    Formulation formulation = model.formulation();
    boolean suits =
        formulation.forgets()
            && model.instrument().coils() == 0
            && (prior.traits().blindToConstants() || !model.bias().basis().equals("none"))
            && model.stop() instanceof Stop.Auto
            && model.start() != Model.Start.RESTART
            && model.steps() == null
            && !model.intercept()
            && !formulation.hasOwnFit()
            && formulation.transform() == null;
    return suits ? new TrackerEngine() : null;
  }

  /** Whether the rows are all of one imaging kind. */
  private static boolean areImaging(List<Horizon.Segment> segments) {
    return Designs.havePreconditioner(Horizon.parts(segments));
  }

  private static boolean spansTwoWindows(Horizon horizon) {
    return horizon.endRow() - horizon.totals().firstRow()
        >= 2 * (horizon.endRow() - horizon.firstFreshRow());
  }

  private static boolean isCheap(Model model, double rows) {
    return rows * Math.sqrt(model.shape().size()) <= CHEAP;
  }

  @Override
  public String tag() {
    return ImageState.TAG;
  }

  @Override
  public @Nullable State seed(WindowProblem problem, Report report) {
    Horizon horizon = problem.horizon();
    if (!areImaging(horizon.fresh())
        || !outlasts(horizon)
        || report.stopped().reason() == StopReason.DIVERGED) {
      return null;
    }
    return start(horizon, problem.rows().scan(), report.w().clone());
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

  @Override
  public @Nullable Resumable<Result> solve(WindowProblem problem, @Nullable State state) {
    Model model = problem.model();
    Horizon horizon = problem.horizon();
    Scan scan = problem.rows().scan();
    if (!areImaging(horizon.fresh())
        || (scan != null && Scan.profile(horizon.fresh().get(0).measurement()) == null)) {
      return null;
    }
    ImageState last =
        state instanceof ImageState image
                && spansTwoWindows(horizon)
                && image.tracker().images()[0].length == model.shape().size()
            ? image
            : null;
    boolean fills = horizon.totals().firstRow() == 0;

    if (scan == null) {
      int rows = horizon.totals().readings();
      boolean frames = RowKind.of(horizon.fresh()) == RowKind.FRAMES;
      // A fast transform costs about an eighth of what as many rays do.
      boolean few =
          fills && !frames && rows <= 2L * model.shape().size() && isCheap(model, rows / 8.0);
      return last == null || few ? null : follow(problem, last, Double.NaN);
    }
    boolean goesOn = last != null && sameAxis(model, last.centre(), scan.centre());
    double rows = horizon.totals().segments() * Math.sqrt(model.shape().size());
    if ((fills || !goesOn) && isCheap(model, rows)) {
      return null;
    }
    // Only a scanner that goes on into new angles is about to fill its wedge.
    if (scan.flaw() == Scan.Flaw.WEDGE
        && (!goesOn
            || !Scan.reachesNewAngles(horizon)
            || (fills && isCheap(model, rows / WORTH_A_WEDGE)))) {
      return null;
    }
    if (last != null && goesOn) {
      return follow(problem, last, centre(last.centre(), scan.centre(), fills));
    }
    return areImaging(horizon.segments()) ? afresh(problem, scan) : null;
  }

  private static boolean sameAxis(Model model, double last, double seen) {
    return Scan.findsCentre(model)
        ? Double.isNaN(seen) || Math.abs(seen - last) < AXIS_JUMP
        : last == seen;
  }

  /** A horizon of a narrow sector cannot tell the axis, which is then taken to have stayed. */
  private static double centre(double last, double seen, boolean fills) {
    return Double.isNaN(seen) ? last : fills ? seen : last + (seen - last) / AXIS_WINDOWS;
  }

  /** From zero, by a few passes over all views. */
  private static Resumable<Result> afresh(WindowProblem problem, Scan scan) {
    Model model = problem.model();
    Horizon horizon = problem.horizon();
    var steps = new ImageSteps(problem, scan.centre());
    int views = horizon.totals().segments();
    boolean large = views >= MANY_VIEWS && (double) views * model.shape().size() >= LARGE;
    var subsets = new ViewSubsets(horizon.segments(), large ? LARGE_SUBSETS : Integer.MAX_VALUE);
    int wanted = Math.max(large ? 0 : FEWEST_STEPS, PASSES * subsets.count());
    int count = Math.min(model.maxIterations(), wanted);
    ImageState start = start(horizon, scan, new double[model.shape().size()]);
    return steps
        .revisit(
            large ? Tracker.State.alone(start.tracker().images()[0]) : start.tracker(),
            subsets,
            0,
            count,
            subsets.count(),
            problem.listener())
        .map(
            tracker -> {
              double[] w = tracker.mean();
              ImageSteps.Batch all =
                  steps.batch(large ? subsets.get(0) : horizon.segments(), scan.stride(), w);
              return new TrackerReport(problem, steps, start.with(tracker), all.readings())
                  .result(
                      w,
                      all.predicted(),
                      Double.NaN,
                      new TrackerReport.Run(count, 0, count < wanted, false));
            });
  }

  private static Resumable<Result> follow(WindowProblem problem, ImageState last, double centre) {
    Model model = problem.model();
    Horizon horizon = problem.horizon();
    Scan scan = problem.rows().scan();
    var steps = new ImageSteps(problem, centre);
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
            : Tracker.step(last.tracker(), fresh.rows(), problem.prior().j());
    long[] zingers =
        LongStream.concat(Arrays.stream(last.zingers()), Arrays.stream(fresh.readings().zingers()))
            .filter(row -> row >= horizon.totals().firstRow())
            .toArray();
    long changedAt =
        step.jumped() && !recovers(model, horizon, last.changedAt())
            ? horizon.firstFreshRow()
            : last.changedAt();
    var next = new ImageState(step.state(), centre, zingers, changedAt, newest(horizon));
    Revisits more =
        scan == null || stuck ? Revisits.NONE : revisits(model, horizon, scan, changedAt);
    long window = horizon.endRow() / (horizon.endRow() - horizon.firstFreshRow());
    Resumable<Tracker.State> rest =
        more.steps() == 0
            ? Resumable.of(step.state())
            : steps.revisit(
                step.state(),
                new ViewSubsets(more.views(), Integer.MAX_VALUE),
                window * more.steps(),
                more.steps(),
                0,
                PathListener.NONE);
    return rest.map(
        tracker -> {
          double[] w = tracker.mean();
          var fitted = new double[fresh.predicted().length];
          fresh.rows().x().apply(w, fitted);
          return new TrackerReport(problem, steps, next.with(tracker), fresh.readings())
              .result(
                  w,
                  fitted,
                  fresh.readings().rmse(fresh.predicted()),
                  new TrackerReport.Run(stuck ? 0 : 1 + more.steps(), step.gain(), false, stuck));
        });
  }

  /** Whether the rows since the last jump are still too few to have undone it. */
  private static boolean recovers(Model model, Horizon horizon, long changedAt) {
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
  private static Revisits revisits(Model model, Horizon horizon, Scan scan, long changedAt) {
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
        all.subList(all.size() - Math.min(since, sector ? turn : since), all.size()),
        Math.min(steps, model.maxIterations() - 1));
  }

  private static int hash(Horizon.Segment segment) {
    return Arrays.hashCode(segment.measurement().y());
  }

  private static int newest(Horizon horizon) {
    return hash(horizon.fresh().get(horizon.fresh().size() - 1));
  }
}
