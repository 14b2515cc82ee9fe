package io.saddlestream.operator;

import java.util.List;

/** One message's rows. */
public record Part(Design design, int readings) {
  /**
   * What an operator depends on beside its parts.
   *
   * @param firstColumn of a rolling matrix; a cell outside the estimate's columns is a zero row
   * @param single whether explicit rows and projectors may be in single precision
   */
  public record Context(long firstColumn, boolean single) {}

  public static int readings(List<Part> parts) {
    int sum = 0;
    for (Part part : parts) {
      sum += part.readings();
    }
    return sum;
  }
}
