package io.saddlestream.feed.engine.iteration;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.features.ProblemBuilder;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.ChangeDetector;
import io.saddlestream.feed.screen.Forgetting;
import io.saddlestream.feed.screen.OutlierSearch;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.feed.screen.RowScreen;
import io.saddlestream.operator.Whitened;
import io.saddlestream.solver.Prior;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What a window's rows say of the previous estimate, before anything is solved.
 *
 * @param adaptation after these rows
 * @param prediction the previous estimate's errors on them
 * @param screened those on the rows that were not set aside
 * @param event what they show of their source, or null
 * @param teachNothing whether all of them were set aside
 */
record FreshRows(
    Adaptation adaptation,
    WeightedReadings.Errors prediction,
    WeightedReadings.Errors screened,
    ChangeDetector detector,
    @Nullable RowEvent event,
    boolean jumped,
    boolean teachNothing) {
  /** A sparse estimate needs this many rows for each entry, to find a new one. */
  private static final int ROWS_FOR_AN_ENTRY = 5;

  /** Of a feed that has no estimate to test. */
  static FreshRows untested(Adaptation adaptation) {
    return new FreshRows(
        adaptation,
        WeightedReadings.Errors.NONE,
        WeightedReadings.Errors.NONE,
        ChangeDetector.NEW,
        null,
        false,
        false);
  }

  static FreshRows of(
      Model model,
      ProblemBuilder builder,
      Horizon horizon,
      RowKind kind,
      PathState state,
      Adaptation last) {
    Prior prior = builder.prior();
    Horizon newest = horizon.from(horizon.firstFreshRow());
    WeightedReadings fresh = WeightedReadings.of(newest);
    UnaryOperator<double[]> x = builder.product(newest, kind, fresh);
    double[] w = state.saddle().shifted(model.shape(), horizon.firstColumn());
    double intercept = state.saddle().intercept();
    double[] predicted = x.apply(w);
    WeightedReadings.Errors prediction = fresh.errors(predicted, intercept, 0);
    if (model.instrument().rolling()) {
      // Its new columns are meant to differ from the old.
      return new FreshRows(last, prediction, prediction, ChangeDetector.NEW, null, false, false);
    }
    Arrays.setAll(predicted, i -> predicted[i] + intercept);
    Formulation wish = model.formulation();
    RowScreen.Verdict verdict;
    ChangeDetector detector = ChangeDetector.NEW;
    double usual;
    if (kind.isExchangeable()) {
      boolean gates = wish.screens() && OutlierSearch.judgesByResidual(kind, prior.traits());
      verdict =
          last.screen()
              .after(horizon, fresh, w, predicted, new boolean[predicted.length], wish, gates);
      usual = last.screen().innovations().expected(fresh.freshVariance());
    } else {
      // An image's errors come in patches, so they are judged as a whole.
      // The first samples of a transform surprise any estimate that has not seen their like.
      boolean early =
          kind == RowKind.OTHER
              && wish.forgets()
              && horizon.totals().firstRow() == 0
              && horizon.totals().readings() <= 2L * w.length;
      detector =
          early
              ? ChangeDetector.NEW
              : state.detector().after(prediction, fresh, horizon.firstFreshRow());
      var errors = new double[predicted.length];
      Arrays.setAll(
          errors, i -> fresh.weights()[i] == 0 ? Double.NaN : fresh.y()[i] - predicted[i]);
      RowScreen screen =
          detector.changed() ? last.screen().afterJumpAt(horizon.firstFreshRow()) : last.screen();
      verdict = new RowScreen.Verdict(screen, errors, null, detector.changed());
      detector = detector.changed() ? ChangeDetector.NEW : detector;
      usual = prediction.mean();
    }
    double[] kept = verdict.innovations();
    var products = new double[kept.length];
    Arrays.setAll(products, i -> predicted[i] - intercept);
    WeightedReadings.Errors screened =
        fresh.without(i -> Double.isNaN(kept[i])).errors(products, intercept, 0);
    Forgetting forgetting = verdict.jumped() ? last.forgetting().restarted() : last.forgetting();
    if (wish.forgets() && forgetting.hasLearned() && usual > 0 && verdict.event() == null) {
      double[] mean = forgetting.mean();
      double[] trend = x.apply(Arrays.copyOf(mean, w.length));
      Arrays.setAll(trend, i -> predicted[i] - trend[i] - mean[w.length]);
      double[] errors = verdict.innovations().clone();
      double rho = last.correlation();
      if (rho > 0) {
        Whitened.whiten(errors, rho);
        Whitened.whiten(trend, rho);
      }
      // Views and samples of a transform each show another part of w, so too few of them are no
      // lag.
      int needed =
          prior.traits().sparse() && kind.isExplicit()
              ? ROWS_FOR_AN_ENTRY * prior.j().complexity(w)
              : kind == RowKind.OTHER ? w.length : 0;
      int rows =
          (int)
              Math.max(
                  1,
                  horizon.firstFreshRow()
                      - Math.max(last.firstRow(horizon), horizon.totals().firstRow())
                      + errors.length);
      forgetting =
          forgetting.after(
              errors,
              trend,
              usual * (1 - rho * rho),
              rows,
              Math.max(Math.max(needed, 4 * Residuals.LEAST), errors.length));
    }
    return new FreshRows(
        last.with(verdict.next(), forgetting, last.columns()),
        prediction,
        screened,
        detector,
        verdict.event(),
        verdict.jumped(),
        verdict.teachesNothing());
  }
}
