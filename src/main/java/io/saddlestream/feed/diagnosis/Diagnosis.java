package io.saddlestream.feed.diagnosis;

import io.saddlestream.feed.Health;
import io.saddlestream.feed.Health.Status;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.Features;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.solver.StopReason;
import java.util.List;

/** Turns what an engine reports into a {@link Health}. Every status is decided here. */
public record Diagnosis(WindowProblem problem, Features features, Report report) {
  /** An estimate is not to be trusted if its squared error may be this share of the signal's. */
  private static final double WRONG = 0.09;

  /**
   * Beyond this share of the spread, a prediction's error may hide a signal that too few rows miss.
   */
  private static final double UNEXPLAINED = 0.3;

  private static final double POOR = 0.9;

  /** How far the noise may be below and above its level, beside chance. */
  private static final double OVERSTATED = 1.5;

  private static final double UNDERSTATED = 1.3;

  /**
   * A view is mispredicted if its squared error is this share of its own square, and so many times
   * the noise's.
   */
  private static final double MISPREDICTED = 0.01;

  private static final double BEYOND_NOISE = 9;

  /** With its health. The status of the last estimate stands if that estimate does. */
  public Solution solution(Status last) {
    Horizon horizon = problem.horizon();
    ScreenedRows.Recast recast = problem.rows().recast();
    int rows = recast == null ? horizon.totals().readings() : recast.readings();
    Report.Stopped stopped = report.stopped();
    double scale = features.errorScale();
    var health =
        new Health(
            rows,
            delta() * Math.sqrt(scale * rows / Math.max(1, horizon.totals().readings())),
            horizon.totals().hasLevel(),
            stopped.time(),
            stopped.iterations(),
            stopped.reason(),
            Math.sqrt(scale * report.errors().residual() * rows),
            problem.prior().j().value(report.w()),
            report.complexity(),
            Math.sqrt(scale * report.errors().fresh()),
            0,
            status(last),
            (int) Math.min(rows, Math.round(report.rows().memory())),
            report.rows().outliers() + (recast == null ? 0 : recast.outliers()),
            stopped.engine(),
            suspects());
    return new Solution(
        features.toEstimate(problem.builder().toEstimate(report.w())),
        report.intercept(),
        health,
        report.coverage().unseenRows(),
        report.coverage().unseenColumns());
  }

  private List<Suspect> suspects() {
    Sensors sensors = problem.rows().sensors();
    return sensors == null ? List.of() : sensors.suspects();
  }

  /** As reported, or else as the data have it. Views may show more noise than their counts have. */
  private double delta() {
    Horizon horizon = problem.horizon();
    if (horizon.totals().hasLevel() && problem.rows().scan() == null) {
      return horizon.reportedDelta();
    }
    return Math.sqrt(
        (Double.isNaN(level()) ? report.errors().noise().seen() : level())
            * horizon.totals().readings());
  }

  /** The squared noise that the user reported, or NaN. */
  private double level() {
    return problem.horizon().totals().hasLevel() ? report.errors().noise().level() : Double.NaN;
  }

