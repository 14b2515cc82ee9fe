package io.saddlestream.feed.predict;

import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.ColumnOrder;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.Dictionaries;
import io.saddlestream.feed.features.Sample;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Predicts from the linear estimate and the {@link Candidates}, each as it is and corrected by its
 * misses on the newest targets. Two mixes are kept: one of all these members, and a blind one
 * without corrections, which takes over when the targets stop coming.
 */
final class Ensemble {
  /** How fast each correction follows the misses. The first is the newest miss alone. */
  private static final double[] RATES = {1, 0.5, 0.15};

  private static final int MODELS = 1 + Candidates.PATHS;
  private static final int BLIND_MODELS = 1 + 2 * Dictionaries.Kind.WITHOUT_TARGETS.size();
  private static final int MEMBERS = MODELS * (1 + RATES.length);

  /** The samples from which the corrections are taken anew when the models have changed. */
  private static final int CORRECTING = 20;

  private static final int RESTACKED = 64;

  /** The rows that a sample waits at most before the candidates learn from it. */
  private static final int PATIENCE = 20;

  /**
   * @param members what each of them predicted; empty while there are no candidates
   * @param age of the newest target, in milliseconds
   * @param widening by which its error exceeds the usual one, because that target is old
   */
  record Mixed(double y, double[] members, double age, double widening) {}

  private Candidates candidates = Candidates.NONE;
  private List<Sample> waiting = new ArrayList<>();
  private Mix informed = Mix.of(MEMBERS);
  private Mix blind = Mix.of(BLIND_MODELS);

  /** By rate and model. */
  private double[] corrections = new double[MODELS * RATES.length];

  private Extrapolation extrapolation = Extrapolation.NONE;
  private long correctedAt;
  private double usualAge;
  private long updatedAtRow;

  void resume(Candidates stored) {
    candidates = stored;
  }

  Candidates candidates() {
    return candidates;
  }

  /**
   * The prediction for a row.
   *
   * @param linear the linear estimate's; NaN if there is none yet
   * @param excess by which the row is outside the ranges
   */
  Mixed predict(long time, float[][] taps, double linear, ColumnRanges ranges, double excess) {
    double age = Math.abs((double) time - (double) correctedAt);
    if (candidates.paths().isEmpty()) {
      return new Mixed(linear, new double[0], age, 1);
    }
    double[] members = Arrays.copyOf(models(taps, linear), MEMBERS);
    for (int i = MODELS; i < MEMBERS; i++) {
      members[i] = members[i % MODELS] + corrections[i - MODELS];
    }
    int target = ranges.min().length - 1;
    double unexplained = informed.error() / informed.count() / ranges.variance()[target];
    // Far from all that it knows, a poor model is no better than the mean.
    double lost = Extrapolation.doubt(unexplained) * Math.min(1, excess);
    DoubleUnaryOperator tempered =
        y ->
            (1 - lost)
                    * extrapolation.tempered(
                        y, ranges.min()[target], ranges.max()[target], unexplained)
                + lost * ranges.mean()[target];
    double mixed = tempered.applyAsDouble(informed.of(members));
    double overdue = usualAge > 0 ? age / usualAge - 1 : 0;
    if (overdue <= 0) {
      return new Mixed(mixed, members, age, 1);
    }
    // If the corrections remove a share r² of the squared error at the usual age, they fade like r.
    double ratio = blindness() * blindness();
    double kept = Math.pow(Math.max(0.5, 1 - 1 / ratio), overdue / 2);
    // The error of a smooth target grows nearly in proportion to the age.
    return new Mixed(
        kept * mixed + (1 - kept) * tempered.applyAsDouble(blind.of(members)),
        members,
        age,
        Math.min(blindness(), Math.pow(1 + overdue, 1 - 1 / ratio)));
  }

  /** What the columns alone predict, with the slowest of the corrections. */
  double fromColumns(float[][] taps, ToDoubleFunction<double[]> linear) {
    if (candidates.paths().isEmpty()) {
      return linear.applyAsDouble(present(taps));
    }
    double[] models = models(taps, linear.applyAsDouble(present(taps)));
    Arrays.setAll(models, i -> models[i] + corrections[corrections.length - MODELS + i]);
    return blind.of(models);
  }

  private static double[] present(float[][] taps) {
    return IntStream.range(0, taps[0].length).mapToDouble(j -> taps[0][j]).toArray();
  }

  /** By which the blind mix errs more than the other. */
  double blindness() {
    return blind.error() > informed.error()
        ? Math.sqrt(Math.min(1e6, blind.error() / informed.error()))
        : 1;
  }

  /** The blind mix, without the dictionaries that hardly count in it. */
  Response response(Solution linear) {
    double[] shares = blind.weights();
    return candidates.paths().isEmpty()
        ? new Response(linear, 1, List.of())
        : Response.of(
            linear,
            shares,
            k -> candidates.sums().get(k).dictionary(),
            i -> candidates.paths().get(i).fit());
  }

  private double[] models(float[][] taps, double linear) {
    var models = new double[MODELS];
    System.arraycopy(candidates.predict(taps), 0, models, 1, Candidates.PATHS);
    models[0] = Double.isNaN(linear) ? models[1] : linear;
    return models;
  }

