package io.saddlestream.operator.ct;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Counts are whole vectors, so there is no tail. */
final class SimdLineSums implements LineSums {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int STEP = SPECIES.length();

  @Override
  public void gather(float[] image, int from, float f, float[] sums, int at, int gap, int count) {
    FloatVector fraction = FloatVector.broadcast(SPECIES, f);
    for (int i = 0; i < count; i += STEP) {
      FloatVector pixels = FloatVector.fromArray(SPECIES, image, from + i);
      FloatVector a = FloatVector.fromArray(SPECIES, sums, at + i);
      FloatVector b = FloatVector.fromArray(SPECIES, sums, at + gap + i);
      pixels.add(a).intoArray(sums, at + i);
      pixels.fma(fraction, b).intoArray(sums, at + gap + i);
    }
  }

  @Override
  public void spread(float[] image, int from, float f, float[] sums, int at, int gap, int count) {
    FloatVector fraction = FloatVector.broadcast(SPECIES, f);
    for (int i = 0; i < count; i += STEP) {
      FloatVector a = FloatVector.fromArray(SPECIES, sums, at + i);
      FloatVector b = FloatVector.fromArray(SPECIES, sums, at + gap + i);
      FloatVector pixels = FloatVector.fromArray(SPECIES, image, from + i);
      b.fma(fraction, a).add(pixels).intoArray(image, from + i);
    }
  }
}