  /** The first cause that applies. */
  private Status status(Status last) {
    RowEvent event = report.rows().event();
    Scan scan = problem.rows().scan();
    if (report.stopped().reason() == StopReason.DIVERGED) {
      return Status.DIVERGED;
    }
    if (event == RowEvent.STUCK || event == RowEvent.IDLE) {
      return event == RowEvent.STUCK ? Status.STUCK : Status.IDLE;
    }
    Suspect.Fault fault =
        suspects().stream().map(Suspect::fault).findFirst().orElse(Suspect.Fault.SILENT);
    if (fault != Suspect.Fault.SILENT) {
      return fault == Suspect.Fault.STUCK ? Status.STUCK : Status.SUSPECT;
    }
    Scan.Flaw flaw = scan == null ? null : scan.flaw();
    if (flaw == Scan.Flaw.FEW_VIEWS || flaw == Scan.Flaw.WEDGE) {
      return flaw == Scan.Flaw.WEDGE ? Status.MISSING_WEDGE : Status.TOO_FEW_ROWS;
    }
    if (event == RowEvent.JUMP) {
      return Status.CHANGED;
    }
    if (flaw != null) {
      return flaw == Scan.Flaw.AXIS ? Status.WRONG_AXIS : Status.WRONG_GEOMETRY;
    }
    if (report.rows().held()) {
      return last;
    }
    if (report.stopped().reason() == StopReason.ITERATION_CAP) {
      return Status.CAPPED;
    }
    Status status = byErrors(report.errors());
    if (status != Status.OK
        && !problem.model().intercept()
        && MissingIntercept.shows(
            problem.horizon(), features.toEstimate(problem.builder().toEstimate(report.w())))) {
      return Status.NEEDS_INTERCEPT;
    }
    // After a jump, rows that do not yet suffice are part of the change.
    return report.rows().recovering()
            && (status == Status.TOO_FEW_ROWS || status == Status.POOR_FIT)
        ? Status.CHANGED
        : status;
  }

  private Status byErrors(Report.Errors errors) {
    boolean rated = !Double.isNaN(level());
    boolean counted = !Double.isNaN(errors.freedom());
    // Views overlap, so the earlier ones predict the next, unless the geometry is wrong.
    boolean mispredicted =
        problem.rows().scan() != null
            && errors.unseen() > MISPREDICTED * errors.spread()
            && !(errors.unseen() < BEYOND_NOISE * errors.noise().seen());
    if (mispredicted) {
      return Status.WRONG_GEOMETRY;
    }
    boolean poor = errors.unseen() > POOR * errors.spread();
    if (!rated && poor) {
      return Status.POOR_FIT;
    }
    if (counted && isUnderdetermined(errors)) {
      return Status.TOO_FEW_ROWS;
    }
    if (contradictsLevel(errors.noise())) {
      return Status.NOISE_MISMATCH;
    }
    if (counted) {
      return isUncertain(errors) ? Status.TOO_FEW_ROWS : Status.OK;
    }
    return poor ? Status.POOR_FIT : Status.OK;
  }

  /** With fewer rows than unknowns, noise cannot be told from a signal that was not found. */
  private boolean isUnderdetermined(Report.Errors errors) {
    double rows = report.rows().memory();
    int unknowns = report.w().length;
    double unexplained =
        errors.unseen()
            - (Double.isNaN(level()) ? 0 : UNDERSTATED * Math.min(level(), errors.noise().seen()));
    return rows < unknowns
        && (2 * errors.freedom() > rows
            ? !(unexplained <= WRONG * errors.spread())
            : unexplained > UNEXPLAINED * errors.spread()
                && (4 * errors.freedom() > rows || rows < 20 * Math.log(unknowns)));
  }

  /** Whether the estimate lags behind the truth, or its own noise is a good share of the signal. */
  private boolean isUncertain(Report.Errors errors) {
    double noise = errors.noise().seen();
    boolean lags =
        errors.noise().correlation() < UNEXPLAINED
            && errors.unseen() - 2 * noise > WRONG * errors.spread();
    // An entry that was left out may be as large as the best of all columns is by chance.
    double unsure =
        errors.freedom() > 0 ? Math.max(errors.freedom(), 2 * Math.log(report.w().length)) : 0;
    return lags
        || noise * unsure / report.rows().memory() > WRONG * Math.max(0, errors.spread() - noise);
  }

  private boolean contradictsLevel(Report.Noise noise) {
    double square = noise.correlation() * noise.correlation();
    double independent = report.rows().memory() * (1 - square) / (1 + square);
    double chance = Math.exp(3 / Math.sqrt(2 * Math.max(1, independent)));
    return level() > 0
        && (Math.sqrt(noise.most() / level()) * OVERSTATED * chance < 1
            || Math.sqrt(noise.least() / level()) > UNDERSTATED * chance);
  }
}
