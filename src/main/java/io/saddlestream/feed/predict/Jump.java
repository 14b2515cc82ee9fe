package io.saddlestream.feed.predict;

import io.saddlestream.feed.Suspect;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * A sudden change of one predictor. Either the plant has moved, and its targets will follow; or the
 * sensor's zero has, and they will not. Immutable.
 *
 * @param since the time of the first row after it, and {@code until} of the first after its return
 * @param variance of the size
 * @param support the targets that did not follow it, less twice those that did
 * @param targets that have come since
 */
record Jump(
    int column, long since, long until, double size, double variance, int support, int targets) {
  static final long LASTS = Long.MAX_VALUE;

  /** A target bears witness if the jump would move it by so many usual errors. */
  private static final double TELLING = 3;

  /** The support from which it is named. */
  private static final int NAMED = 3;

  /** The most support, at which its size is settled. */
  private static final int SURE = 12;

  static Jump of(int column, long time, double size, double variance) {
    return new Jump(column, time, LASTS, size, variance, 0, 0);
  }

  /** Whether it is taken for the sensor's. */
  boolean isOffset() {
    return support > 0;
  }

  boolean isSuspect() {
    return support >= NAMED && until == LASTS;
  }

  boolean covers(long time) {
    return since <= time && time < until;
  }

  /** By how much the rows that it covers are corrected. */
  double offset() {
    return isOffset() ? size : 0;
  }

  /** Its squared size, in its column's usual steps. */
  double surprise() {
    return size * size / variance;
  }

  Jump in(int place) {
    return new Jump(place, since, until, size, variance, support, targets);
  }

  Jump ended(long time) {
    return new Jump(column, since, time, size, variance, support, targets);
  }

  /**
   * After one more target.
   *
   * @param asRead the prediction's miss from the readings as they came
   * @param corrected its miss from those without the jump
   * @param usual the deviation of such misses
   */
  Jump judged(double asRead, double corrected, double usual) {
    double effect = asRead - corrected;
    boolean tells = Math.abs(effect) > TELLING * usual;
    if (tells && 2 * Math.abs(corrected) < Math.abs(asRead)) {
      // Kalman's update, since the miss that is left measures the size's own error.
      double noise = Math.pow(usual * size / effect, 2);
      double gain = support < SURE ? variance / (variance + noise) : 0;
      return new Jump(
          column,
          since,
          until,
          size * (1 + gain * corrected / effect),
          (1 - gain) * variance,
          Math.min(SURE, support + 1),
          targets + 1);
    }
    int against = tells && Math.abs(corrected) > Math.abs(asRead) ? 2 : 0;
    // A sensor may be mended during a standstill, when its jump back goes unseen.
    int left =
        tells && 2 * Math.abs(asRead) < Math.abs(corrected) ? Math.min(support, NAMED) : support;
    return new Jump(column, since, until, size, variance, left - against, targets + 1);
  }

  Suspect suspect() {
    return Suspect.of(column, Suspect.Fault.OFFSET, since, size);
  }

  void write(DataOutput out) throws IOException {
    out.writeInt(column);
    out.writeLong(since);
    out.writeLong(until);
    out.writeDouble(size);
    out.writeDouble(variance);
    out.writeInt(support);
    out.writeInt(targets);
  }

  static Jump read(DataInput in) throws IOException {
    return new Jump(
        in.readInt(),
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readInt());
  }
}
