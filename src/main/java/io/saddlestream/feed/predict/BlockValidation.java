package io.saddlestream.feed.predict;

import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Dictionaries;
import io.saddlestream.feed.features.Dictionaries.Kind;
import io.saddlestream.feed.features.Sample;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Chooses among the dictionaries and their stops for a whole table. Neighbouring rows are alike, so
 * a fit is tested on whole blocks of time, none of whose targets it has seen, nor has its
 * dictionary.
 */
final class BlockValidation {
  static final int BLOCKS = 6;

  private static final int FEWEST_SAMPLES = 25;

  /** The most samples that a dictionary is drawn up from. */
  private static final int DRAWN_FROM = 1000;

  /** Samples are thinned in runs of so many. */
  private static final int RUN = 50;

  /** So many samples show at little cost that a plant is linear and still. */
  private static final int PILOT = 2000;

  /**
   * The stretches over which a gain must be steady, and the least share of the error that it must
   * be.
   */
  private static final int STRETCHES = 20;

  private static final double LEAST_GAIN = 0.02;

  private final List<Sample> samples;
  private final ColumnRanges ranges;
  private final boolean ordered;

  /** The linear estimate's share and each path's, and for each path the shares of its stops. */
  private final double[] shares = new double[1 + 2 * Kind.WITHOUT_TARGETS.size()];

  private final double[][] stopShares = new double[shares.length - 1][];
  private double[] errors;

  /**
   * With the linear estimate's errors, of which each is that of a fit without the sample's block.
   */
  BlockValidation(
      List<Sample> samples,
      ColumnRanges ranges,
      boolean ordered,
      double[] linearErrors,
      boolean features,
      Workers workers) {
    this.samples = samples;
    this.ranges = ranges;
    this.ordered = ordered;
    errors = linearErrors;
    shares[0] = 1;
    if (features && samples.size() >= FEWEST_SAMPLES && (samples.size() < PILOT || mayGain())) {
      compete(workers);
    }
  }

  /** Whether any dictionary explains the linear estimate's errors, on rows that it is fitted to. */
  private boolean mayGain() {
    int every = samples.size() / PILOT;
    List<Sample> misses =
        IntStream.range(0, samples.size())
            .filter(i -> i / RUN % every == 0)
            .mapToObj(
                i -> {
                  Sample own = samples.get(i);
                  return new Sample(own.time(), i, own.taps(), errors[i], own.weight());
                })
            .toList();
    double loss =
        misses.stream().mapToDouble(each -> each.weight() * each.y() * each.y()).sum()
            / misses.stream().mapToDouble(Sample::weight).sum();
    return sums(misses).stream().anyMatch(sums -> sums.heldOutError() < (1 - LEAST_GAIN) * loss);
  }

  /** Rows without an order are dealt out in turn. */
  static int block(int sample, int samples, boolean ordered) {
    return ordered ? (int) ((long) sample * BLOCKS / samples) : sample % BLOCKS;
  }

  /**
   * Whether the fit for a block rests on this sample. An estimate will be used beyond its period,
   * so a late block is predicted from earlier ones alone, and an early block from later ones.
   */
  static boolean teaches(int sample, int samples, boolean ordered, int held) {
    int own = block(sample, samples, ordered);
    return !ordered ? own != held : 2 * held < BLOCKS ? own > held : own < held;
  }

  /** Each sample's target less what the chosen mix predicted for it unseen. */
  double[] errors() {
    return errors;
  }

