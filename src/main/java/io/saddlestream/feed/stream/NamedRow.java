package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Predictor;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One time's readings of a regression, with NaN for each that has not come.
 *
 * @param answer what was predicted for it
 */
public record NamedRow(long time, double[] x, double y, double stddev, Predictor.Answer answer) {
  boolean hasTarget() {
    return !Double.isNaN(y);
  }

  boolean isComplete() {
    return gaps() == 0;
  }

  boolean isTargetAlone() {
    return hasTarget() && gaps() == x.length;
  }

  private int gaps() {
    int gaps = 0;
    for (double value : x) {
      gaps += Double.isNaN(value) ? 1 : 0;
    }
    return gaps;
  }

  NamedRow answered(Predictor.Answer given) {
    return new NamedRow(time, x, y, stddev, given);
  }

  /** This row with what a later message adds to it; or null if they cannot be one row. */
  @Nullable NamedRow joined(NamedRow later) {
    if ((hasTarget() && later.hasTarget())
        || (time != later.time && !isTargetAlone() && !later.isTargetAlone())) {
      return null;
    }
    double[] both = x.clone();
    for (int j = 0; j < both.length; j++) {
      if (Double.isNaN(both[j])) {
        both[j] = later.x[j];
      } else if (!Double.isNaN(later.x[j]) && later.x[j] != both[j]) {
        return null;
      }
    }
    NamedRow labelled = hasTarget() ? this : later;
    return new NamedRow(
        isTargetAlone() ? later.time : time,
        both,
        labelled.y,
        labelled.stddev,
        Arrays.equals(both, x) ? answer : Predictor.Answer.NONE);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(time);
    Binary.write(x, out);
    for (double value :
        new double[] {y, stddev, answer.y(), answer.margin(), answer.gapVariance()}) {
      out.writeDouble(value);
    }
  }

  public static NamedRow read(DataInput in) throws IOException {
    return new NamedRow(
        in.readLong(),
        Binary.doubles(in),
        in.readDouble(),
        in.readDouble(),
        new Predictor.Answer(in.readDouble(), in.readDouble(), in.readDouble()));
  }
}
