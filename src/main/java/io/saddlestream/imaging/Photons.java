package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Tells photon counts by their noise, whose variance is in proportion to the brightness. */
public final class Photons {
  /** The steps in which counts are saved: as they are, or as the grey levels of 8 or 16 bits. */
  private static final double[] STEPS = {1, 1 / 255.0, 1 / 65_535.0};

  /**
   * So many pixels are looked at, in so many classes of brightness, and at least so many in each.
   */
  private static final int SAMPLES = 1 << 13;

  private static final int CLASSES = 4;
  private static final int FEWEST = 60;

  /** A gain within this factor of one step is that step. Texture adds a little to the noise. */
  private static final double ONE_STEP = 1.3;

  /** Any other must be alike in all classes to this factor, over this range of brightness. */
  private static final double ALIKE = 1.4;

  private static final double RANGE = 3;

  /** From so many photons on, their noise is as good as normal. */
  private static final double MANY = 5;

  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** A pixel's surroundings, and the noise that they show if each photon adds 1. */
  private record Patch(double mean, double noise) {}

  private Photons() {}

  /** What one photon adds to a reading of this frame; NaN if its noise is of another kind. */
  public static double gain(double[] y, int width) {
    double step = step(y);
    List<Patch> patches = Double.isNaN(step) ? List.of() : patches(y, width);
    if (patches.size() < CLASSES * FEWEST) {
      return Double.NaN;
    }
    int size = patches.size() / CLASSES;
    double[] gains =
        IntStream.range(0, CLASSES)
            .mapToDouble(k -> gain(patches.subList(k * size, (k + 1) * size)))
            .toArray();
    DoubleSummaryStatistics all = Arrays.stream(gains).summaryStatistics();
    // Edges only add to the noise, and least in the dark. Noise that is alike everywhere would fall
    // behind.
    if (gains[0] < ONE_STEP * step && all.getMin() * ONE_STEP * ONE_STEP > step) {
      return step;
    }
    boolean ranges =
        patches.get(patches.size() - size / 2).mean > RANGE * patches.get(size / 2).mean;
    return ranges && all.getMin() > step && all.getMax() < ALIKE * all.getMin()
        ? gain(patches)
        : Double.NaN;
  }

  /** Likewise of a frame that is known to hold counts. */
  public static double knownGain(double[] y, int width) {
    double step = step(y);
    double gain = gain(patches(y, width));
    return gain > 0 && !(gain < ONE_STEP * step) ? gain : Double.isNaN(step) ? 1 : step;
  }

  /** Of which all readings are whole multiples, from zero on; or NaN. */
  private static double step(double[] y) {
    return Arrays.stream(STEPS)
        .filter(
            step ->
                Arrays.stream(y)
                    .noneMatch(
                        reading ->
                            reading < 0
                                || Math.abs(reading / step - Math.rint(reading / step)) > 1e-2))
        .findFirst()
        .orElse(Double.NaN);
  }

  private static double gain(List<Patch> patches) {
    double[] noise = patches.stream().mapToDouble(Patch::noise).toArray();
    double spread = Medians.spread(noise);
    // Edges raise the median less, but a few photons make it coarse.
    boolean many =
        !patches.isEmpty() && patches.get(patches.size() / 2).mean > MANY * spread * spread;
    return Math.pow(many ? Medians.deviation(noise) : spread, 2);
  }

  /** From the darkest to the brightest, by second differences along each axis. */
  private static List<Patch> patches(double[] y, int width) {
    int reach = y.length > 2 * width && width > 2 ? 1 : 0;
    int length = reach > 0 ? width : y.length;
    int count = Math.max(0, length - 2) * (y.length / length - 2 * reach);
    var patches = new ArrayList<Patch>();
    for (int k = 0; k < Math.min(count, SAMPLES); k++) {
      int place = count <= SAMPLES ? k : (int) (k * GOLDEN % 1 * count);
      int middle = (place / (length - 2) + reach) * length + place % (length - 2) + 1;
      double sum = 0;
      double difference = 0;
      for (int row = -reach; row <= reach; row++) {
        int at = middle + row * length;
        sum += y[at - 1] + y[at] + y[at + 1];
        difference += (row == 0 ? 1 : -0.5) * (y[at - 1] - 2 * y[at] + y[at + 1]);
      }
      double mean = sum / (3 + 6 * reach);
      if (mean > 0) {
        patches.add(new Patch(mean, difference / Math.sqrt((6 + 3 * reach) * mean)));
      }
    }
    patches.sort(Comparator.comparingDouble(Patch::mean));
    return patches;
  }
}
