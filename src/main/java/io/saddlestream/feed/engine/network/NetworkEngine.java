package io.saddlestream.feed.engine.network;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.features.SensorGrid;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.feed.screen.Residuals;
import io.saddlestream.feed.screen.sensor.SensorTable;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import org.apache.flink.api.common.state.State;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of sensors by time that is smooth in time. One that is not is left to its rank alone.
 */
public final class NetworkEngine implements Engine {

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
    boolean plain = model.bias().basis().equals("none");
    return prior.traits().lowRank() && plain && wish.forgets() && model.method().isAutomatic()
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
    Sensors sensors = problem.rows().sensors();
    if (sensors == null || !sensors.smooth()) {
      return null;
    }
    SensorTable table = sensors.table();
    var aside = new boolean[model.shape().size()];
    for (int i = 0; i < table.height() && model.formulation().screens(); i++) {
      if (!sensors.profiles().get(i).isIntermittent()) {
        System.arraycopy(
            Residuals.gross(table.values()[i], GROSS), 0, aside, i * table.width(), table.width());
      }
    }
    NetworkState previous = state instanceof NetworkState own ? own : null;
    var grid = SensorGrid.of(table.values(), aside, model.formulation().standardizes());
    return new NetworkWindow(
            model,
            problem.prior(),
            horizon,
            WeightedReadings.of(horizon),
            table.cells(),
            sensors,
            previous,
            problem.listener())
        .solve(grid)
        .map(
            report ->
                new Result(report, new NetworkState(report.w().clone(), horizon.firstColumn())));
  }
}
