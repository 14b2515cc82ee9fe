package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import java.util.List;

/** One look at a window's rows before any engine runs, whichever that will be. */
public interface Screen {
  /** In the order in which they are applied. */
  List<Screen> ALL = List.of(new ScanScreen(), new PhotonScreen(), new FrameScreen());

  /** The rows with what it has found; the same rows if they are not of its kind. */
  ScreenedRows apply(Model model, ScreenedRows rows);
}
