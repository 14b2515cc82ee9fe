package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Suspect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The faults that a sensor's own readings show: it repeats one value, or it falls silent. */
final class OwnFaults {
  /** No shorter run is a fault, and none with a chance above exp(−RARITY). */
  private static final int LEAST_RUN = 12;

  private static final double RARITY = 40;

  /** A silence is a fault if it is this many times as long as nine in ten of the sensor's gaps. */
  private static final double LONG_SILENCE = 3;

  private OwnFaults() {}

  /**
   * @param earlier those of the last window, which may have begun before this table does
   */
  static List<SensorFault> of(
      SensorTable table, List<SensorProfile> profiles, List<SensorFault> earlier) {
    var heard = new int[table.width() + 1];
    for (int t = 0; t < table.width(); t++) {
      int column = t;
      heard[t + 1] =
          heard[t]
              + (Arrays.stream(table.values()).anyMatch(series -> !Double.isNaN(series[column]))
                  ? 1
                  : 0);
    }
    var faults = new ArrayList<SensorFault>();
    for (int i = 0; i < table.height(); i++) {
      int sensor = i;
      double[] series = table.values()[i];
      int[] read = places(series);
      SensorFault last =
          earlier.stream()
              .filter(
                  each ->
                      each.sensor() == sensor
                          && each.neighbours() == null
                          && each.from() <= table.firstColumn() + LEAST_RUN
                          && each.until() > table.firstColumn())
              .findFirst()
              .orElse(null);
      stuck(table, sensor, profiles.get(i), read, last, faults);
      silent(table, sensor, read, heard, last, faults);
    }
    return faults;
  }

  /** Of the readings. */
  private static int[] places(double[] series) {
    var places = new int[series.length];
    int count = 0;
    for (int t = 0; t < series.length; t++) {
      places[count] = t;
      count += Double.isNaN(series[t]) ? 0 : 1;
    }
    return Arrays.copyOf(places, count);
  }

  private static void stuck(
      SensorTable table,
      int sensor,
      SensorProfile profile,
      int[] read,
      @Nullable SensorFault last,
      List<SensorFault> faults) {
    double[] series = table.values()[sensor];
    int repeats = 0;
    for (int i = 1; i < read.length; i++) {
      repeats += series[read[i]] == series[read[i - 1]] ? 1 : 0;
    }
    for (int from = 0, to; from < read.length; from = to) {
      double value = series[read[from]];
      to = from + 1;
      while (to < read.length && series[read[to]] == value) {
        to++;
      }
      int run = to - from - 1;
      long until = to == read.length ? SensorFault.LASTS : table.firstColumn() + read[to];
      if (from == 0
          && last != null
          && last.fault() == Suspect.Fault.STUCK
          && last.size() == value) {
        faults.add(last.ended(until));
      } else if (run >= LEAST_RUN
          && run * -Math.log((repeats - run + 1.0) / (read.length - run)) >= RARITY
          && profile.levels().length == 0
          && !profile.restsAt(value)
          && !profile.is(SensorKind.Type.COUNTER)) {
        faults.add(
            new SensorFault(
                sensor,
                Suspect.Fault.STUCK,
                table.firstColumn() + read[from + 1],
                until,
                table.times()[read[from + 1]],
                value,
                null));
      }
    }
  }

  /**
   * @param heard how many of the columns before each have any reading, since an outage of all is no
   *     sensor's fault
   */
  private static void silent(
      SensorTable table,
      int sensor,
      int[] read,
      int[] heard,
      @Nullable SensorFault last,
      List<SensorFault> faults) {
    if (last != null && last.fault() == Suspect.Fault.SILENT) {
      faults.add(last.ended(read.length == 0 ? SensorFault.LASTS : table.firstColumn() + read[0]));
    }
    var gaps = new int[read.length];
    int longest = 0;
    for (int i = 0; i < gaps.length; i++) {
      gaps[i] = heard[i + 1 < read.length ? read[i + 1] : table.width()] - heard[read[i] + 1];
      longest = Math.max(longest, gaps[i]);
    }
    if (longest < LEAST_RUN) {
      return;
    }
    int[] sorted = gaps.clone();
    Arrays.sort(sorted);
    for (int i = 0; i < gaps.length; i++) {
      if (gaps[i]
          >= Math.max(
              LEAST_RUN,
              gaps.length < 3 ? 0 : LONG_SILENCE * (1 + sorted[9 * (gaps.length - 2) / 10]))) {
        faults.add(
            new SensorFault(
                sensor,
                Suspect.Fault.SILENT,
                table.firstColumn() + read[i] + 1,
                i + 1 < read.length ? table.firstColumn() + read[i + 1] : SensorFault.LASTS,
                table.times()[read[i] + 1],
                Double.NaN,
                null));
      }
    }
  }
}
