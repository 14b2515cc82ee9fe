package io.saddlestream.feed.screen;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.feed.rows.RowKind;
import io.saddlestream.imaging.Photons;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.Poisson;
import io.saddlestream.solver.Stop;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Gives frames of photon counts the Poisson fit and a result that is not negative. */
final class PhotonScreen implements Screen {
  @Override
  public ScreenedRows apply(ScreenContext context, ScreenedRows rows) {
    Model model = context.model();
    Horizon horizon = rows.horizon();
    boolean asked = model.formulation().countsPhotons();
    boolean open =
        model.formulation().fit() == null
            && model.formulation().adapts()
            && model.stop() instanceof Stop.Auto
            && !model.intercept()
            && !horizon.totals().hasLevel();
    if (!(asked || open)
        || horizon.fresh().isEmpty()
        || RowKind.of(horizon.fresh()) != RowKind.FRAMES) {
      return rows;
    }
    int width = model.shape().width();
    double[] newest = horizon.fresh().get(horizon.fresh().size() - 1).measurement().y();
    double given = model.formulation().gain();
    double gain =
        given > 0 ? given : asked ? Photons.knownGain(newest, width) : Photons.gain(newest, width);
    if (Double.isNaN(gain)) {
      return rows;
    }
    // Without a blur, a lone bright pixel may be just what a sparse prior looks for.
    boolean screens =
        model.formulation().screens()
            && (model.instrument().blur() != null || model.bias().name().equals("tv"));
    UnaryOperator<List<Horizon.Segment>> clean =
        segments ->
            segments.stream()
                .map(each -> screens ? withoutBadPixels(each, width, gain) : each)
                .toList();
    List<Horizon.Segment> fresh = clean.apply(horizon.fresh());
    long removed =
        (readings(horizon.fresh()) - readings(fresh)) * horizon.totals().segments() / fresh.size();
    var cleaned =
        new Horizon(
            () -> clean.apply(horizon.segments()),
            fresh,
            horizon.totals(),
            horizon.firstFreshRow(),
            horizon.delta(),
            horizon.firstColumn(),
            0);
    return new ScreenedRows(
        cleaned,
        null,
        Double.NaN,
        new ScreenedRows.Recast(
            forCounts(model, gain), horizon.totals().readings(), (int) removed));
  }

  private static long readings(List<Horizon.Segment> segments) {
    return segments.stream().mapToLong(each -> Messages.readings(each.measurement())).sum();
  }

  /** Under Anscombe's root, bright pixels and dark ones have the same noise of 1. */
  private static Horizon.Segment withoutBadPixels(Horizon.Segment frame, int width, double gain) {
    Measurement m = frame.measurement();
    if (!(m.design() instanceof Design.Frame)) {
      return frame;
    }
    var bad = new boolean[m.y().length];
    BadPixels.find(
        Arrays.stream(m.y())
            .map(count -> 2 * Math.sqrt(Math.max(0, count / gain) + 0.375))
            .toArray(),
        width,
        1,
        bad,
        0);
    double[] y = m.y().clone();
    Arrays.setAll(y, i -> bad[i] ? Double.NaN : y[i]);
    return new Horizon.Segment(
        frame.firstRow(),
        new Measurement(m.feed(), m.time(), m.design(), y, m.stddev()),
        frame.stddev());
  }

  /** The search for outliers by their residuals knows only noise that is alike everywhere. */
  private static Model forCounts(Model model, double gain) {
    Formulation wish = model.formulation();
    return model.with(
        new Formulation(
            wish.memory(),
            wish.standardize(),
            Formulation.Outliers.NONE,
            new Formulation.Plugin(Poisson.NAME, Map.of("gain", Double.toString(gain))),
            wish.transform()));
  }
}
