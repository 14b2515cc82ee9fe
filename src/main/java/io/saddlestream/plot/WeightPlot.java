package io.saddlestream.plot;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.format.Words;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A regression's weights by their names, each with a line of two standard errors to either side.
 */
public final class WeightPlot {
  private static final int MOST = 24;

  private WeightPlot() {}

  /** Of an estimate that has names. Of many weights it shows the largest. */
  public static Chart of(Estimate estimate) {
    Annotation annotation = estimate.annotation();
    double[] w = estimate.solution().w();
    double[] errors = annotation.standardErrors();
    int[] shown =
        IntStream.range(0, w.length)
            .boxed()
            .sorted(Comparator.comparingDouble(j -> -Math.abs(w[j])))
            .limit(MOST)
            .mapToInt(Integer::intValue)
            .sorted()
            .toArray();
    var chart =
        new Chart(
            (shown.length < w.length ? "The largest weights for " : "Weights for ")
                + Words.shorten(annotation.target()),
            Axis.linear("weight"),
            Axis.named(
                IntStream.of(shown)
                    .mapToObj(j -> Words.shorten(annotation.names().get(j)))
                    .toList()));
    chart.add(
        "",
        Chart.Style.POINTS,
        IntStream.of(shown).mapToDouble(j -> w[j]).toArray(),
        IntStream.range(0, shown.length).asDoubleStream().toArray());
    for (int place = 0; place < shown.length && errors.length > 0; place++) {
      int j = shown[place];
      chart.alike(
          place == 0 ? "± 2 standard errors" : "",
          Chart.Style.LINE,
          new double[] {w[j] - 2 * errors[j], w[j] + 2 * errors[j]},
          new double[] {place, place});
    }
    return chart.markX("", 0);
  }
}
