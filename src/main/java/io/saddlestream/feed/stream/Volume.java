package io.saddlestream.feed.stream;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Solution;
import io.saddlestream.linalg.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;

/** The estimates of all of a volume's {@link Slice slices} after one window, in their order. */
public record Volume(String feed, List<Estimate> slices) {

  /** The slices' images one after the other, with their common health. */
  public Solution solution() {
    double[] w =
        slices.stream().flatMapToDouble(slice -> Arrays.stream(slice.solution().w())).toArray();
    return new Solution(
        w,
        0,
        health(slices.stream().map(slice -> slice.solution().health()).toList()),
        new int[0],
        new int[0]);
  }

  /** Counts and norms are of all the slices, and the verdict is that of the worst. */
  public static Health health(List<Health> each) {
    Health worst =
        Collections.max(
            each,
            Comparator.comparingInt((Health health) -> health.status().severity())
                .thenComparing(Health::status));
    return new Health(
        total(each, Health::rows),
        norm(each, Health::delta),
        worst.deltaReported(),
        worst.stoppingTime(),
        worst.iterations(),
        worst.stopReason(),
        norm(each, Health::residual),
        each.stream().mapToDouble(Health::regularizerValue).sum(),
        total(each, Health::complexity),
        norm(each, Health::predictionRmse) / Math.sqrt(each.size()),
        each.stream().mapToDouble(Health::solveSeconds).sum(),
        worst.status(),
        total(each, Health::memory),
        total(each, Health::outliers),
        worst.engine(),
        List.of());
  }

  private static int total(List<Health> each, ToIntFunction<Health> count) {
    return (int) Math.min(Integer.MAX_VALUE, each.stream().mapToLong(count::applyAsInt).sum());
  }

  private static double norm(List<Health> each, ToDoubleFunction<Health> value) {
    return Vectors.norm(each.stream().mapToDouble(value).toArray());
  }
}
