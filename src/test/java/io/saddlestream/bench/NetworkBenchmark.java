package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One new column of a rolling matrix of sensors, against one SVD of that matrix. */
final class NetworkBenchmark implements Benchmark {
  private static final int CAUSES = 4;
  private static final int TIMED = 100;
  private static final double GAPS = 0.15;

  @Override
  public String name() {
    return "network";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var rows = new ArrayList<Row>();
    for (int[] size : new int[][] {{200, 96}, {20, 96}, {2000, 96}, {500, 240}}) {
      double[][] readings = readings(size[0], size[1] + 2 * TIMED);
      double ours = column(readings, size[1]);
      String work = Row.format("One new column of %d sensors by %d", size[0], size[1]);
      rows.add(
          new Peer(bench)
              .with(
                  "matrix",
                  Arrays.stream(readings).limit(size[1]).flatMapToDouble(Arrays::stream).toArray())
              .python("numpy", "svd.py", size[1])
              .map(
                  svd ->
                      Row.faster(
                          work, ours, "NumPy's SVD", svd[0], size[0] == 200 ? 1 : Double.NaN))
              .orElseGet(() -> Row.alone(work, ours, "NumPy's SVD")));
    }
    return rows;
  }

  /** By time and sensor: a daily course and two slow causes, under noise. */
  private static double[][] readings(int sensors, int times) {
    var random = new Random(1);
    double[] loadings =
        DoubleStream.generate(random::nextGaussian).limit((long) CAUSES * sensors).toArray();
    var readings = new double[times][sensors];
    double weather = 0;
    for (int t = 0; t < times; t++) {
      weather = 0.9 * weather + 0.4 * random.nextGaussian();
      double[] causes = {
        Math.sin(t * Math.PI / 12), Math.cos(t * Math.PI / 12), Math.sin(t / 50.0), weather
      };
      Arrays.setAll(
          readings[t],
          i ->
              10
                  + 0.1 * random.nextGaussian()
                  + Vectors.dot(
                      causes, Arrays.copyOfRange(loadings, CAUSES * i, CAUSES * (i + 1))));
    }
    return readings;
  }

  private static double column(double[][] readings, int width) {
    int sensors = readings[0].length;
    var estimator =
        new Estimator(
            Model.builder(Shape.matrix(sensors, width), Bias.of("nuclear")).rolling(true).build(),
            null);
    var random = new Random(2);
    var columns = new ArrayList<Horizon.Segment>();
    var seconds = new ArrayList<Double>();
    long row = 0;
    for (int t = 0; t < readings.length; t++) {
      double[] all = readings[t];
      int[] read =
          IntStream.range(0, sensors).filter(unused -> random.nextDouble() > GAPS).toArray();
      var times = new long[read.length];
      Arrays.fill(times, t);
      columns.add(
          new Horizon.Segment(
              row,
              new Measurement(
                  "",
                  3_600_000L * t,
                  new Design.Cells(read, times),
                  IntStream.of(read).mapToDouble(i -> all[i]).toArray(),
                  Double.NaN),
              Double.NaN));
      if (t >= width) {
        var recent = List.copyOf(columns.subList(t + 1 - width, t + 1));
        seconds.add(
            estimator
                .solve(new Horizon(recent, row, Double.NaN, t + 1L - width, 0))
                .health()
                .solveSeconds());
      }
      row += read.length;
    }
    return Timing.median(seconds.subList(TIMED, seconds.size()));
  }
}
