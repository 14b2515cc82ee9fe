package io.saddlestream.feed.screen.sensor;

import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the sensors that their neighbours contradict: by an offset, a drift or noise. A faulty
 * sensor also drags its neighbours' residuals along, but has the largest. So the worst is named and
 * left out, and the others are judged again without it.
 */
final class FaultSearch {
  private static final int SPAN = Neighbours.SPAN;

  /**
   * The fit ends so many columns back, or two fifths of all, so that a slow drift does not enter
   * it.
   */
  private static final int LAG = 96;

  /** It rests on so many stretches of {@link #SPAN} columns, from among so many times as many. */
  private static final int STRETCHES = 16;

  private static final int REACH = 5;

  /** Fewer columns may not have shown every cause. */
  private static final int LEAST_FIT = 4 * SPAN;

  /** A stream is judged again after so many columns, and a long table after so many. */
  private static final int SOONEST = 4;

  private static final int STRIDE = 32;

  /**
   * In deviations of the residual: a mean that is a fault; and that mean over its usual wander and
   * over the scatter about it.
   */
  private static final double FAR = 2.8;

  private static final double WANDERS = 5;
  private static final double SCATTERS = 3;

  /** An offset below this share of the sensor's own spread is none. */
  private static final double SMALLEST = 0.3;

  /**
   * A residual that is smoother than this strays by itself. It may go up to so many times as far,
   * unless it came in one step.
   */
  private static final double ROUGH = 0.7;

  private static final double MOST_SLACK = 4;

  /** A sensor is noisy if its residual's steps have grown so many times. */
  private static final double NOISY = 4;

  /** A fault ends below this share of what makes one. */
  private static final double OVER = 0.6;

  /** Gaps up to this length are bridged, so that the neighbours are seldom missing. */
  private static final int BRIDGED = 2;

  private final SensorTable table;
  private final double[][] series;
  private final List<SensorFault> faults;
  private final PastReadings past;
  private final int lag;

  /**
   * @param series NaN where a sensor is missing or stuck, and throughout if it is no plain quantity
   */
  private FaultSearch(
      SensorTable table, double[][] series, List<SensorFault> earlier, PastReadings past) {
    this.table = table;
    this.past = past;
    this.series =
        Arrays.stream(series)
            .map(each -> SensorSeries.interpolated(each, BRIDGED))
            .toArray(double[][]::new);
    faults = new ArrayList<>(earlier);
    lag = lag(table.width());
  }

  private static int lag(int columns) {
    return Math.min(LAG, 2 * columns / 5);
  }

  /** After the columns that have not been judged yet. */
  static SensorFaults after(
      SensorFaults last, SensorTable table, double[][] series, boolean rolling) {
    List<SensorFault> earlier =
        last.all().stream()
            .filter(each -> each.neighbours() != null && each.until() > table.firstColumn())
            .toList();
    int end = table.end();
    // A feed whose columns have gone back begins anew.
    boolean anew = last.judged() > table.firstColumn() + end;
    int judged = anew ? 0 : (int) Math.max(0, last.judged() - table.firstColumn());
    if (end - judged < SOONEST) {
      return new SensorFaults(earlier, last.judged(), last.past());
    }
    var search = new FaultSearch(table, series, earlier, anew ? PastReadings.NONE : last.past());
    for (int at = end - (end - judged - 1) / STRIDE * STRIDE; at <= end; at += STRIDE) {
      search.judge(at);
    }
    return new SensorFaults(
        search.faults,
        table.firstColumn() + end,
        rolling
            ? PastReadings.of(search.sound(), search.past.before(table), table)
            : PastReadings.NONE);
  }

