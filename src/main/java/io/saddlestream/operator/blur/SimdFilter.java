package io.saddlestream.operator.blur;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** Keeps two vectors of sums in registers while the taps go by. */
final class SimdFilter implements Filter {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  @Override
  public void add(
      double[] in, int from, int stride, double[] taps, double[] out, int to, int count) {
    int i = 0;
    for (; i <= count - 2 * LANES; i += 2 * LANES) {
      DoubleVector left = DoubleVector.fromArray(SPECIES, out, to + i);
      DoubleVector right = DoubleVector.fromArray(SPECIES, out, to + i + LANES);
      for (int t = 0; t < taps.length; t++) {
        DoubleVector tap = DoubleVector.broadcast(SPECIES, taps[t]);
        int source = from + i + t * stride;
        left = DoubleVector.fromArray(SPECIES, in, source).fma(tap, left);
        right = DoubleVector.fromArray(SPECIES, in, source + LANES).fma(tap, right);
      }
      left.intoArray(out, to + i);
      right.intoArray(out, to + i + LANES);
    }
    for (; i < count; i++) {
      double sum = out[to + i];
      for (int t = 0; t < taps.length; t++) {
        sum = Math.fma(taps[t], in[from + i + t * stride], sum);
      }
      out[to + i] = sum;
    }
  }
}
