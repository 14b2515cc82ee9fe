package io.saddlestream.linalg;

import java.util.Arrays;

/** Small operations on whole vectors. Sums run in a fixed order, so results are reproducible. */
public final class Vectors {
  private Vectors() {}

  public static double dot(double[] a, double[] b) {
    return dot(a, b, a.length);
  }

  /** The inner product of the first {@code length} entries. */
  public static double dot(double[] a, double[] b, int length) {
    // Four sums, because one would wait on the latency of each addition.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < length - 3; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The Euclidean length, also where its square would overflow or underflow. */
  public static double norm(double[] a) {
    double squares = dot(a, a);
    if (!(squares < 1e-280 || squares > 1e280)) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(a);
    if (largest == 0 || Double.isInfinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double entry : a) {
      sum += (entry / largest) * (entry / largest);
    }
    return largest * Math.sqrt(sum);
  }

  /** The largest magnitude; NaN entries are passed over. */
  public static double maxAbs(double[] a) {
    return maxAbs(a, 0, a.length);
  }

  /** The largest magnitude from {@code from} up to, but without, {@code to}. */
  public static double maxAbs(double[] a, int from, int to) {
    double largest = 0;
    for (int i = from; i < to; i++) {
      if (Math.abs(a[i]) > largest) {
        largest = Math.abs(a[i]);
      }
    }
    return largest;
  }

  /** The largest distance of an entry from {@code centre}; NaN if there is one. */
  public static double spread(double[] a, double centre) {
    // The bits of non-negative doubles are ordered as longs, which compare much faster.
    long largest = 0;
    for (double entry : a) {
      largest = Math.max(largest, Double.doubleToRawLongBits(Math.abs(entry - centre)));
    }
    return Double.longBitsToDouble(largest);
  }

  /** ‖a − b‖. */
  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return Math.sqrt(sum);
  }

  public static double sumOfSquares(double[] a, int from, int to) {
    double sum = 0;
    for (int i = from; i < to; i++) {
      sum += a[i] * a[i];
    }
    return sum;
  }

  /** In the order of {@link #dot}. */
  public static double sum(double[] a) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i < a.length - 3; i += 4) {
      s0 += a[i];
      s1 += a[i + 1];
      s2 += a[i + 2];
      s3 += a[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  public static double mean(double[] a) {
    double sum = 0;
    for (double entry : a) {
      sum += entry;
    }
    return sum / a.length;
  }

  /** The entries that are not NaN, in a new array. */
  public static double[] known(double[] a) {
    var known = new double[a.length];
    int count = 0;
    for (double entry : a) {
      known[count] = entry;
      count += Double.isNaN(entry) ? 0 : 1;
    }
    return count < known.length ? Arrays.copyOf(known, count) : known;
  }

  /** Whether no entry is a number. */
  public static boolean isUnknown(double[] a) {
    for (double entry : a) {
      if (!Double.isNaN(entry)) {
        return false;
      }
    }
    return true;
  }

  public static int nonZeros(double[] a) {
    int count = 0;
    for (double entry : a) {
      count += entry != 0 ? 1 : 0;
    }
    return count;
  }

  /** y ← y + αx, over the length of y. */
  public static void addScaled(double[] y, double alpha, double[] x) {
    for (int i = 0; i < y.length; i++) {
      y[i] += alpha * x[i];
    }
  }

  /** y ← αy. */
  public static void scale(double[] y, double alpha) {
    scale(y, 0, y.length, alpha);
  }

  /** y ← αy, from {@code from} up to, but without, {@code to}. */
  public static void scale(double[] y, int from, int to, double alpha) {
    for (int i = from; i < to; i++) {
      y[i] *= alpha;
    }
  }

  /** Projects onto y ≥ 0. */
  public static void clip(double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = Math.max(y[i], 0);
    }
  }

  /** out ← a ⊙ b, over the length of out. */
  public static void multiply(double[] a, double[] b, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] = a[i] * b[i];
    }
  }

  /** Whether no product or sum of numbers of this size leaves the range of a float. */
  public static boolean suitsFloats(double size) {
    return size >= 1e-9 && size <= 1e12;
  }

  /** The least multiple of {@code unit} that holds {@code count}. */
  static int roundUp(int count, int unit) {
    return (count + unit - 1) / unit * unit;
  }

  /** A power of two that brings the values into the range of a float. */
  public static double floatUnit(double[] values, int count) {
    int exponent = Math.getExponent(maxAbs(values, 0, count));
    return Math.scalb(1.0, Math.max(-1000, Math.min(1000, exponent)));
  }
}
