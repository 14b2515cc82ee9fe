package io.saddlestream.feed;

import java.util.List;
import java.util.Locale;

/**
 * A sensor, or a regression's column, that seems wrong. Supported API.
 *
 * @param index the sensor's row in w, or the column's entry
 * @param name its own, or else the index
 * @param since when the fault seems to have begun, in the feed's time
 * @param size in the sensor's unit: how far off it reads now, or the deviation of its noise; NaN
 *     for a silent one
 */
public record Suspect(int index, String name, Fault fault, long since, double size) {
  /** How it is wrong. */
  public enum Fault {
    /** It reads too high or too low, by a steady amount. */
    OFFSET,
    /** Its error grows. */
    DRIFT,
    /** It scatters far more than it used to. */
    NOISY,
    /** It repeats one value. */
    STUCK,
    /** It has stopped reporting. */
    SILENT;

    /** The name in messages and metrics. */
    public String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** One whose name is not known yet. */
  public static Suspect of(int index, Fault fault, long since, double size) {
    return new Suspect(index, String.valueOf(index), fault, since, size);
  }

  /** With its name among these, if they have one for it. */
  public Suspect named(List<String> names) {
    return index < names.size() ? new Suspect(index, names.get(index), fault, since, size) : this;
  }
}
