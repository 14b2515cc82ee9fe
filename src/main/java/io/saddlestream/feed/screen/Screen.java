package io.saddlestream.feed.screen;

import io.saddlestream.feed.rows.Horizon;
import java.util.List;

/** One look at a window's rows before any engine runs, whichever that will be. */
public interface Screen {
  /** In the order in which they are applied. */
  List<Screen> ALL =
      List.of(
          new ScanScreen(),
          new SpokeScreen(),
          new PhotonScreen(),
          new FrameScreen(),
          new SensorScreen());

  /** The rows with what it has found; the same rows if they are not of its kind. */
  ScreenedRows apply(ScreenContext context, ScreenedRows rows);

  /** The rows after all screens. */
  static ScreenedRows applyAll(ScreenContext context, Horizon horizon) {
    ScreenedRows rows = ScreenedRows.of(horizon);
    for (Screen screen : ALL) {
      rows = screen.apply(context, rows);
    }
    return rows;
  }
}
