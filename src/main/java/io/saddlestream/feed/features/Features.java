package io.saddlestream.feed.features;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.feed.screen.sensor.Sensors;

/** What an engine is given in place of the screened rows, and the way back from its estimate. */
public interface Features {
  /** Those that these rows call for. */
  static Features of(Model model, ScreenedRows rows) {
    Sensors sensors = rows.sensors();
    return sensors == null ? () -> rows : SensorFeatures.of(rows, sensors, model.formulation());
  }

  ScreenedRows rows();

  default double[] toEstimate(double[] w) {
    return w;
  }

  /** What a squared error of the engine's is in the readings' units, on average. */
  default double errorScale() {
    return 1;
  }
}
