package io.saddlestream.feed.rows;

import io.saddlestream.feed.Measurement;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Designs;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one estimate explains. A feed numbers its rows from 0 as it accepts them, one
 * number for each entry of y; θ follows its rows from window to window by these numbers. The older
 * rows are listed only on demand, so that a window need not cost more for a longer horizon.
 */
public final class Horizon {
  /**
   * The rows numbered from {@code firstRow}.
   *
   * @param stddev their own noise level, or else the one reported for their time, or else NaN
   */
  public record Segment(long firstRow, Measurement measurement, double stddev) {
    long endRow() {
      return firstRow + measurement.y().length;
    }

    Segment slice(long from, long to) {
      return new Segment(
          from,
          Messages.slice(measurement, (int) (from - firstRow), (int) (to - firstRow)),
          stddev);
    }
  }

  /**
   * What is known without a look at the older rows.
   *
   * @param readings how many are not missing
   * @param hasLevel whether any noise level or δ is reported
   */
  public record Totals(long firstRow, int readings, int segments, boolean hasLevel) {
    static Totals of(List<Segment> segments, double delta) {
      int readings = 0;
      boolean hasLevel = !Double.isNaN(delta);
      for (Segment each : segments) {
        readings += Messages.readings(each.measurement());
        hasLevel |= !Double.isNaN(each.stddev());
      }
      return new Totals(
          segments.isEmpty() ? 0 : segments.get(0).firstRow(), readings, segments.size(), hasLevel);
    }
  }

  private final Supplier<List<Segment>> listing;
  private final List<Segment> fresh;
  private final Totals totals;
  private final long firstFreshRow;
  private final double delta;
  private final long firstColumn;
  private final long slideNanos;
  private @Nullable List<Segment> segments;

  /** Of segments in ascending order of their row numbers. */
  public Horizon(
      List<Segment> segments, long firstFreshRow, double delta, long firstColumn, long slideNanos) {
    this(
        () -> segments,
        segments.stream()
            .filter(each -> each.firstRow() >= firstFreshRow)
            .collect(Collectors.toCollection(ArrayList::new)),
        Totals.of(segments, delta),
        firstFreshRow,
        delta,
        firstColumn,
        slideNanos);
  }

  public Horizon(
      Supplier<List<Segment>> listing,
      List<Segment> fresh,
      Totals totals,
      long firstFreshRow,
      double delta,
      long firstColumn,
      long slideNanos) {
    this.listing = listing;
    this.fresh = fresh;
    this.totals = totals;
    this.firstFreshRow = firstFreshRow;
    this.delta = delta;
    this.firstColumn = firstColumn;
    this.slideNanos = slideNanos;
  }

  /** One problem on its own: every row is fresh, and has the noise level that it carries. */
  public static Horizon of(List<Measurement> measurements) {
    return of(measurements, Double.NaN, Double.NaN);
  }

  /** Likewise, with a noise level for the rows that carry none, and a δ; either may be NaN. */
  public static Horizon of(List<Measurement> measurements, double stddev, double delta) {
    var segments = new ArrayList<Segment>(measurements.size());
    long row = 0;
    for (Measurement measurement : measurements) {
      double own = measurement.stddev();
      segments.add(new Segment(row, measurement, Double.isNaN(own) ? stddev : own));
      row += measurement.y().length;
    }
    return new Horizon(segments, 0, delta, 0, 0);
  }

  /** All of them, oldest first. A feed's must be asked for before it takes another message. */
  public List<Segment> segments() {
    if (segments == null) {
      segments = listing.get();
    }
    return segments;
  }

  /** Those that came in this window. */
  public List<Segment> fresh() {
    return fresh;
  }

  public Totals totals() {
    return totals;
  }

  /** The rows from this number on came in this window. */
  public long firstFreshRow() {
    return firstFreshRow;
  }

  /** The δ reported for the whole horizon, which overrides the segments'; or NaN. */
  public double delta() {
    return delta;
  }

  /** δ from the levels of all rows, where those without one have the others'; NaN if none has. */
  public double reportedDelta() {
    if (!Double.isNaN(delta)) {
      return delta;
    }
    double squares = 0;
    long rows = 0;
    for (Segment each : segments()) {
      double[] y = each.measurement().y();
      double[] noise = Designs.noise(each.measurement().design());
      if (!Double.isNaN(each.stddev())) {
        squares +=
            each.stddev() * each.stddev() * (noise == null ? y.length : Vectors.dot(noise, noise));
        rows += y.length;
      }
    }
    return Math.sqrt(squares / (double) rows * totals.readings());
  }

  /** Of a rolling matrix, the column that is first in the estimate; otherwise 0. */
  public long firstColumn() {
    return firstColumn;
  }

  /** What it took to move the horizon here, which counts as solving. */
  public long slideNanos() {
    return slideNanos;
  }

  /** The number after the last row's. */
  public long endRow() {
    List<Segment> last = fresh.isEmpty() ? segments() : fresh;
    return last.get(last.size() - 1).endRow();
  }

  /** The rows from this number on, and all of a message that cannot be cut there. */
  public Horizon from(long row) {
    if (row <= totals.firstRow()) {
      return this;
    }
    var later = new ArrayList<Segment>();
    for (Segment each : row >= firstFreshRow ? fresh : segments()) {
      if (each.endRow() > row) {
        boolean cut = each.firstRow() < row && Messages.canSlice(each.measurement());
        later.add(cut ? each.slice(row, each.endRow()) : each);
      }
    }
    Totals kept = Totals.of(later, delta);
    double share = kept.readings() / Math.max(1.0, totals.readings());
    return new Horizon(
        () -> later,
        row > firstFreshRow ? later : fresh,
        kept,
        firstFreshRow,
        delta * Math.sqrt(share),
        firstColumn,
        slideNanos);
  }

  public List<Part> parts() {
    return parts(segments());
  }

  public static List<Part> parts(List<Segment> segments) {
    var parts = new ArrayList<Part>(segments.size());
    for (Segment each : segments) {
      parts.add(new Part(each.measurement().design(), each.measurement().y().length));
    }
    return parts;
  }
}
