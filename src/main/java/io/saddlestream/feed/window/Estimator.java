package io.saddlestream.feed.window;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.diagnosis.Diagnosis;
import io.saddlestream.feed.diagnosis.FillIntervals;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.engine.iteration.PathState;
import io.saddlestream.feed.features.Features;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.OutlierReview;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.feed.screen.Screen;
import io.saddlestream.feed.screen.ScreenContext;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.PathListener;
import io.saddlestream.solver.Resumable;
import io.saddlestream.solver.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns one feed's horizons into estimates, for the job, {@code solve} and the library alike: rows,
 * screens, features, engine, diagnosis.
 *
 * <p>Each estimate is a function of the model, the {@link SolverState} and the horizon, bit for
 * bit. All else that this holds is a cache or a paused solve, and may be lost.
 */
public final class Estimator implements WindowSolver {
  /** The multiplications in a batch that takes some tens of milliseconds. */
  public static final long BATCH = 100_000_000;

  /** About how many vectors as long as w a regularizer keeps as workspace, at most. */
  private static final int WORKSPACES = 4;

  private final Model model;
  private final ProblemBuilder builder;
  private final Engines engines;
  private final SolverState blank;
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
    builder = new ProblemBuilder(model);
    engines = new Engines(model, builder.prior());
    SettingsFingerprint fingerprint = SettingsFingerprint.of(model);
    blank = new SolverState(fingerprint, Health.Status.OK, List.of());
    if (state != null && !state.fingerprint().problem().equals(fingerprint.problem())) {
      this.state = null;
      notice =
          Optional.of(
              "w and θ start anew, because the problem changed from %s to %s"
                  .formatted(state.fingerprint().problem(), fingerprint.problem()));
    } else if (state != null && !state.fingerprint().equals(fingerprint)) {
      this.state =
          new SolverState(
              fingerprint,
              state.status(),
              state.parts().stream()
                  .map(each -> each instanceof PathState path ? path.withoutTuning() : each)
                  .toList());
      notice = Optional.of("the stopping time is learned anew, because its settings changed");
    }
  }

  /** Returns the model, or throws IllegalArgumentException with the reason if it has no meaning. */
  public static Model check(Model model) {
    return new Estimator(model, null).model;
  }

  /**
   * What the screens find in these readings; null unless they are sensors by time that fit the
   * model.
   */
  public static @Nullable Sensors sensors(Model model, List<Measurement> readings) {
    if (readings.isEmpty() || !(readings.get(0).design() instanceof Design.Cells)) {
      return null;
    }
    var fitting = new ArrayList<Measurement>();
    for (Measurement each : readings) {
      try {
        Messages.check(each, model.instrument());
        fitting.add(each);
      } catch (IllegalArgumentException unfit) {
        // Whoever solves with it reports it.
      }
    }
    return fitting.isEmpty()
        ? null
        : Screen.applyAll(
                new ScreenContext(model, new ProblemBuilder(model).prior().traits(), List.of()),
                Horizon.of(fitting))
            .sensors();
  }

  /** Has the solves from now on report their paths. */
  public void observe(PathListener observer) {
    listener = observer;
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
    SolverState last = state == null ? blank : state;
    RowScreen known = last.screen();
    return step(horizon, last, RowScreen.of(model.shape().size(), known != null && known.skewed()))
        .then(
            first ->
                reviewed(horizon, first)
                    .map(
                        step -> {
                          state = step.state();
                          return step.solution()
                              .with(
                                  step.solution()
                                      .health()
                                      .after(
                                          first.solution().health().predictionRmse(),
                                          (System.nanoTime() - since) / 1e9));
                        }));
  }

  private Resumable<Step> step(Horizon horizon, SolverState last, RowScreen known) {
    ScreenedRows rows =
        Screen.applyAll(new ScreenContext(model, builder.prior().traits(), last.parts()), horizon);
    return solve(rows, last, known, listener).then(step -> withIntervals(rows, step, known));
  }

  private Resumable<Step> solve(
      ScreenedRows rows, SolverState last, RowScreen known, PathListener observer) {
    Features features = Features.of(model, rows);
    ProblemBuilder parts = builder.of(rows);
    var problem =
        new WindowProblem(
            parts.model(),
            features.rows(),
            parts,
            known,
            last.status() == Health.Status.TOO_FEW_ROWS,
            observer);
    return engines
        .solve(problem, last.parts())
        .map(
            solved -> {
              Solution solution =
                  new Diagnosis(problem, features, solved.report()).solution(last.status());
              Health.Status status = solution.health().status();
              return new Step(
                  solution,
                  new SolverState(
                      blank.fingerprint(),
                      status.passes() ? last.status() : status,
                      Stream.<StoredState>concat(solved.states().stream(), rows.states().stream())
                          .toList()));
            });
  }

  private Resumable<Step> withIntervals(ScreenedRows rows, Step step, RowScreen known) {
    Sensors sensors = rows.sensors();
    if (sensors == null || !model.intervals()) {
      return Resumable.of(step);
    }
    return FillIntervals.of(
            sensors,
            step.solution().w(),
            fewer ->
                solve(rows.reading(fewer), blank, known, PathListener.NONE)
                    .map(trial -> trial.solution().w()))
        .map(band -> new Step(step.solution().with(band), step.state()));
  }

  /** The step, or a new start if it has set the wrong rows aside. */
  private Resumable<Step> reviewed(Horizon horizon, Step step) {
    RowScreen screen = step.state().screen();
    if (screen == null || !model.formulation().screens() || !(model.stop() instanceof Stop.Auto)) {
      return Resumable.of(step);
    }
    return OutlierReview.of(model, horizon, screen, step.solution(), this::trial)
        .then(anew -> anew.map(next -> step(horizon, blank, next)).orElse(Resumable.of(step)));
  }

  /** An estimate that leaves no trace, and takes no row to be wrong for its size. */
  private Resumable<Solution> trial(Horizon rows) {
    return new Estimator(model, null)
        .step(rows, blank, RowScreen.of(model.shape().size(), true))
        .map(Step::solution);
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
    return builder.heapBytes()
        + (state == null ? 0 : state.heapBytes())
        + (long) WORKSPACES * Double.BYTES * model.shape().size();
  }
}
