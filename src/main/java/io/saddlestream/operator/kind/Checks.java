package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Shape;

/** What messages of any kind must satisfy, in the words that users see. */
final class Checks {

  private Checks() {}

  /** The reason is a format, which is filled in only for a refusal. */
  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be a dependency of the jar.
  static void require(boolean holds, String reason, Object... values) {
    if (!holds) {
      throw new IllegalArgumentException(reason.formatted(values));
    }
  }

  static void count(int readings, long expected, String source) {
    require(
        readings == expected, "y has length %s, but %s calls for %s", readings, source, expected);
  }

  static void range(String what, long value, long first, long last, Shape shape) {
    if (value < first || value > last) {
      throw new IllegalArgumentException(
          "%s %d is out of range: %d to %d for the feed's shape %s"
              .formatted(what, value, first, last, shape));
    }
  }

  static void entries(String name, double[] values) {
    for (int i = 0; i < values.length; i++) {
      if (!(Math.abs(values[i]) <= Designs.LARGEST_ENTRY)) {
        throw new IllegalArgumentException(
            "entry %d of %s is %s, but must be finite and at most 1e50 in size"
                .formatted(i, name, values[i]));
      }
    }
  }
}