  private void judge(int end) {
    if (lag < SPAN || end < lag) {
      return;
    }
    double[][] sound = sound();
    int[] read = newestRead(sound, past.before(table) + end);
    int usable = read.length - Math.max(lag, lag(read.length));
    if (usable < LEAST_FIT) {
      return;
    }
    int[] recent = IntStream.range(end - SPAN, end).toArray();
    var reference = new Reference(sound, training(usable).map(t -> read[t]).toArray());
    var distrusted = new BitSet();
    faults.stream()
        .filter(each -> each.until() > table.firstColumn() + end - SPAN)
        .forEach(each -> distrusted.set(each.sensor()));
    var models = new Neighbours[series.length];
    var signs = new Signs[series.length];
    for (int i = 0; i < models.length; i++) {
      models[i] = distrusted.get(i) ? null : reference.of(i);
      signs[i] = models[i] == null ? null : signs(models[i], recent, distrusted);
    }
    // In a storm all sensors disagree more than usual.
    double unrest =
        Math.max(
            1,
            Medians.of(
                DoubleStream.concat(
                        DoubleStream.of(1),
                        Arrays.stream(signs).filter(Objects::nonNull).mapToDouble(Signs::scatter))
                    .toArray()));
    faults.replaceAll(each -> each.lasts() ? reviewed(each, end, recent, distrusted) : each);
    // With most sensors named, none would be left to vouch for another.
    while (3 * distrusted.cardinality() < series.length - 2) {
      int worst =
          IntStream.range(0, signs.length)
              .filter(i -> signs[i] != null && signs[i].excess(unrest) > 1)
              .boxed()
              .max(
                  Comparator.comparingDouble(
                      i -> Math.max(Math.abs(signs[i].mean()), signs[i].roughness())))
              .orElse(-1);
      if (worst < 0) {
        return;
      }
      faults.add(
          dated(worst, models[worst], signs[worst].isNoisy(unrest), end - lag, end, distrusted));
      distrusted.set(worst);
      signs[worst] = null;
      for (int i = 0; i < signs.length; i++) {
        signs[i] = signs[i] == null ? null : signs(models[i], recent, distrusted);
      }
    }
  }

  /** The series without their faults so far, from before the table on. */
  private double[][] sound() {
    double[][] sound = series.clone();
    for (SensorFault fault : faults) {
      sound[fault.sensor()] = sound[fault.sensor()].clone();
      fault.erase(table, sound[fault.sensor()]);
    }
    Arrays.setAll(sound, i -> past.followedBy(i, sound[i], table));
    return sound;
  }

  /**
   * The columns with a reading, as far back as a fit reaches. Times before the feed began, or in an
   * outage of all sensors, teach nothing.
   */
  private static int[] newestRead(double[][] sound, int end) {
    return IntStream.iterate(end - 1, t -> t >= 0, t -> t - 1)
        .filter(t -> Arrays.stream(sound).anyMatch(each -> !Double.isNaN(each[t])))
        .limit(LAG + STRETCHES * REACH * SPAN)
        .sorted()
        .toArray();
  }

  private static IntStream training(int end) {
    int step = Math.max(SPAN, Math.min(REACH * SPAN, end / STRETCHES));
    return IntStream.range(0, end)
        .filter(t -> (end - 1 - t) % step < SPAN && (end - 1 - t) / step < STRETCHES);
  }

  /**
   * What a sensor's newest residuals show, in their usual deviations.
   *
   * @param roughness the scatter that their steps imply, which an offset or a drift does not raise
   * @param limit the mean that its usual wander and the novelty of the weather allow
   * @param smallest the mean that is worth a word
   */
  private record Signs(
      double mean, double scatter, double roughness, double limit, double smallest) {
    /** Above 1 for a fault. */
    double excess(double unrest) {
      return Math.max(offset(unrest), roughness / (NOISY * unrest));
    }

    double offset(double unrest) {
      return Math.abs(mean) / Math.max(Math.max(limit * unrest, smallest), SCATTERS * scatter);
    }

    boolean isNoisy(double unrest) {
      return roughness > NOISY * unrest && Math.abs(mean) < SCATTERS * scatter;
    }
  }

  private static double limit(Neighbours model) {
    return Math.max(FAR, WANDERS * model.wander());
  }

  private static double slack(Neighbours model) {
    return Math.max(1, Math.min(MOST_SLACK, ROUGH / model.roughness()));
  }

  /** Null if too few of the columns can be judged. */
  private @Nullable Signs signs(Neighbours model, int[] columns, BitSet distrusted) {
    double[] z =
        Arrays.stream(model.residuals(series, columns, distrusted).standardized())
            .filter(value -> !Double.isNaN(value))
            .toArray();
    if (2 * z.length < columns.length) {
      return null;
    }
    double mean = Vectors.mean(z);
    double roughness = Neighbours.roughness(z);
    Arrays.setAll(z, t -> z[t] - mean);
    double slack =
        Math.abs(mean) > FAR && !steps(model, columns[columns.length - 1] + 1, distrusted)
            ? slack(model)
            : 1;
    double novelty = model.novelty(series, columns);
    double reach = novelty > 1 ? Math.sqrt(novelty) : 1;
    return new Signs(
        mean,
        Vectors.norm(z) / Math.sqrt(z.length),
        roughness * Math.min(1, NOISY * model.unexplained() / SMALLEST) / reach,
        limit(model) * reach * slack,
        SMALLEST / model.unexplained());
  }

