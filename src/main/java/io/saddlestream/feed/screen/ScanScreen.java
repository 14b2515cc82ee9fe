package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import io.saddlestream.solver.Stop;

/** Finds the axis, the noise and the detector's faults in CT views. */
final class ScanScreen implements Screen {
  @Override
  public ScreenedRows apply(Model model, ScreenedRows rows) {
    if (model.instrument().geometry() == null
        || rows.horizon().segments().stream()
            .allMatch(each -> Scan.profile(each.measurement()) == null)) {
      return rows;
    }
    Scan scan = Scan.of(model, rows.horizon().segments());
    return new ScreenedRows(
        rows.horizon(), scan, model.stop() instanceof Stop.Auto ? scan.stddev() : Double.NaN);
  }
}
