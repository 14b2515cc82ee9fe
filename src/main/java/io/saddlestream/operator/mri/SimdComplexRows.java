package io.saddlestream.operator.mri;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** Rows are whole vectors, so there is no tail. */
final class SimdComplexRows implements ComplexRows {
  private static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.length() > LANES
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;
  private static final int STEP = SPECIES.length();

  @Override
  public void addThenTurn(float[] a, float[] b, float c, float s) {
    FloatVector cos = FloatVector.broadcast(SPECIES, c);
    FloatVector sin = FloatVector.broadcast(SPECIES, s);
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      ar.add(br).intoArray(a, i);
      ai.add(bi).intoArray(a, j);
      FloatVector real = ar.sub(br);
      FloatVector imaginary = ai.sub(bi);
      real.mul(cos).sub(imaginary.mul(sin)).intoArray(b, i);
      real.fma(sin, imaginary.mul(cos)).intoArray(b, j);
    }
  }

  @Override
  public void turnThenAdd(float[] a, float[] b, float c, float s) {
    FloatVector cos = FloatVector.broadcast(SPECIES, c);
    FloatVector sin = FloatVector.broadcast(SPECIES, s);
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      FloatVector real = br.mul(cos).sub(bi.mul(sin));
      FloatVector imaginary = br.fma(sin, bi.mul(cos));
      ar.add(real).intoArray(a, i);
      ai.add(imaginary).intoArray(a, j);
      ar.sub(real).intoArray(b, i);
      ai.sub(imaginary).intoArray(b, j);
    }
  }

  @Override
  public void addTurned(float[] a, float[] b, float c, float s) {
    FloatVector cos = FloatVector.broadcast(SPECIES, c);
    FloatVector sin = FloatVector.broadcast(SPECIES, s);
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      br.fma(cos, ar).sub(bi.mul(sin)).intoArray(a, i);
      br.fma(sin, bi.fma(cos, ai)).intoArray(a, j);
    }
  }

  @Override
  public void multiply(float[] a, float[] b, float[] out) {
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      ar.mul(br).sub(ai.mul(bi)).intoArray(out, i);
      ar.fma(bi, ai.mul(br)).intoArray(out, j);
    }
  }

  @Override
  public void addProduct(float[] a, float[] b, float[] out) {
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      ar.fma(br, FloatVector.fromArray(SPECIES, out, i)).sub(ai.mul(bi)).intoArray(out, i);
      ar.fma(bi, ai.fma(br, FloatVector.fromArray(SPECIES, out, j))).intoArray(out, j);
    }
  }

  @Override
  public void addConjugateProduct(float[] a, float[] b, float[] out) {
    int half = a.length / 2;
    for (int i = 0; i < half; i += STEP) {
      int j = half + i;
      FloatVector ar = FloatVector.fromArray(SPECIES, a, i);
      FloatVector ai = FloatVector.fromArray(SPECIES, a, j);
      FloatVector br = FloatVector.fromArray(SPECIES, b, i);
      FloatVector bi = FloatVector.fromArray(SPECIES, b, j);
      ar.fma(br, ai.fma(bi, FloatVector.fromArray(SPECIES, out, i))).intoArray(out, i);
      ar.fma(bi, FloatVector.fromArray(SPECIES, out, j)).sub(ai.mul(br)).intoArray(out, j);
    }
  }
}
