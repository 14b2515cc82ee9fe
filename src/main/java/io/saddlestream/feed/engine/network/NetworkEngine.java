package io.saddlestream.feed.engine.network;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.SensorGrid;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.SensorSeries;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import java.util.Arrays;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of sensors by time that is smooth in time. One that is not is left to its rank alone.
 */
public final class NetworkEngine implements Engine {
  /** Each step multiplies by a square matrix of this size. */
  private static final int MOST_SENSORS = 512;

  /** The least correlation between columns. A narrow matrix that may have no time needs more. */
  private static final double SMOOTH = 0.3;

  private static final double SURELY_SMOOTH = 0.5;
  private static final double CHANCE = 4;

  /**
   * A reading this many deviations from its sensor's median is a suspect before anything is solved.
   */
  private static final double GROSS = 10;

  private final Model model;

  private NetworkEngine(Model model) {
    this.model = model;
  }

  /** Null unless the model asks for low rank and nothing else. */
  public static @Nullable NetworkEngine of(Model model, Prior prior) {
    Formulation wish = model.formulation();
    boolean plain =
        !model.intercept()
            && !model.bias().nonnegative()
            && model.bias().basis().equals("none")
            && wish.fit() == null
            && wish.transform() == null;
    return prior.traits().lowRank()
            && plain
            && wish.forgets()
            && model.method().isAutomatic()
            && model.shape().height() <= MOST_SENSORS
            && model.shape().width() > 2
        ? new NetworkEngine(model)
        : null;
  }

  @Override
  public String tag() {
    return NetworkState.TAG;
  }

  @Override
  public @Nullable Resumable<Result> solve(WindowProblem problem, @Nullable State state) {
    Horizon horizon = problem.horizon();
    if (RowKind.of(horizon.segments()) != RowKind.CELLS) {
      return null;
    }
    int width = model.shape().width();
    WeightedReadings readings = WeightedReadings.of(horizon);
    var cells = new int[readings.y().length];
    int row = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      var design = (Design.Cells) segment.measurement().design();
      for (int i = 0; i < design.rows().length; i++) {
        cells[row++] =
            design.rows()[i] * width + (int) (design.columns()[i] - horizon.firstColumn());
      }
    }
    var counts = new int[model.shape().size()];
    var table = new double[model.shape().height()][width];
    Arrays.stream(table).forEach(series -> Arrays.fill(series, Double.NaN));
    boolean repeats = false;
    for (int i = 0; i < cells.length; i++) {
      if (readings.weights()[i] != 0) {
        double[] series = table[cells[i] / width];
        double before = counts[cells[i]] == 0 ? 0 : series[cells[i] % width];
        series[cells[i] % width] = before + (readings.y()[i] - before) / ++counts[cells[i]];
        repeats |= counts[cells[i]] > 1;
      }
    }
    var stuck = new boolean[counts.length];
    var aside = new boolean[counts.length];
    for (int i = 0; i < table.length && model.formulation().screens(); i++) {
      System.arraycopy(SensorSeries.stuck(table[i]), 0, stuck, i * width, width);
      boolean[] gross = Residuals.gross(table[i], GROSS);
      for (int t = 0; t < width; t++) {

        aside[i * width + t] = gross[t] || stuck[i * width + t];
      }
    }
    boolean rolling = model.instrument().rolling();
    // Cells that are read again and again are a matrix that moves, not a record of time.
    if ((repeats && !rolling)
        || SensorSeries.smoothness(SensorGrid.of(table, aside, true).series())
            < (rolling
                ? SMOOTH
                : Math.max(SMOOTH, Math.min(SURELY_SMOOTH, CHANCE / Math.sqrt(width))))) {
      return null;
    }
    NetworkState previous = state instanceof NetworkState own ? own : null;
    var grid = SensorGrid.of(table, aside, model.formulation().standardizes());
    return new NetworkWindow(
            model, problem.prior(), horizon, readings, cells, stuck, previous, problem.listener())
        .solve(grid)
        .map(
            report ->
                new Result(report, new NetworkState(report.w().clone(), horizon.firstColumn())));
  }
}
