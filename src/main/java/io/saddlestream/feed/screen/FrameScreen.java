package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.solver.Stop;
import java.util.List;

/** Reads the noise off images and signals that come without a level. */
final class FrameScreen implements Screen {
  /** Fewer pixels give the noise too loosely to stop by it. */
  private static final int FEWEST = 200;

  @Override
  public ScreenedRows apply(ScreenContext context, ScreenedRows rows) {
    Model model = context.model();
    Horizon horizon = rows.horizon();
    if (horizon.totals().hasLevel()
        || rows.recast() != null
        || !(model.stop() instanceof Stop.Auto)
        || RowKind.of(horizon.fresh()) != RowKind.FRAMES
        || RowKind.of(horizon.segments()) != RowKind.FRAMES) {
      return rows;
    }
    List<Horizon.Segment> frames = horizon.segments();
    double[] newest = frames.get(frames.size() - 1).measurement().y();
    double noise = Roughness.noise(newest, model.shape().width(), FEWEST);
    double[] before = frames.get(Math.max(0, frames.size() - 2)).measurement().y();
    if (frames.size() > 1 && before.length == newest.length) {
      // Texture that stays looks like noise in one frame, and cancels between two.
      double[] change = newest.clone();
      Vectors.addScaled(change, -1, before);
      double ofChange = Roughness.noise(change, model.shape().width(), FEWEST) / Math.sqrt(2);
      noise = ofChange < noise ? ofChange : noise;
    }
    return new ScreenedRows(horizon, rows.scan(), noise);
  }
}
