package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Answer;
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
public record NamedRow(long time, double[] x, double y, double stddev, Answer answer) {
  boolean hasTarget() {
    return !Double.isNaN(y);
  }

  boolean isComplete() {
    return Predictor.isComplete(x, 0, x.length);
  }

  boolean isTargetAlone() {
    return hasTarget() && Arrays.stream(x).allMatch(Double::isNaN);
  }

  NamedRow answered(Answer given) {
    return new NamedRow(time, x, y, stddev, given);
  }

  /** This row with what a later message adds to it; or null if the two contradict each other. */
  @Nullable NamedRow joined(NamedRow later) {
    if (hasTarget() && later.hasTarget() && y != later.y) {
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
    return new NamedRow(time, both, labelled.y, labelled.stddev, answer);
  }

  public void write(DataOutput out) throws IOException {
    out.writeLong(time);
    Binary.write(x, out);
    out.writeDouble(y);
    out.writeDouble(stddev);
    answer.write(out);
  }

  public static NamedRow read(DataInput in, int version) throws IOException {
    return new NamedRow(
        in.readLong(),
        Binary.doubles(in),
        in.readDouble(),
        in.readDouble(),
        Answer.read(in, version));
  }
}