  private void compete(Workers workers) {
    int count = samples.size();
    var stopErrors = new double[stopShares.length][FeatureSums.TIMES.length][count];
    workers.run(
        BLOCKS,
        held -> {
          List<FeatureSums> sums =
              sums(
                  IntStream.range(0, count)
                      .filter(i -> teaches(i, count, ordered, held))
                      .mapToObj(samples::get)
                      .toList());
          for (int k = 0; k < sums.size(); k++) {
            double[][][] paths = {sums.get(k).path(false), sums.get(k).path(true)};
            for (int i :
                IntStream.range(0, count)
                    .filter(each -> block(each, count, ordered) == held)
                    .toArray()) {
              double[] features = sums.get(k).dictionary().features(samples.get(i).taps(), 0);
              for (int stop = 0; stop < 2 * FeatureSums.TIMES.length; stop++) {
                stopErrors[2 * k + stop % 2][stop / 2][i] =
                    samples.get(i).y() - FeatureSums.predict(paths[stop % 2][stop / 2], features);
              }
            }
          }
        });
    // Choosing is fitting too: each block's error is that of a mix which was chosen without it.
    var honest = new double[count];
    for (int block = 0; block < BLOCKS; block++) {
      int held = block;
      double[] trial = choose(stopErrors, i -> block(i, count, ordered) != held);
      IntStream.range(0, count)
          .filter(i -> block(i, count, ordered) == held)
          .forEach(i -> honest[i] = trial[i]);
    }
    choose(stopErrors, i -> true);
    double trust = trust(honest);
    Vectors.scale(shares, trust);
    shares[0] += 1 - trust;
    errors = Mix.sum(new double[] {1 - trust, trust}, new double[][] {errors, honest});
  }

  /** Sets the shares by these samples, and returns the errors of their mix on all. */
  private double[] choose(double[][][] stopErrors, IntPredicate counts) {
    var members = new double[shares.length][];
    members[0] = errors;
    for (int path = 0; path < stopShares.length; path++) {
      stopShares[path] = sharesOf(stopErrors[path], counts);
      members[path + 1] = Mix.sum(stopShares[path], stopErrors[path]);
    }
    System.arraycopy(sharesOf(members, counts), 0, shares, 0, shares.length);
    return Mix.sum(shares, members);
  }

  private double[] sharesOf(double[][] members, IntPredicate counts) {
    return Mix.shares(
        Arrays.stream(members).mapToDouble(misses -> loss(misses, counts)).toArray(),
        Mix.power(samples.size()));
  }

  /** The mean squared error, in which a wild target counts little. */
  double loss(double[] misses) {
    return loss(misses, i -> true);
  }

  private double loss(double[] misses, IntPredicate counts) {
    return IntStream.range(0, misses.length)
        .filter(counts)
        .mapToDouble(i -> samples.get(i).weight() * misses[i] * misses[i])
        .average()
        .orElseThrow();
  }

  private double trust(double[] trial) {
    var gains = new double[STRETCHES];
    for (int i = 0; i < trial.length; i++) {
      gains[(int) ((long) i * STRETCHES / trial.length)] +=
          Math.sqrt(samples.get(i).weight()) * (Math.abs(errors[i]) - Math.abs(trial[i]));
    }
    return loss(trial) < (1 - 2 * LEAST_GAIN) * loss(errors)
        ? Mix.trust(Vectors.sum(gains), Vectors.dot(gains, gains))
        : 0;
  }

  private List<FeatureSums> sums(List<Sample> known) {
    // Runs of neighbours are kept together, since the search looks at the changes between them.
    int every = (known.size() + DRAWN_FROM - 1) / DRAWN_FROM;
    var dictionaries =
        new Dictionaries(
            IntStream.range(0, known.size())
                .filter(i -> i / RUN % every == 0)
                .mapToObj(known::get)
                .toList(),
            ranges,
            ordered);
    return Kind.WITHOUT_TARGETS.stream()
        .map(kind -> FeatureSums.of(dictionaries.of(kind)).with(known, 1))
        .toList();
  }

  /** The chosen mix, fitted to all of the samples. */
  Response response(Solution linear) {
    List<FeatureSums> sums = shares[0] == 1 ? List.of() : sums(samples);
    return Response.of(
        linear,
        shares,
        k -> sums.get(k).dictionary(),
        path -> Mix.sum(stopShares[path], sums.get(path / 2).path(path % 2 == 1)));
  }
}
