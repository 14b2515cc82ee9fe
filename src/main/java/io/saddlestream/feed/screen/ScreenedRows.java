package io.saddlestream.feed.screen;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.feed.screen.sensor.Sensors;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A horizon, with what the screens have found in it.
 *
 * @param scan what its views say of their scanner; null if it has none
 * @param shownNoise the noise of a reading, where the readings show it by their roughness; or NaN
 * @param recast null unless the rows call for another model than the feed's
 * @param sensors null unless the rows are cells of sensors by time
 */
public record ScreenedRows(
    Horizon horizon,
    @Nullable Scan scan,
    double shownNoise,
    @Nullable Recast recast,
    @Nullable Sensors sensors) {
  /**
   * The model that a screen has made the rows ready for, such as one with a wider image.
   *
   * @param readings how many the feed's own horizon has
   * @param outliers how many of those the screen took out
   */
  public record Recast(Model model, int readings, int outliers) {}

  public ScreenedRows(Horizon horizon, @Nullable Scan scan, double shownNoise) {
    this(horizon, scan, shownNoise, null);
  }

  public ScreenedRows(
      Horizon horizon, @Nullable Scan scan, double shownNoise, @Nullable Recast recast) {
    this(horizon, scan, shownNoise, recast, null);
  }

  /** With other readings in the cells of its sensors. */
  public ScreenedRows reading(double[][] values) {
    Sensors known = Objects.requireNonNull(sensors);
    return new ScreenedRows(
        known.table().rewrite(horizon, values), scan, shownNoise, recast, known.reading(values));
  }

  /** What the screens leave to the next window. */
  public List<StoredState> states() {
    return sensors == null ? List.of() : List.of(sensors.faults());
  }

  /** Before any screen. */
  public static ScreenedRows of(Horizon horizon) {
    return new ScreenedRows(horizon, null, Double.NaN);
  }

  /** The rows, and how many readings were taken out of them. */
  public record Whole(Horizon horizon, int outliers) {}

  /**
   * All the rows without their faults, and with the noise that they show if none is reported. This
   * visits the whole horizon, so an engine that needs only some rows cleans those itself.
   */
  public Whole whole() {
    boolean shows = shownNoise > 0 && !horizon.totals().hasLevel();
    if (scan == null && !shows) {
      return new Whole(horizon, 0);
    }
    Scan.Cleaned cleaned =
        scan == null
            ? new Scan.Cleaned(horizon.segments(), new long[0], 0)
            : scan.clean(horizon.segments());
    List<Horizon.Segment> segments =
        cleaned.segments().stream()
            .map(
                each ->
                    shows
                        ? new Horizon.Segment(each.firstRow(), each.measurement(), shownNoise)
                        : each)
            .toList();
    return new Whole(
        new Horizon(segments, horizon.firstFreshRow(), horizon.delta(), horizon.firstColumn(), 0),
        cleaned.badBins() + cleaned.zingers().length);
  }
}