  /** Learns from a sample, and from what was predicted for its row. */
  void learn(
      Sample sample, Mixed predicted, ColumnRanges before, ToDoubleFunction<double[]> linear) {
    double[] members = predicted.members();
    double age = predicted.age();
    if (members.length > 0 && Arrays.stream(members).allMatch(Double::isFinite)) {
      int target = before.min().length - 1;
      extrapolation =
          sample.weight() < 1
              ? extrapolation
              : extrapolation.with(
                  informed.of(members), sample.y(), before.min()[target], before.max()[target]);
      double[] errors =
          Arrays.stream(members)
              .map(member -> Math.sqrt(sample.weight()) * (sample.y() - member))
              .toArray();
      informed = informed.scored(errors);
      blind = blind.scored(errors);
      usualAge +=
          (Math.min(age, usualAge > 0 ? 4 * usualAge : age) - usualAge)
              / Math.min(informed.count(), 20);
    }
    List<Sample> earlier = waiting.isEmpty() ? candidates.samples() : waiting;
    correct(sample, earlier.isEmpty() ? sample : earlier.get(earlier.size() - 1), linear);
    waiting.add(sample);
  }

  /** A sample that is older than the one before it says nothing of the present. */
  private void correct(Sample sample, Sample before, ToDoubleFunction<double[]> linear) {
    if (candidates.paths().isEmpty() || sample.time() < before.time()) {
      return;
    }
    double[] models = models(sample.taps(), linear.applyAsDouble(present(sample.taps())));
    for (int i = 0; i < corrections.length; i++) {
      corrections[i] +=
          RATES[i / MODELS] * sample.weight() * (sample.y() - models[i % MODELS] - corrections[i]);
    }
    correctedAt = sample.time();
  }

  /**
   * Has the candidates learn the waiting samples, if that is due. The fewer they know, the sooner
   * it is.
   */
  void update(long row, ColumnRanges ranges, ToDoubleFunction<double[]> linear) {
    if (row - updatedAtRow < PATIENCE
        && waiting.size() <= Math.min(PATIENCE - 1, candidates.learned() / 16)) {
      return;
    }
    // Weights that rest on many targets hardly move with a few more.
    long learned = candidates.learned();
    informed =
        learned < 4 * RESTACKED || learned / RESTACKED < (learned + waiting.size()) / RESTACKED
            ? informed.stacked()
            : informed;
    blind = blind.shared();
    var shares = new double[Candidates.PATHS];
    double[] ofMembers = informed.shares();
    for (int i = 0; i < MEMBERS; i++) {
      if (i % MODELS > 0) {
        shares[i % MODELS - 1] += ofMembers[i];
      }
    }
    candidates = candidates.with(waiting, ranges, shares);
    waiting = new ArrayList<>();
    updatedAtRow = row;
    correctAnew(linear);
  }

  /** Takes the corrections anew, after a model has changed. */
  void correctAnew(ToDoubleFunction<double[]> linear) {
    List<Sample> known = candidates.samples();
    var newest =
        new ArrayList<>(known.subList(Math.max(0, known.size() - CORRECTING), known.size()));
    newest.addAll(waiting);
    corrections = new double[corrections.length];
    for (int i = 0; i < newest.size(); i++) {
      correct(newest.get(i), newest.get(Math.max(0, i - 1)), linear);
    }
  }

  long heapBytes() {
    return candidates.heapBytes() + 8L * MEMBERS * MEMBERS;
  }

  /**
   * One that later changes leave alone. Like a stored one, it must {@link #resume} its candidates.
   */
  Ensemble copy() {
    var copy = new Ensemble();
    copy.waiting = new ArrayList<>(waiting);
    copy.informed = informed;
    copy.blind = blind;
    copy.extrapolation = extrapolation;
    copy.corrections = corrections.clone();
    copy.correctedAt = correctedAt;
    copy.usualAge = usualAge;
    copy.updatedAtRow = updatedAtRow;
    return copy;
  }

  /** For other columns, of these ranges, with the candidates that it had. */
  Ensemble rearranged(ColumnOrder order, ColumnRanges ranges, Candidates stored) {
    Ensemble moved = copy();
    moved.waiting = new ArrayList<>(order.of(waiting));
    moved.candidates = stored.rearranged(order, ranges);
    return moved;
  }

  void write(DataOutput out) throws IOException {
    Sample.write(waiting, out);
    informed.write(out);
    blind.write(out);
    extrapolation.write(out);
    Binary.write(corrections, out);
    out.writeLong(correctedAt);
    out.writeDouble(usualAge);
    out.writeLong(updatedAtRow);
  }

  static Ensemble read(DataInput in) throws IOException {
    var read = new Ensemble();
    read.waiting = Sample.read(in);
    read.informed = Mix.read(in);
    read.blind = Mix.read(in);
    read.extrapolation = Extrapolation.read(in);
    read.corrections = Binary.doubles(in);
    read.correctedAt = in.readLong();
    read.usualAge = in.readDouble();
    read.updatedAtRow = in.readLong();
    return read;
  }
}
