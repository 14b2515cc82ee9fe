package io.saddlestream.live;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Prediction;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * What one feed has measured and answered of late, to draw beside its estimate. Only the newest
 * times are kept. Thread-safe.
 */
final class Trace {
  /** The readings of all sensors at one time, with NaN for those that were not heard. */
  private record Column(long time, double[] readings) {}

  private final int mostTimes;
  private final NavigableMap<Long, Prediction> predictions = new TreeMap<>();
  private final NavigableMap<Long, Double> targets = new TreeMap<>();
  private final NavigableMap<Long, Column> columns = new TreeMap<>();

  /** The newest CT view at each whole degree. */
  private final NavigableMap<Integer, double[]> views = new TreeMap<>();

  private double[] frame = {};
  private long revision;

  Trace(int mostTimes) {
    this.mostTimes = mostTimes;
  }

  synchronized void add(Prediction prediction) {
    put(predictions, prediction.time(), prediction, mostTimes);
  }

  synchronized void addTarget(long time, double y) {
    if (!Double.isNaN(y)) {
      put(targets, time, y, mostTimes);
    }
  }

  synchronized void add(Measurement measurement, Shape shape) {
    double[] y = measurement.y();
    if (measurement.design() instanceof Design.Cells cells && shape.isMatrix()) {
      for (int i = 0; i < y.length; i++) {
        addCell(shape, cells.rows()[i], cells.columns()[i], measurement.time(), y[i]);
      }
    } else if (measurement.design() instanceof Design.Frame && y.length == shape.size()) {
      frame = Picture.of(shape, y).values();
    } else if (measurement.design() instanceof Design.View view) {
      addView(view.degrees(), y);
    } else if (measurement.design() instanceof Design.Counts counts
        && counts.exposure() == Design.Counts.Exposure.COUNTS) {
      addView(counts.degrees(), y);
    } else if (y.length == 1) {
      addTarget(measurement.time(), y[0]);
    }
  }

  synchronized void add(NamedValues values, Naming naming, Shape shape) {
    for (int i = 0; i < values.names().size(); i++) {
      String name = values.names().get(i);
      double value = values.numbers()[i];
      if (name.equals(naming.target())) {
        addTarget(values.time(), value);
      } else if (!naming.sensors().isEmpty()) {
        long column = Math.floorDiv(values.time(), naming.intervalMillis());
        addCell(
            shape, naming.sensors().indexOf(name), column, column * naming.intervalMillis(), value);
      }
    }
  }

  /** Rises with each change. */
  synchronized long revision() {
    return revision;
  }

  synchronized List<Prediction> predictions() {
    return List.copyOf(predictions.values());
  }

  synchronized Map<Long, Double> targets() {
    return new TreeMap<>(targets);
  }

  /** The newest whole image or signal that was measured; empty if there is none. */
  synchronized double[] frame() {
    return frame;
  }

  /** The views by their angle; empty if there are none. */
  synchronized Picture sinogram() {
    return new Picture(
        views.size(),
        views.isEmpty() ? 0 : views.firstEntry().getValue().length,
        views.values().stream().flatMapToDouble(Arrays::stream).toArray());
  }

  private void addView(double degrees, double[] y) {
    double[] bins = Picture.of(Shape.matrix(1, y.length), y).values();
    views.values().removeIf(other -> other.length != bins.length);
    views.put(Math.floorMod((long) Math.floor(degrees), 360), bins);
  }

  /** The readings under an estimate with this first column, row by row; empty if none is known. */
  synchronized double[] readings(Shape shape, long first) {
    Map<Long, Column> under = columns.subMap(first, first + shape.width());
    double[] readings = new double[under.isEmpty() ? 0 : shape.size()];
    Arrays.fill(readings, Double.NaN);
    under.forEach(
        (at, column) -> {
          for (int row = 0; row < Math.min(shape.height(), column.readings().length); row++) {
            readings[row * shape.width() + (int) (at - first)] = column.readings()[row];
          }
        });
    return readings;
  }

  /** The times of these columns, in even steps; empty unless the readings tell them. */
  synchronized double[] times(long first, int count) {
    if (columns.size() < 2) {
      return new double[0];
    }
    Map.Entry<Long, Column> oldest = columns.firstEntry();
    Map.Entry<Long, Column> newest = columns.lastEntry();
    double step =
        ((double) newest.getValue().time() - oldest.getValue().time())
            / (newest.getKey() - oldest.getKey());
    double[] times = new double[step > 0 ? count : 0];
    Arrays.setAll(times, i -> oldest.getValue().time() + step * (first + i - oldest.getKey()));
    return times;
  }

  private void addCell(Shape shape, int row, long at, long time, double value) {
    if (row < 0 || row >= shape.height() || !Picture.keepsWhole(shape)) {
      return;
    }
    Column column = columns.get(at);
    if (column == null || column.readings().length != shape.height()) {
      column = new Column(time, new double[shape.height()]);
      Arrays.fill(column.readings(), Double.NaN);
      // The readings run ahead of the estimate.
      put(columns, at, column, 2 * shape.width());
    }
    column.readings()[row] = value;
  }

  private <T> void put(NavigableMap<Long, T> series, long time, T value, int most) {
    series.put(time, value);
    if (series.size() > most) {
      series.pollFirstEntry();
    }
    revision++;
  }
}
