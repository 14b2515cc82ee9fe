package io.saddlestream.feed.screen;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.imaging.Overhang;
import io.saddlestream.imaging.Profile;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.solver.Stop;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Finds the axis, the noise and the detector's faults in CT views. If the object is wider than the
 * detector, it continues the views, and has them solved on an image that holds what they then show.
 */
final class ScanScreen implements Screen {
  /** The wider image's margin is a multiple of this, so that it outlasts a wobble of the axis. */
  private static final int MARGIN_STEP = 8;

  /** It has at most so many times the image's side. */
  private static final int WIDEST = 3;

  @Override
  public ScreenedRows apply(ScreenContext context, ScreenedRows rows) {
    Model model = context.model();
    Geometry geometry = model.instrument().geometry();
    if (geometry == null
        || rows.horizon().segments().stream()
            .allMatch(each -> Scan.profile(each.measurement()) == null)) {
      return rows;
    }
    Scan scan = Scan.of(model, rows.horizon().segments());
    double noise = model.stop() instanceof Stop.Auto ? scan.stddev() : Double.NaN;
    Overhang overhang = scan.overhang();
    if (overhang == null
        || rows.horizon().segments().stream()
            .anyMatch(
                each ->
                    Scan.profile(each.measurement()) == null
                        || each.measurement().y().length != overhang.bins())) {
      return new ScreenedRows(rows.horizon(), scan.asMeasured(), noise);
    }
    Scan.Cleaned cleaned = scan.clean(rows.horizon().segments());
    Scan wider = scan.continued(overhang.before());
    return new ScreenedRows(
        continued(rows.horizon(), cleaned.segments(), overhang),
        wider,
        noise,
        new ScreenedRows.Recast(
            widened(
                model,
                geometry.findsCentre() ? geometry : geometry.about(wider.centre()),
                overhang),
            rows.horizon().totals().readings(),
            cleaned.badBins() + cleaned.zingers().length));
  }

  /** The rows are numbered as if the feed's views had always been so long. */
  private static Horizon continued(
      Horizon horizon, List<Horizon.Segment> views, Overhang overhang) {
    int length = overhang.before() + overhang.bins() + overhang.after();
    var segments = new ArrayList<Horizon.Segment>(views.size());
    for (Horizon.Segment each : views) {
      Measurement m = each.measurement();
      Profile view = overhang.extend(Objects.requireNonNull(Scan.profile(m)));
      segments.add(
          new Horizon.Segment(
              each.firstRow() / overhang.bins() * length,
              new Measurement(
                  m.feed(),
                  m.time(),
                  new Design.View(view.degrees(), view.noise()),
                  view.y(),
                  m.stddev()),
              each.stddev()));
    }
    return new Horizon(
        segments,
        horizon.firstFreshRow() / overhang.bins() * length,
        horizon.delta() * Math.sqrt((double) length / overhang.bins()),
        0,
        0);
  }

  private static Model widened(Model model, Geometry geometry, Overhang overhang) {
    Instrument old = model.instrument();
    double radius = overhang.reach() * geometry.raySpacing();
    return model.with(
        new Instrument(
            Shape.matrix(side(old.shape().height(), radius), side(old.shape().width(), radius)),
            null,
            geometry,
            false,
            0,
            old.slices()));
  }

  private static int side(int pixels, double radius) {
    long steps =
        Math.round((Math.min(radius, WIDEST * pixels / 2.0) - pixels / 2.0) / MARGIN_STEP + 0.25);
    return pixels + 2 * MARGIN_STEP * (int) Math.max(0, steps);
  }
}
