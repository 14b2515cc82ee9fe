package io.saddlestream.feed.screen;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.sensor.SensorFaults;
import io.saddlestream.feed.screen.sensor.SensorTable;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.regularizer.Bias;

/** Finds the kinds of a matrix's sensors, and those that fail. */
final class SensorScreen implements Screen {
  @Override
  public ScreenedRows apply(ScreenContext context, ScreenedRows rows) {
    Model model = context.model();
    Horizon horizon = rows.horizon();
    Formulation wish = model.formulation();
    if (!context.traits().lowRank()
        || model.intercept()
        || wish.fit() != null
        || wish.transform() != null
        || model.shape().width() <= 2
        || RowKind.of(horizon.segments()) != RowKind.CELLS) {
      return rows;
    }
    SensorTable table = SensorTable.of(model.shape(), horizon);
    Sensors sensors =
        Sensors.of(model, table, StoredState.find(SensorFaults.class, context.last()));
    if (sensors == null) {
      return rows;
    }
    // The engine fills any value, and the sensors' bounds then take the place of the sign
    // constraint.
    Bias bias = model.bias();
    Model free =
        bias.nonnegative()
            ? model.with(new Bias(bias.name(), false, bias.basis(), bias.options()))
            : model;
    return new ScreenedRows(
        table.rewrite(horizon, sensors.table().values()),
        null,
        Double.NaN,
        new ScreenedRows.Recast(free, horizon.totals().readings(), 0),
        sensors);
  }
}
