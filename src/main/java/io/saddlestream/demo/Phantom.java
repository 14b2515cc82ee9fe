package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import java.util.List;
import java.util.random.RandomGenerator;

/** A CT scan of a chest that breathes, with a spot that wanders through one lung. */
record Phantom(Instrument scanner) implements Scene {
  /** Any run of views at this spacing covers the half turn nearly evenly. */
  private static final double GOLDEN_ANGLE = 180 * (Math.sqrt(5) - 1) / 2;

  /** Lengths are shares of half the image's side. Each ellipse covers those before it. */
  private record Ellipse(double x, double y, double halfWidth, double halfHeight, double density) {
    boolean holds(double px, double py) {
      double across = (px - x) / halfWidth;
      double up = (py - y) / halfHeight;
      return across * across + up * up <= 1;
    }
  }

  @Override
  public String description() {
    return "A CT scan of a breathing phantom, from the newest 40 views: half as many readings as pixels.";
  }

  @Override
  public long period() {
    return 25;
  }

  @Override
  public double stddev() {
    return 0.9;
  }

  @Override
  public Exact measure(long time, RandomGenerator random) {
    var view = new Design.View(Math.floorMod(time / period(), 1_000_000) * GOLDEN_ANGLE % 180);
    double[] y = new double[scanner.shape().width()];
    Operators.of(scanner, List.of(new Part(view, y.length)), 0, Workers.ONE).apply(at(time), y);
    return new Exact(view, y);
  }

  @Override
  public double[] truth(Estimate estimate) {
    return at(estimate.time());
  }

  private double[] at(long time) {
    double breath = 0.03 * Math.sin(Scene.phase(time, 60));
    double orbit = Scene.phase(time, 120);
    List<Ellipse> body =
        List.of(
            new Ellipse(0, 0, 0.94, 0.78, 0.5),
            new Ellipse(-0.44, 0.05, 0.3 + breath, 0.48 + breath, 0.1),
            new Ellipse(0.44, 0.05, 0.3 + breath, 0.48 + breath, 0.1),
            new Ellipse(0.12, 0.2, 0.24, 0.27, 0.75),
            new Ellipse(0, -0.53, 0.14, 0.14, 1),
            new Ellipse(0, 0.66, 0.13, 0.06, 1),
            new Ellipse(
                -0.44 + 0.1 * Math.cos(orbit), 0.05 + 0.24 * Math.sin(orbit), 0.1, 0.1, 0.8));
    int side = scanner.shape().width();
    double[] image = new double[side * side];
    // Four samples a pixel, so that edges glide and do not jump.
    for (int row = 0; row < 2 * side; row++) {
      for (int column = 0; column < 2 * side; column++) {
        double density = 0;
        for (Ellipse part : body) {
          if (part.holds((column + 0.5) / side - 1, 1 - (row + 0.5) / side)) {
            density = part.density();
          }
        }
        image[row / 2 * side + column / 2] += density / 4;
      }
    }
    return image;
  }
}