  private boolean steps(Neighbours model, int end, BitSet distrusted) {
    double[] z =
        Arrays.stream(
                model
                    .residuals(series, IntStream.range(end - lag, end).toArray(), distrusted)
                    .standardized())
            .filter(value -> !Double.isNaN(value))
            .toArray();
    return Onset.of(z, false).isStep(z, 2);
  }

  /** It began where a step, or a ramp, explains most of the residuals in these columns. */
  private SensorFault dated(
      int sensor, Neighbours model, boolean noisy, int first, int end, BitSet distrusted) {
    long free =
        faults.stream()
            .filter(each -> each.sensor() == sensor && !each.lasts())
            .mapToLong(SensorFault::until)
            .max()
            .orElse(0);
    int[] all = IntStream.range(Math.max(first, table.place(free)), end).toArray();
    Neighbours.Residuals residuals = model.residuals(series, all, distrusted);
    int[] judged =
        IntStream.range(0, all.length).filter(t -> !Double.isNaN(residuals.errors()[t])).toArray();
    double[] z =
        IntStream.of(judged)
            .mapToDouble(
                t -> noisy ? Math.abs(residuals.standardized()[t]) - 1 : residuals.errors()[t])
            .toArray();
    Onset step = Onset.of(z, false);
    Onset ramp = Onset.of(z, true);
    boolean drifts =
        !noisy
            && (ramp.explained() > step.explained()
                || (model.roughness() < ROUGH && !step.isStep(z, 2 + BRIDGED)));
    int from = all[judged.length == 0 ? 0 : judged[(drifts ? ramp : step).place()]];
    var fault =
        new SensorFault(
            sensor,
            noisy ? Suspect.Fault.NOISY : drifts ? Suspect.Fault.DRIFT : Suspect.Fault.OFFSET,
            table.firstColumn() + from,
            SensorFault.LASTS,
            table.times()[from],
            0,
            model);
    return fault.now(
        fault.fault(),
        size(fault, IntStream.range(Math.max(from, end - SPAN), end).toArray(), distrusted));
  }

  private double size(SensorFault fault, int[] columns, BitSet distrusted) {
    double[] errors =
        Objects.requireNonNull(fault.neighbours()).residuals(series, columns, distrusted).errors();
    return fault.fault() == Suspect.Fault.NOISY ? Medians.deviation(errors) : Medians.of(errors);
  }

  /** A fault that lasts is still judged by the fit from before it. */
  private SensorFault reviewed(SensorFault fault, int end, int[] recent, BitSet distrusted) {
    Neighbours model = Objects.requireNonNull(fault.neighbours());
    Signs signs = signs(model, recent, distrusted);
    if (signs == null) {
      return fault;
    }
    boolean noisy = fault.fault() == Suspect.Fault.NOISY;
    // Restless times hide a fault, and are no sign that it is over.
    double least =
        Math.max(
            signs.smallest(),
            limit(model) * (fault.fault() == Suspect.Fault.DRIFT ? slack(model) : 1));
    if ((noisy ? signs.scatter() / NOISY : Math.abs(signs.mean()) / least) < OVER) {
      int oldest = Math.max(table.place(fault.from()), end - lag);
      int[] columns = IntStream.range(oldest, end).map(t -> end - 1 - t + oldest).toArray();
      double[] z = model.residuals(series, columns, distrusted).standardized();
      // Backwards in time, its end is an onset.
      Arrays.setAll(z, t -> Double.isNaN(z[t]) ? 0 : noisy ? Math.abs(z[t]) - 1 : z[t]);
      return fault.ended(table.firstColumn() + end - Onset.of(z, false).place());
    }
    // A young drift looks much like an offset, so it is dated again as more of it is seen.
    int first = table.place(fault.from()) - SPAN;
    if (first > 0 && end - first < 2 * lag) {
      return dated(fault.sensor(), model, noisy, first, end, distrusted);
    }
    double size = size(fault, recent, distrusted);
    return fault.now(fault.fault(), Double.isNaN(size) ? fault.size() : size);
  }
}
