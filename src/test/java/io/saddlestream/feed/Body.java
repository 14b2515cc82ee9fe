package io.saddlestream.feed;

import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * A shell with small round organs, three of which can move. Its line integrals are exact, so they
 * owe nothing to the projector that is tested. Lengths are in pixels.
 */
public final class Body {
  private record Disc(double density, double x, double y, double radius) {}

  final int side;
  private final double speed;
  private final List<Disc> discs = new ArrayList<>();

  /** The organs swing by {@code speed} radians in each unit of time. */
  public Body(int side, double speed, long seed) {
    this.side = side;
    this.speed = speed;
    var random = new Random(seed);
    for (int i = 0; i < 12; i++) {
      discs.add(
          new Disc(
              random.nextDouble(0.1, 0.35) * (i % 3 == 1 ? -1 : 1),
              side * random.nextDouble(-0.2, 0.2),
              side * random.nextDouble(-0.2, 0.2),
              side * random.nextDouble(0.02, 0.07)));
    }
    discs.add(new Disc(1, 0.03 * side, -0.02 * side, 0.42 * side));
    discs.add(new Disc(-0.4, 0.03 * side, -0.015 * side, 0.39 * side));
  }

  private List<Disc> at(double time) {
    var now = new ArrayList<>(discs);
    for (int i = 0; i < 3; i++) {
      Disc organ = discs.get(i);
      double x = organ.x() + 0.05 * side * Math.sin(speed * time + i);
      double y = organ.y() + 0.05 * side * Math.cos(speed * time + 2 * i);
      now.set(i, new Disc(organ.density(), x, y, organ.radius()));
    }
    return now;
  }

  double[] image(double time) {
    var image = new double[side * side];
    for (Disc disc : at(time)) {
      for (int i = 0; i < image.length; i++) {
        int row = i / side;
        double x = i % side - (side - 1) / 2.0 - disc.x();
        double y = (side - 1) / 2.0 - row - disc.y();
        double inside = disc.radius() - Math.sqrt(x * x + y * y);
        image[i] += disc.density() * Math.max(0, Math.min(1, inside + 0.5));
      }
    }
    return image;
  }

  /** The geometry's centre must be a number. */
  public double[] view(double time, double degrees, Geometry geometry, int bins) {
    double cos = Math.cos(Math.toRadians(degrees));
    double sin = Math.sin(Math.toRadians(degrees));
    var y = new double[bins];
    for (Disc disc : at(time)) {
      double along = disc.x() * cos + disc.y() * sin;
      for (int bin = 0; bin < bins; bin++) {
        double offset = (bin - geometry.centre()) * geometry.binWidth();
        double miss = offset - along;
        if (geometry instanceof Geometry.Fan fan) {
          double ahead = fan.sourceToAxis() - disc.x() * sin + disc.y() * cos;
          double reach = fan.sourceToDetector();
          miss = (along * reach - ahead * offset) / Math.hypot(offset, reach);
        }
        y[bin] +=
            2
                * disc.density()
                * Math.sqrt(Math.max(0, disc.radius() * disc.radius() - miss * miss));
      }
    }
    return y;
  }

  public double error(double[] estimate, double time) {
    double[] truth = image(time);
    return Vectors.distance(estimate, truth) / Vectors.norm(truth);
  }
}
