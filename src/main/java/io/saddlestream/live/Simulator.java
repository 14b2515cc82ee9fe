package io.saddlestream.live;

import io.saddlestream.feed.Estimate;
import java.util.Optional;

/** What the page can know, and do, when the feeds are simulated. Called from several threads. */
public interface Simulator {
  /** For real feeds. */
  Simulator NONE = feed -> Optional.empty();

  /** The feed with this name, if it is simulated. */
  Optional<Feed> feed(String name);

  /** The feed that a visitor should see first. */
  default Optional<String> opening() {
    return Optional.empty();
  }

  /** One simulated feed. */
  interface Feed {
    /** The noise can be held at this many times its usual level, or at so small a share of it. */
    double NOISE_RANGE = 4;

    /** One sentence on what is measured. */
    String description();

    /** What the estimate should be. */
    double[] truth(Estimate estimate);

    /** The noise now, as a multiple of its usual level. */
    double noise();

    /** Whether the noise rises and falls by itself. */
    boolean sweeps();

    /** Holds the noise at this multiple of its usual level; NaN lets it sweep again. */
    void holdNoise(double multiple);

    /** The sensor that a visitor has broken; negative if there is none. */
    int brokenSensor();

    /** Makes this sensor of a network read too high, and mends any other. */
    void breakSensor(int sensor);
  }
}
