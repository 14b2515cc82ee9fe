package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A matrix of sensors by time, as the screen has found it.
 *
 * @param table without the readings that are noisy or stuck
 * @param offsets by how much each suspect of an offset or a drift reads too high in each column
 * @param smooth whether each column is much like the one before
 */
public record Sensors(
    SensorTable table,
    List<SensorProfile> profiles,
    SensorFaults faults,
    Map<Integer, double[]> offsets,
    boolean smooth) {
  /** The least correlation between columns. A narrow matrix that may have no time needs more. */
  private static final double SMOOTH = 0.3;

  private static final double SURELY_SMOOTH = 0.5;
  private static final double CHANCE = 4;

  /** Columns less than this apart, in milliseconds, may just be numbered. */
  private static final double REAL_INTERVAL = 1000;

  /**
   * Null unless the table is a record of time: ratings, say, have no kinds and no faults.
   *
   * @param last null in a feed's first window
   */
  public static @Nullable Sensors of(Model model, SensorTable read, @Nullable SensorFaults last) {
    boolean rolling = model.instrument().rolling();
    // Cells that are read again and again are a matrix that moves.
    boolean moves = read.repeats() && !rolling;
    boolean smooth =
        !moves
            && SensorSeries.smoothness(read.values())
                >= (rolling
                    ? SMOOTH
                    : Math.max(SMOOTH, Math.min(SURELY_SMOOTH, CHANCE / Math.sqrt(read.width()))));
    boolean inTime =
        model.formulation().adapts()
            && !moves
            && (smooth || rolling || read.interval() >= REAL_INTERVAL);
    boolean floored = model.bias().nonnegative() && model.formulation().adapts();
    if (!inTime && !floored && model.sensorKinds().isEmpty()) {
      return null;
    }
    SensorKind unfound =
        floored ? SensorKind.between(0, Double.POSITIVE_INFINITY) : inTime ? null : SensorKind.ANY;
    var sensors =
        new Sensors(read, profiles(model, read, unfound), SensorFaults.NONE, Map.of(), smooth);
    if (!inTime || !model.formulation().screens()) {
      return sensors;
    }
    Sensors screened = sensors.screened(last == null ? SensorFaults.NONE : last, rolling);
    if (model.formulation().outliers() != Formulation.Outliers.CORRECT
        || screened.offsets.isEmpty()) {
      return screened;
    }
    // The range of a sensor that is off says nothing of what it should have read.
    SensorTable corrected = screened.corrected().table;
    return new Sensors(
        corrected, profiles(model, corrected, unfound), screened.faults, Map.of(), smooth);
  }

  private static List<SensorProfile> profiles(
      Model model, SensorTable table, @Nullable SensorKind unfound) {
    return IntStream.range(0, table.height())
        .mapToObj(
            i ->
                SensorProfile.of(
                    table.values()[i],
                    model.sensorKinds().containsKey(i) ? model.sensorKinds().get(i) : unfound))
        .toList();
  }

  private Sensors screened(SensorFaults last, boolean rolling) {
    List<SensorFault> own = OwnFaults.of(table, profiles, last.all());
    double[][] values = table.values().clone();
    erase(own, values);
    var plain = new double[values.length][];
    var none = new double[table.width()];
    Arrays.fill(none, Double.NaN);
    Arrays.setAll(
        plain,
        i ->
            profiles.get(i).is(SensorKind.Type.QUANTITY) && !profiles.get(i).isIntermittent()
                ? values[i]
                : none);
    SensorFaults found = FaultSearch.after(last, table, plain, rolling);
    // A sensor that has frozen or fallen silent is soon far off too, and one name is enough.
    List<SensorFault> others =
        found.all().stream()
            .filter(
                each ->
                    own.stream()
                        .noneMatch(
                            plainer ->
                                plainer.sensor() == each.sensor()
                                    && plainer.fault() == Suspect.Fault.STUCK
                                    && plainer.lasts()
                                    && each.lasts()
                                    && each.from() >= plainer.from() - Neighbours.SPAN))
            .toList();
    var shown = new HashMap<Integer, double[]>();
    for (SensorFault fault : others) {
      if (fault.shifts()) {
        fault.measure(
            table,
            plain,
            others,
            shown.computeIfAbsent(fault.sensor(), i -> new double[table.width()]));
      }
    }
    // Nothing shows how an offset went within a gap, and a step there would be one in the fill.
    shown.replaceAll(
        (sensor, offset) -> {
          Arrays.setAll(offset, t -> Double.isNaN(plain[sensor][t]) ? Double.NaN : offset[t]);
          return SensorSeries.interpolated(offset);
        });
    erase(others, values);
    return new Sensors(
        table.with(values),
        profiles,
        new SensorFaults(
            Stream.concat(own.stream(), others.stream()).toList(), found.judged(), found.past()),
        shown,
        smooth);
  }

  private void erase(List<SensorFault> faults, double[][] values) {
    for (SensorFault fault : faults) {
      if (fault.fault() != Suspect.Fault.SILENT && !fault.shifts()) {
        values[fault.sensor()] = values[fault.sensor()].clone();
        fault.erase(table, values[fault.sensor()]);
      }
    }
  }

  /** With the readings as they should have been, and so without offsets. */
  public Sensors corrected() {
    double[][] values = table.values().clone();
    offsets.forEach(
        (sensor, offset) -> {
          values[sensor] = values[sensor].clone();
          Vectors.addScaled(values[sensor], -1, offset);
        });
    return new Sensors(table.with(values), profiles, faults, Map.of(), smooth);
  }

  /** The same findings for other readings. */
  public Sensors reading(double[][] values) {
    return new Sensors(table.with(values), profiles, faults, offsets, smooth);
  }

  /** The faults that last: wrong readings before missing ones, and the clearest first. */
  public List<Suspect> suspects() {
    return faults.all().stream()
        .filter(SensorFault::lasts)
        .sorted(
            Comparator.comparing((SensorFault each) -> each.fault() == Suspect.Fault.SILENT)
                .thenComparing(each -> each.fault() != Suspect.Fault.STUCK)
                .thenComparingDouble(each -> -each.strength())
                .thenComparingLong(SensorFault::from))
        .map(SensorFault::suspect)
        .toList();
  }
}
