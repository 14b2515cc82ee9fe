package io.saddlestream.operator.blur;

import io.saddlestream.linalg.Vectorization;

/** The inner loop of a convolution, along rows or down columns. */
interface Filter {
  Filter BEST = Vectorization.choose(Filter.class, "SimdFilter", Scalar::new);

  /** out[to + i] += Σₜ taps[t] · in[from + i + t · stride], for i from 0 to count − 1. */
  void add(double[] in, int from, int stride, double[] taps, double[] out, int to, int count);

  /** Without the Vector API. */
  final class Scalar implements Filter {
    @Override
    public void add(
        double[] in, int from, int stride, double[] taps, double[] out, int to, int count) {
      for (int t = 0; t < taps.length; t++) {
        double tap = taps[t];
        int source = from + t * stride;
        for (int i = 0; i < count; i++) {
          out[to + i] += tap * in[source + i];
        }
      }
    }
  }
}
