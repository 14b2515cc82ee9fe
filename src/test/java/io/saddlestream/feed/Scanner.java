package io.saddlestream.feed;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.regularizer.Bias;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.ObjIntConsumer;

/** Sends a {@link Body}'s noisy views to a feed with the default settings. */
final class Scanner {
  static final int VIEWS = 8;
  static final double GOLDEN = 90 * (Math.sqrt(5) - 1);

  final Rig rig;
  final Geometry beam;
  Body body;
  double stddev;
  double reported;
  IntToDoubleFunction angle = view -> GOLDEN * view % 360;

  /** Changes a view's readings, given its number. */
  ObjIntConsumer<double[]> fault = (y, view) -> {};

  private final Random random = new Random(1);
  private final int bins;
  private int sent;

  Scanner(Body body, int horizon) {
    this(body, new Geometry.Parallel((body.side - 1) / 2.0, 1), body.side, false, horizon);
  }

  Scanner(Body body, Geometry beam, int bins, boolean findsAxis, int horizon) {
    this.body = body;
    this.beam = beam;
    this.bins = bins;
    stddev = 0.006 * body.side;
    reported = stddev;
    Model model =
        Model.builder(Shape.matrix(body.side, body.side), new Bias("tv", true, "none", Map.of()))
            .geometry(findsAxis ? beam.about(Geometry.AUTO) : beam)
            .build();
    rig =
        new Rig(new FeedSettings(model, new Extent.Messages(VIEWS), new Extent.Messages(horizon)));
  }

  /** The mean error of the next windows' images. */
  double run(int windows) {
    double sum = 0;
    for (int window = 0; window < windows; window++) {
      for (int i = 0; i < VIEWS; i++, sent++) {
        double degrees = angle.applyAsDouble(sent);
        double[] y = body.view(sent, degrees, beam, bins);
        Arrays.setAll(y, bin -> y[bin] + stddev * random.nextGaussian());
        fault.accept(y, sent);
        rig.send(new Measurement("a", sent, new Design.View(degrees), y, reported));
      }
      sum += body.error(last().w(), sent - 1);
      rig.horizons.clear();
      rig.estimates.subList(0, rig.estimates.size() - 1).clear();
    }
    return sum / windows;
  }

  Solution last() {
    return rig.estimates.get(rig.estimates.size() - 1).solution();
  }

  Health health() {
    return last().health();
  }
}
