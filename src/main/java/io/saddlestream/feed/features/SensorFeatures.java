package io.saddlestream.feed.features;

import io.saddlestream.feed.Formulation;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.screen.ScreenedRows;
import io.saddlestream.feed.screen.sensor.SensorProfile;
import io.saddlestream.feed.screen.sensor.SensorTable;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Makes every sensor a plain quantity that any engine can fill, and turns the fills back into
 * values that the sensor can read. A direction is unwound and a counter gives its rate.
 * Concentrations, which vary the more the higher they are, give their roots.
 *
 * @param sensors without their offsets, which would bend the others' fills
 * @param offsets these go back into the estimate, since a suspect may yet be right
 * @param roots whether all quantities do, so that those which go together still do so in proportion
 */
record SensorFeatures(
    ScreenedRows screened,
    Sensors sensors,
    Map<Integer, double[]> offsets,
    boolean roots,
    Map<Integer, Saturation> saturations)
    implements Features {
  /**
   * Roots are taken if the steps above a sensor's mean are this many times those below, for this
   * share of the sensors.
   */
  private static final double GROWTH = 1.7;

  private static final double MOST = 0.8;

  static SensorFeatures of(ScreenedRows screened, Sensors found, Formulation wish) {
    Sensors sensors = found.corrected();
    // A noise level holds for the readings as they are.
    boolean rated = screened.horizon().totals().hasLevel();
    double[][] values = sensors.table().values();
    int[] quantities =
        IntStream.range(0, values.length)
            .filter(i -> sensors.profiles().get(i).is(SensorKind.Type.QUANTITY))
            .toArray();
    boolean roots =
        wish.standardizes()
            && !rated
            && sensors.smooth()
            && Arrays.stream(quantities).allMatch(i -> sensors.profiles().get(i).low() >= 0)
            && mostGrow(values, quantities)
            && Arrays.stream(quantities)
                .allMatch(i -> Arrays.stream(values[i]).noneMatch(value -> value < 0));
    var saturations = new HashMap<Integer, Saturation>();
    for (int i = 0;
        i < values.length && wish.standardizes() && !rated && sensors.smooth() && !roots;
        i++) {
      saturations.computeIfAbsent(i, sensor -> Saturation.of(sensors, sensor));
    }
    return new SensorFeatures(screened, sensors, found.offsets(), roots, saturations);
  }

  private static boolean mostGrow(double[][] values, int[] sensors) {
    int possible = sensors.length;
    for (int k = 0; k < sensors.length && possible > MOST * sensors.length; k++) {
      possible -= growth(values[sensors[k]]) > GROWTH ? 0 : 1;
    }
    return possible > MOST * sensors.length;
  }

  private static double growth(double[] series) {
    double mean = Vectors.mean(Vectors.known(series));
    var sums = new double[2];
    var counts = new int[2];
    for (int t = 1; t < series.length; t++) {
      if (!Double.isNaN(series[t] + series[t - 1])) {
        int side = series[t] + series[t - 1] > 2 * mean ? 1 : 0;
        sums[side] += Math.abs(series[t] - series[t - 1]);
        counts[side]++;
      }
    }
    return sums[1] / counts[1] / (sums[0] / counts[0]);
  }

  @Override
  public ScreenedRows rows() {
    double[][] values = sensors.table().values().clone();
    for (int i = 0; i < values.length; i++) {
      SensorKind kind = sensors.profiles().get(i).kind();
      Saturation saturation = saturations.get(i);
      values[i] =
          switch (kind.type()) {
            case ANGLE -> unwound(values[i], kind.max() - kind.min());
            case COUNTER -> rates(values[i]);
            case QUANTITY ->
                saturation != null
                    ? Arrays.stream(values[i]).map(saturation::stretch).toArray()
                    : roots ? Arrays.stream(values[i]).map(Math::sqrt).toArray() : values[i];
            case STATE, CATEGORY -> values[i];
          };
    }
    return screened.reading(values);
  }

  private static double[] unwound(double[] angles, double turn) {
    double[] unwound = angles.clone();
    double last = Double.NaN;
    for (int t = 0; t < unwound.length; t++) {
      if (!Double.isNaN(angles[t])) {
        last = Double.isNaN(last) ? angles[t] : last + Math.IEEEremainder(angles[t] - last, turn);
        unwound[t] = last;
      }
    }
    return unwound;
  }

  /**
   * Across a gap only the sum is known, which {@link #totals} uses. A counter that is never read
   * twice in a row gives its mean rates.
   */
  private static double[] rates(double[] totals) {
    int[] read = IntStream.range(0, totals.length).filter(t -> !Double.isNaN(totals[t])).toArray();
    int shortest = IntStream.range(1, read.length).map(i -> read[i] - read[i - 1]).min().orElse(1);
    var rates = new double[totals.length];
    Arrays.fill(rates, Double.NaN);
    for (int i = 1; i < read.length; i++) {
      double rise = totals[read[i]] - totals[read[i - 1]];
      rates[read[i]] =
          read[i] - read[i - 1] == shortest && rise >= 0 ? rise / shortest : Double.NaN;
    }
    return rates;
  }

  @Override
  public double errorScale() {
    return roots
        ? 4
            * IntStream.range(0, sensors.table().height())
                .filter(i -> sensors.profiles().get(i).is(SensorKind.Type.QUANTITY))
                .mapToObj(i -> sensors.table().values()[i])
                .flatMapToDouble(Arrays::stream)
                .filter(value -> !Double.isNaN(value))
                .average()
                .orElse(0)
        : 1;
  }

  @Override
  public double[] toEstimate(double[] w) {
    SensorTable table = sensors.table();
    int width = table.width();
    var estimate = new double[w.length];
    for (int i = 0; i < table.height(); i++) {
      SensorProfile profile = sensors.profiles().get(i);
      double[] read = table.values()[i];
      double[] own = Arrays.copyOfRange(w, i * width, (i + 1) * width);
      double turn = profile.kind().max() - profile.kind().min();
      switch (profile.kind().type()) {
        case ANGLE ->
            Arrays.setAll(
                own, t -> own[t] - turn * Math.floor((own[t] - profile.kind().min()) / turn));
        case COUNTER -> totals(read, own);
        case STATE ->
            Arrays.setAll(
                own, t -> Double.isNaN(read[t]) ? nearest(profile.levels(), own[t]) : read[t]);
        case CATEGORY -> held(read, own);
        case QUANTITY -> {
          Saturation saturation = saturations.get(i);
          double[] offset = offsets.get(i);
          for (int t = 0; t < width; t++) {
            double value =
                saturation != null
                    ? saturation.restore(own[t])
                    : roots ? Math.pow(Math.max(0, own[t]), 2) : own[t];
            value += offset == null ? 0 : offset[t];
            own[t] = Math.max(profile.low(), Math.min(profile.high(), value));
          }
          for (double rest : profile.rests()) {
            new RestingTimes(read, rest, table.day()).apply(own);
          }
        }
      }
      System.arraycopy(own, 0, estimate, i * width, width);
    }
    return estimate;
  }

  private static double nearest(double[] levels, double value) {
    return Arrays.stream(levels)
        .reduce((a, b) -> Math.abs(a - value) <= Math.abs(b - value) ? a : b)
        .orElse(value);
  }

  /** Labels have no order, so a gap keeps the one before it. */
  private static void held(double[] read, double[] out) {
    double label = Arrays.stream(read).filter(value -> !Double.isNaN(value)).findFirst().orElse(0);
    for (int t = 0; t < out.length; t++) {
      label = Double.isNaN(read[t]) ? label : read[t];
      out[t] = label;
    }
  }

  /**
   * Replaces rates by totals that pass through the readings, and never fall between two that do
   * not.
   */
  private static void totals(double[] read, double[] rates) {
    var sums = new double[rates.length];
    for (int t = 1; t < sums.length; t++) {
      sums[t] = sums[t - 1] + Math.max(0, rates[t]);
    }
    for (int before = -1, after = 0; before < read.length; before = after++) {
      while (after < read.length && Double.isNaN(read[after])) {
        after++;
      }
      double from = before < 0 ? Double.NaN : read[before];
      double to = after < read.length ? read[after] : Double.NaN;
      for (int t = before + 1; t < Math.min(after + 1, read.length); t++) {
        double back = after < read.length ? to - (sums[after] - sums[t]) : Double.NaN;
        if (t == after) {
          rates[t] = to;
        } else if (to >= from) {
          rates[t] =
              Math.min(
                  to,
                  from
                      + (to - from)
                          * (sums[after] > sums[before]
                              ? (sums[t] - sums[before]) / (sums[after] - sums[before])
                              : (double) (t - before) / (after - before)));
        } else {
          rates[t] =
              back >= 0
                  ? back
                  : before < 0
                      ? Math.min(0, Double.isNaN(to) ? 0 : to)
                      : from + (sums[t] - sums[before]);
        }
      }
    }
  }
}
