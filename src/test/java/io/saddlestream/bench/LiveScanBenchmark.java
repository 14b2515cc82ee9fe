package io.saddlestream.bench;

import io.saddlestream.feed.Body;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;

/**
 * A window of a scan that never ends, against the filtered back-projection that live viewers run.
 */
final class LiveScanBenchmark implements Benchmark {
  private static final int WINDOW = 8;
  private static final int HORIZON = 256;
  private static final int WINDOWS = 200;
  private static final double GOLDEN = 90 * (Math.sqrt(5) - 1);

  @Override
  public String name() {
    return "live-scan";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var rows = new ArrayList<Row>();
    for (int side : new int[] {256, 512}) {
      var parallel = new Geometry.Parallel((side - 1) / 2.0, 1);
      Optional<double[]> astra = new Peer(bench).python("astra", "astra_fbp.py", side, HORIZON);
      Optional<double[]> skimage = new Peer(bench).python("skimage", "iradon.py", side, HORIZON);
      String work = "A live scan, " + side + " × " + side;
      double seconds = window(side, parallel, GOLDEN);
      rows.add(row(work, seconds, "ASTRA's FBP of 256 views", astra));
      rows.add(row("The same", seconds, "scikit-image's iradon", skimage));
      rows.add(
          row("Turning slowly", window(side, parallel, 180.0 / HORIZON), "ASTRA's FBP", astra));
      rows.add(
          Row.figure(
              "In a fan beam",
              rate(
                  window(
                      side, new Geometry.Fan(parallel.centre(), 2, 2 * side, 4 * side), GOLDEN))));
    }
    return rows;
  }

  private static Row row(String work, double seconds, String peer, Optional<double[]> theirs) {
    return theirs
        .map(
            each ->
                Row.ratio(work, rate(seconds), peer, rate(each[0]), each[0] / seconds, Double.NaN))
        .orElseGet(() -> Row.alone(work, seconds, peer));
  }

  private static String rate(double seconds) {
    return Row.format("%.3g frames/s", 1 / seconds);
  }

  /** The median seconds of the later windows, of a body that moves. */
  private static double window(int side, Geometry beam, double stride) {
    Model model =
        Model.builder(Shape.matrix(side, side), new Bias("tv", true, "none", Map.of()))
            .geometry(beam)
            .build();
    var estimator = new Estimator(model, null);
    var body = new Body(side, 0.01, 1);
    var random = new Random(1);
    double stddev = 0.006 * side;
    var views = new ArrayList<Horizon.Segment>();
    var seconds = new ArrayList<Double>();
    for (int view = 0; view < WINDOW * WINDOWS; view++) {
      double[] y = body.view(view, stride * view, beam, side);
      Arrays.setAll(y, bin -> y[bin] + stddev * random.nextGaussian());
      views.add(
          new Horizon.Segment(
              (long) view * side,
              new Measurement("", view, new Design.View(stride * view), y, stddev),
              stddev));
      if (views.size() % WINDOW == 0) {
        var recent = List.copyOf(views.subList(Math.max(0, views.size() - HORIZON), views.size()));
        seconds.add(
            estimator
                .solve(new Horizon(recent, (view + 1L - WINDOW) * side, Double.NaN, 0, 0))
                .health()
                .solveSeconds());
      }
    }
    return Timing.median(seconds.subList(WINDOWS / 2, WINDOWS));
  }
}
