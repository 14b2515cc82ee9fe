package io.saddlestream.feed.predict;

import io.saddlestream.feed.features.ColumnOrder;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Dictionaries;
import io.saddlestream.feed.features.Dictionaries.Kind;
import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.feed.features.Sample;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The models that compete with a feed's linear estimate: two paths for each dictionary, one on the
 * samples as they are and one for errors that persist. This is most of a soft sensor's state, and
 * changes only with new targets. Immutable.
 *
 * @param samples the newest, from which a dictionary is drawn up anew
 * @param learned how many samples there have been
 * @param scales of the columns, when all dictionaries were last drawn up
 * @param sums by {@link Kind}; empty while the samples are too few
 */
public record Candidates(
    List<Sample> samples,
    long learned,
    ColumnRanges scales,
    List<FeatureSums> sums,
    List<ScoredPath> paths) {
  public static final Candidates NONE =
      new Candidates(List.of(), 0, ColumnRanges.none(0), List.of(), List.of());
  static final int PATHS = 2 * Kind.values().length;

  private static final int FEWEST_SAMPLES = 6;
  private static final int MOST_SAMPLES = 512;

  /** The rows that the kept samples may see together. */
  private static final int MOST_ROWS = 4000;

  /** The sums fade over so many rows, but over no fewer samples than so many. */
  private static final int MEMORY = 2000;

  private static final int LEAST_MEMORY = 300;

  /**
   * The samples, and the rows, after which the next dictionary has its turn to be drawn up anew.
   */
  private static final int TURN_SAMPLES = 48;

  private static final int TURN_ROWS = 400;

  /** A dictionary whose share in the mix is below this is behind. */
  private static final double BEHIND = 0.02;

  /** Added to each path's share, so that one which is behind still gets its turn. */
  private static final double HOPE = 0.3;

  /**
   * The work on paths in one update, as the sum of the cubes of their sizes. It falls as they
   * settle.
   */
  private static final double WORK = 1e6;

  /** With these samples, where each path has this share in the present mix. */
  Candidates with(List<Sample> fresh, ColumnRanges ranges, double[] shares) {
    List<Sample> kept = newest(Stream.concat(samples.stream(), fresh.stream()).toList());
    long total = learned + fresh.size();
    if (total < FEWEST_SAMPLES) {
      return new Candidates(kept, total, ranges, sums, paths);
    }
    // While no sample has been dropped, nothing is lost by starting anew.
    boolean all =
        sums.isEmpty()
            || ranges.outgrew(scales)
            || (kept.size() == total && stage(total) > stage(learned));
    long turns = turns(total, kept);
    int turn = turns > turns(learned, samples) ? (int) (turns % Kind.values().length) : -1;
    boolean one = turn >= 0 && shares[2 * turn] + shares[2 * turn + 1] < BEHIND;
    Dictionaries dictionaries = all || one ? new Dictionaries(kept, ranges, true) : null;
    // The further apart the samples are, the more a plant has aged from one to the next.
    double apart = (double) kept.get(kept.size() - 1).row() / total;
    double fade = 1 - 1 / Math.max(LEAST_MEMORY, MEMORY / Math.max(1, apart));
    double[] weights = fresh.stream().mapToDouble(Sample::weight).toArray();
    var nextSums = new ArrayList<FeatureSums>();
    var nextPaths =
        new ArrayList<>(paths.isEmpty() ? Collections.nCopies(PATHS, ScoredPath.NONE) : paths);
    for (Kind kind : Kind.values()) {
      int k = nextSums.size();
      double[][] rows = sums.isEmpty() ? new double[0][] : sums.get(k).rows(fresh);
      boolean anew = all || (one && k == turn);
      FeatureSums next =
          dictionaries != null && anew
              ? FeatureSums.of(dictionaries.of(kind)).with(kept, fade)
              : sums.get(k).with(rows, weights, fade);
      nextSums.add(next);
      for (int side = 0; side < 2; side++) {
        ScoredPath path =
            nextPaths.get(2 * k + side).scored(rows, weights, side * FeatureSums.WHITENING);
        nextPaths.set(2 * k + side, anew ? path.with(next.path(side == 1)) : path);
      }
    }
    refit(nextSums, nextPaths, shares, WORK * Math.min(1, (double) MOST_SAMPLES / total));
    return new Candidates(kept, total, all ? ranges : scales, nextSums, nextPaths);
  }

  /** For other columns, of these ranges. The dictionaries are drawn up anew from the samples. */
  Candidates rearranged(ColumnOrder order, ColumnRanges ranges) {
    return samples.isEmpty()
        ? this
        : new Candidates(order.of(samples), learned, ranges, List.of(), paths)
            .with(List.of(), ranges, new double[PATHS]);
  }

  /** Follows anew the paths that matter most and have waited longest, as far as the work allows. */
  private static void refit(
      List<FeatureSums> sums, List<ScoredPath> paths, double[] shares, double most) {
    List<Integer> due =
        IntStream.range(0, PATHS)
            .filter(i -> paths.get(i).unseen() > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -paths.get(i).unseen() * (shares[i] + HOPE)))
            .toList();
    double work = 0;
    for (int i : due) {
      work += Math.pow(sums.get(i / 2).dictionary().size(), 3);
      if (work > most && i != due.get(0)) {
        return;
      }
      paths.set(i, paths.get(i).with(sums.get(i / 2).path(i % 2 == 1)));
    }
  }

  private static long turns(long learned, List<Sample> samples) {
    return samples.isEmpty()
        ? 0
        : Math.min(learned / TURN_SAMPLES, samples.get(samples.size() - 1).row() / TURN_ROWS);
  }

  /** Rises by one whenever the samples have grown by a third. */
  private static int stage(long samples) {
    return (int) (Math.log((double) samples) / Math.log(4.0 / 3));
  }

  private static List<Sample> newest(List<Sample> all) {
    int from = all.size() - 1;
    for (long rows = 0; from > 0 && all.size() - from < MOST_SAMPLES && rows < MOST_ROWS; from--) {
      rows += Math.min(RecentRows.TAPS, Math.abs(all.get(from).row() - all.get(from - 1).row()));
    }
    return List.copyOf(all.subList(from, all.size()));
  }

  /** What each path predicts for a row; nothing while the samples are too few. */
  double[] predict(float[][] taps) {
    var predicted = new double[paths.size()];
    for (int k = 0; k < sums.size(); k++) {
      double[] features = sums.get(k).dictionary().features(taps, 0);
      predicted[2 * k] = FeatureSums.predict(paths.get(2 * k).fit(), features);
      predicted[2 * k + 1] = FeatureSums.predict(paths.get(2 * k + 1).fit(), features);
    }
    return predicted;
  }

  long heapBytes() {
    long rows = Math.min(MOST_ROWS, (long) RecentRows.TAPS * samples.size());
    return rows * (16 + 4L * scales.mean().length)
        + 8L * RecentRows.TAPS * samples.size()
        + sums.stream().mapToLong(each -> 24L * each.levels().scatter().length).sum();
  }

  public void write(DataOutput out) throws IOException {
    Sample.write(samples, out);
    out.writeLong(learned);
    scales.write(out);
    out.writeInt(sums.size());
    for (int k = 0; k < sums.size(); k++) {
      sums.get(k).write(out);
      paths.get(2 * k).write(out);
      paths.get(2 * k + 1).write(out);
    }
  }

  public static Candidates read(DataInput in) throws IOException {
    var read =
        new Candidates(
            Sample.read(in),
            in.readLong(),
            ColumnRanges.read(in),
            new ArrayList<>(),
            new ArrayList<>());
    for (int left = in.readInt(); left > 0; left--) {
      read.sums.add(FeatureSums.read(in));
      read.paths.add(ScoredPath.read(in));
      read.paths.add(ScoredPath.read(in));
    }
    return read;
  }
}
