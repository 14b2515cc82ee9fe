package io.saddlestream.operator.ct;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * Visits the few columns that a ray crosses in a band, and gives each line of a column the weight
 * max(0, 1 − distance). Most weights are zero, but that costs less than indexed access.
 */
final class SimdBandSums implements BandSums {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final FloatVector LINES = FloatVector.zero(SPECIES).addIndex(1);
  private static final FloatVector ONE = FloatVector.broadcast(SPECIES, 1f);
  private static final IntVector ZERO = FloatVector.zero(SPECIES).reinterpretAsInts();

  @Override
  public int lanes() {
    return LANES;
  }

  @Override
  public float gather(float[] image, long start, long step, int bands, float slope) {
    float left = Math.min(0, (LANES - 1) * slope);
    int length = LANES * columns(slope);
    FloatVector offsets = LINES.mul(slope).sub(left);
    FloatVector sum = FloatVector.zero(SPECIES);
    long at = start + Rays.fixed(left);
    for (int band = 0; band < bands; band++, at += step) {
      FloatVector distance = offsets.add(Rays.singleFraction(at));
      FloatVector part = FloatVector.zero(SPECIES);
      int i = LANES * Rays.whole(at);
      int end = i + length;
      do {
        part = weights(distance).fma(FloatVector.fromArray(SPECIES, image, i), part);
        distance = distance.sub(ONE);
        i += LANES;
      } while (i != end);
      sum = sum.add(part);
    }
    // Not reduceLanes, whose order of additions may change when the method is compiled.
    float total = 0;
    for (float lane : sum.toArray()) {
      total += lane;
    }
    return total;
  }

  @Override
  public void spread(float[] image, long start, long step, int bands, float slope, float value) {
    float left = Math.min(0, (LANES - 1) * slope);
    int length = LANES * columns(slope);
    FloatVector offsets = LINES.mul(slope).sub(left);
    FloatVector values = FloatVector.broadcast(SPECIES, value);
    long at = start + Rays.fixed(left);
    for (int band = 0; band < bands; band++, at += step) {
      FloatVector distance = offsets.add(Rays.singleFraction(at));
      int i = LANES * Rays.whole(at);
      int end = i + length;
      do {
        weights(distance).fma(values, FloatVector.fromArray(SPECIES, image, i)).intoArray(image, i);
        distance = distance.sub(ONE);
        i += LANES;
      } while (i != end);
    }
  }

  private static int columns(float slope) {
    return (int) ((LANES - 1) * Math.abs(slope)) + 3;
  }

  /** A negative float is a negative integer too, whose max is one instruction. */
  private static FloatVector weights(FloatVector distance) {
    return ONE.sub(distance.abs()).reinterpretAsInts().max(ZERO).reinterpretAsFloats();
  }
}
