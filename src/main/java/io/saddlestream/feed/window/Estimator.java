package io.saddlestream.feed.window;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.engine.RecursiveUpdate;
import io.saddlestream.feed.engine.gram.GramEngine;
import io.saddlestream.feed.engine.iteration.CoilWindow;
import io.saddlestream.feed.engine.iteration.HorizonSolver;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.engine.iteration.ScanSolver;
import io.saddlestream.feed.engine.network.NetworkEngine;
import io.saddlestream.feed.engine.tracker.TrackerEngine;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.OutlierReview;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Stop;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Turns one feed's horizons into estimates. Each is a function of the model, the {@link
 * SolverState} and the horizon, bit for bit: all else that this holds is a cache or a paused solve,
 * and may be lost.
 */
public final class Estimator implements WindowSolver {
  /** The multiplications in a batch that takes some tens of milliseconds. */
  public static final long BATCH = 100_000_000;

  /** About how many vectors as long as w a regularizer keeps as workspace, at most. */
  private static final int WORKSPACES = 4;

  private final Model model;
  private final HorizonSolver whole;
  private final @Nullable CoilWindow coils;
  private final @Nullable ScanSolver scans;
  private final @Nullable RecursiveUpdate recursive;
  private final SettingsFingerprint fingerprint;
  private Optional<String> notice = Optional.empty();
  private PathListener listener = PathListener.NONE;
  private @Nullable SolverState state;
  private @Nullable Resumable<Solution> running;

  /** Goes on from the state, as far as that fits the model. */
  public Estimator(Model model, @Nullable SolverState state) {
    if (model.maxIterations() < 1) {
      throw new IllegalArgumentException(
          "the limit on iterations must be at least 1, not " + model.maxIterations());
    }
    this.model = model;
    this.state = state;
    whole = new HorizonSolver(model);
    coils = model.instrument().coils() > 0 ? new CoilWindow(model, model.method()) : null;
    scans = model.instrument().geometry() == null ? null : new ScanSolver(model);
    recursive = recursiveUpdate(model, whole.prior());
    fingerprint = SettingsFingerprint.of(model);
    if (state != null && !state.fingerprint().problem().equals(fingerprint.problem())) {
      this.state = null;
      notice =
          Optional.of(
              "w and θ start anew, because the problem changed from %s to %s"
                  .formatted(state.fingerprint().problem(), fingerprint.problem()));
    } else if (state != null && !state.fingerprint().equals(fingerprint)) {
      PathState path = state.path();
      this.state =
          new SolverState(
              fingerprint, path == null ? null : path.withoutTuning(), state.recursive());
      notice = Optional.of("the stopping time is learned anew, because its settings changed");
    }
  }

  /** The update for this model; null if every window is solved on its horizon. */
  private static @Nullable RecursiveUpdate recursiveUpdate(Model model, Prior prior) {
    RecursiveUpdate update = GramEngine.of(model, prior);
    update = update != null ? update : NetworkEngine.of(model, prior);
    return update != null ? update : TrackerEngine.of(model);
  }

  /** Returns the model, or throws IllegalArgumentException with the reason if it has no meaning. */
  public static Model check(Model model) {
    return new Estimator(model, null).model;
  }

  /** Has the solves from now on report their paths. */
  public void observe(PathListener observer) {
    listener = observer;
    if (recursive != null) {
      recursive.observe(observer);
    }
  }

  /** Solves without a pause. */
  public Solution solve(Horizon horizon) {
    return Objects.requireNonNull(advance(horizon, Long.MAX_VALUE));
  }

  @Override
  public @Nullable Solution advance(Horizon horizon, long work) {
    Resumable<Solution> window = running == null ? window(horizon) : running;
    Solution solution = window.advance(work);
    running = solution == null ? window : null;
    return solution;
  }

  private record Step(Solution solution, SolverState state) {}

  private Resumable<Solution> window(Horizon horizon) {
    long since = System.nanoTime() - horizon.slideNanos();
    SolverState last = state == null ? blank() : state;
    RowScreen known = last.screen();
    return step(horizon, last, RowScreen.of(model.shape().size(), known != null && known.skewed()))
        .then(
            first ->
                reviewed(horizon, first)
                    .map(step -> finish(step, first.solution().health().predictionRmse(), since)));
  }

  private Resumable<Step> step(Horizon horizon, SolverState last, RowScreen screen) {
    if (coils != null) {
      return coils.solve(horizon, listener).map(done -> new Step(done, blank()));
    }
    var update = recursive == null ? null : recursive.update(horizon, last.recursive(), screen);
    if (update != null) {
      return update.map(
          done -> new Step(done.solution(), new SolverState(fingerprint, null, done.state())));
    }
    var solve =
        scans == null
            ? whole.solve(horizon, last.path(), screen, listener)
            : scans.solve(horizon, last.path(), screen, listener);
    return solve.map(
        done -> {
          var seed = recursive == null ? null : recursive.seed(horizon, done.solution());
          return new Step(done.solution(), new SolverState(fingerprint, done.state(), seed));
        });
  }

  /** The step, or a new start if it has set the wrong rows aside. */
  private Resumable<Step> reviewed(Horizon horizon, Step step) {
    RowScreen screen = step.state().screen();
    if (screen == null || !model.formulation().screens() || !(model.stop() instanceof Stop.Auto)) {
      return Resumable.of(step);
    }
    return OutlierReview.of(model, horizon, screen, step.solution(), this::trial)
        .then(anew -> anew.map(next -> step(horizon, blank(), next)).orElse(Resumable.of(step)));
  }

  /** An estimate that leaves no trace, and takes no row to be wrong for its size. */
  private Resumable<Solution> trial(Horizon rows) {
    RowScreen screen = RowScreen.of(model.shape().size(), true);
    return new Estimator(model, null).step(rows, blank(), screen).map(Step::solution);
  }

  private SolverState blank() {
    return new SolverState(fingerprint, null, null);
  }

  private Solution finish(Step step, double predictionRmse, long since) {
    state = step.state();
    Solution solution = step.solution();
    Health health = solution.health().after(predictionRmse, (System.nanoTime() - since) / 1e9);
    return new Solution(
        solution.w(),
        solution.intercept(),
        health,
        solution.undeterminedRows(),
        solution.undeterminedColumns());
  }

  @Override
  public @Nullable SolverState solverState() {
    return state;
  }

  @Override
  public Optional<String> notice() {
    return notice;
  }

  @Override
  public long heapBytes() {
    return (scans == null ? whole.heapBytes() : scans.heapBytes())
        + (recursive == null ? 0 : recursive.heapBytes())
        + (state == null ? 0 : state.heapBytes())
        + (long) WORKSPACES * Double.BYTES * model.shape().size();
  }
}
