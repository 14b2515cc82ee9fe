package io.saddlestream.solver;

import java.util.Random;

/**
 * The fit of photon counts, whose variance is their mean times a gain. The constraint is still Xw =
 * y, and the rows' weights make the steps short where the counts are noisy. It stops by a
 * validation of its own: photons that are dealt at random into two sets of counts make these
 * independent, so the larger set may be solved and the smaller predicted, with no pixel left out.
 *
 * @param gain what one photon adds to a reading
 */
public record Poisson(double gain) implements DataFit {
  public static final String NAME = "poisson";

  /** The share of the photons that is held out. */
  private static final double HELD = 0.2;

  /** From so many photons on, the number that is held out is as good as normal. */
  private static final int MANY = 50;

  @Override
  public void dualProx(double[] theta, double sigma) {}

  /**
   * The two sets of counts, each scaled to the mean of the whole.
   *
   * @param excess on average, by how much a held count's weighted variance exceeds that of y
   */
  record Split(double[] kept, double[] held, double[] excess) {}

  Split split(Equations all) {
    var random = new Random(1);
    double[] y = all.y();
    var kept = new double[y.length];
    var held = new double[y.length];
    var excess = new double[y.length];
    for (int i = 0; i < y.length; i++) {
      double photons = Math.max(0, y[i] / gain);
      double dealt = gain * dealt(photons, random);
      held[i] = dealt / HELD;
      kept[i] = (y[i] - dealt) / (1 - HELD);

      excess[i] = Math.pow(all.weights()[i] * (1 - HELD) * (held[i] - kept[i]), 2);
    }
    return new Split(kept, held, excess);
  }

  private static double dealt(double photons, Random random) {
    if (photons >= MANY) {
      return HELD * photons + Math.sqrt(HELD * (1 - HELD) * photons) * random.nextGaussian();
    }
    double dealt = 0;
    for (int photon = 0; photon < photons; photon++) {
      dealt += random.nextDouble() < HELD ? Math.min(1, photons - photon) : 0;
    }
    return dealt;
  }
}
