package io.saddlestream.feed.predict;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.feed.features.ColumnOrder;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.features.RecentRows;
import io.saddlestream.feed.features.Sample;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.Workers;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Answers the rows of a feed with named columns, and learns from their targets. The feed's linear
 * estimate is one member of an {@link Ensemble}. A row is screened, filled in and given its past;
 * the newest known target goes with it as one more column. All that is learned is of the columns
 * without their {@link ZeroShifts}.
 */
public final class SoftSensor {
  /** A lone error of more than so many margins counts only as much as one of that size. */
  private static final double WILD = 4;

  /**
   * So many unfamiliar rows on end are a new state of the plant, which one target makes familiar.
   */
  private static final int LASTING = 4;

  /** The targets over which a predictor's absence stops being news. */
  private static final double HABIT = 20;

  /**
   * What a feed's settings say.
   *
   * @param features whether more than the linear estimate is used
   * @param bounds the target's, as far as they are given
   */
  public record Wishes(List<String> columns, boolean features, SensorKind bounds, Workers workers) {
    /** Those of a feed with this model and these names. */
    public static Wishes of(Model model, Naming naming) {
      int target = model.shape().size() + Math.max(0, naming.targets().indexOf(naming.target()));
      return new Wishes(
          naming.columns(),
          naming.features() == Naming.Features.AUTO,
          model.sensorKinds().getOrDefault(target, SensorKind.ANY),
          new Workers(model.threads()));
    }
  }

  /** A row that came before another, with what was answered. */
  public record Earlier(long time, double[] x, Answer answer) {}

  private final Predictor predictor;
  private final RecentRows recent;
  private final ColumnFaults faults;
  private final Ensemble ensemble;
  private ColumnRanges ranges;
  private OffsetTest offsets;
  private ZeroShifts zeros;
  private NoiseModel noise;
  private RecentTargets targets = RecentTargets.NONE;
  private PlantModel.TrackRecord record = PlantModel.TrackRecord.NONE;

  /** The last familiar row, filled in; empty before the first. */
  private double[] previous = {};

  /**
   * The share of recent targets whose rows had their usual gaps, which the interval has learned.
   */
  private double gapHabit;

  private int unfamiliarRows;
  private boolean lastWasWild;

  /** One that knows no more than this predictor, which it goes on to use and to change. */
  public SoftSensor(Predictor predictor) {
    this(
        predictor,
        new RecentRows(0),
        new ColumnFaults(predictor.columns()),
        new Ensemble(),
        ColumnRanges.none(predictor.columns() + 1),
        OffsetTest.of(predictor.columns()),
        NoiseModel.of(ColumnRanges.none(predictor.columns() + 1)));
  }

  private SoftSensor(
      Predictor predictor,
      RecentRows recent,
      ColumnFaults faults,
      Ensemble ensemble,
      ColumnRanges ranges,
      OffsetTest offsets,
      NoiseModel noise) {
    this.predictor = predictor;
    this.recent = recent;
    this.faults = faults;
    this.ensemble = ensemble;
    this.ranges = ranges;
    this.offsets = offsets;
    zeros = ZeroShifts.none(predictor.columns());
    this.noise = noise;
  }

  /** Takes the feed's next row, in which NaN marks a missing predictor. */
  public Answer answer(long time, double[] read, Wishes wishes) {
    Jump jump = predictor.sequence() == 0 || recent.step() == 0 ? null : faults.jump(time, read);
    zeros = jump == null ? zeros : zeros.with(jump);
    double[] x = zeros.corrected(time, read);
    // A column that has never been read cannot be filled in, until it is given up.
    if (IntStream.range(0, x.length)
        .anyMatch(j -> Double.isNaN(x[j]) && expects(j) && !predictor.hasSeen(j))) {
      faults.screen(time, read, ranges);
      return predictor.answer(x, 0);
    }
    IntStream.range(0, x.length)
        .filter(j -> !Double.isNaN(x[j]) && !expects(j) && !predictor.hasSeen(j))
        .forEach(j -> predictor.firstSeen(j, x[j]));
    double[] filled = zeros.corrected(time, faults.screen(time, read, ranges));
    double excess = ranges.excess(filled);
    boolean gaps = !Predictor.isComplete(filled, 0, x.length);
    double gapVariance = gaps ? predictor.fill(filled, previous, faults.persistence(ranges)) : 0;
    unfamiliarRows = excess == 0 ? 0 : Math.min(unfamiliarRows + 1, LASTING);
    if (excess == 0) {
      // The means must follow the columns that are left, even if no row is complete any more.
      if (!gaps || faults.hasUsualGaps(x) || ranges.rows() == 0) {
        predictor.observe(filled, 0);
      }
      previous = filled;
    }
    double[] row = Arrays.copyOf(filled, x.length + 1);
    row[x.length] = targets.last();
    recent.add(time, excess == 0 ? row : null);
    recent.followStep();
    float[][] taps = recent.taps(time, row);
    // The linear estimate has its own way with a column that rests, and has seen it as it came.
    Ensemble.Mixed mixed =
        ensemble.predict(
            time, taps, predictor.linear(gaps ? completed(x, filled) : x), ranges, excess);
    double y = predictor.sequence() == 0 ? Double.NaN : mixed.y();
    SensorKind bounds = TargetBounds.either(wishes.bounds, targets.bounds());
    double margin =
        predictor.margin()
            * mixed.widening()
            * (Double.isNaN(y) ? 1 : noise.scale(time, taps[0], bounds.clamp(y)));
    margin =
        Math.sqrt(margin * margin + Calibration.Z * Calibration.Z * gapVariance * (1 - gapHabit));
    var members = new float[mixed.members().length];
    for (int i = 0; i < members.length; i++) {
      members[i] = (float) (mixed.members()[i] - targets.last());
    }
    var basis =
        new Answer.Basis(
            recent.count(),
            gaps ? zeros.asRead(time, filled) : new double[0],
            targets.last(),
            mixed.age(),
            members,
            predictor.margin() > 0 ? margin / predictor.margin() : 1,
            unfamiliarRows == LASTING);
    return Answer.of(y, margin, bounds, excess, ranges.width(x.length), gaps, basis);
  }

  /**
   * The row as the linear estimate should learn from it. It is null for a row with a rare gap,
   * which costs less if it is left out than if it is guessed at.
   */
  public double @Nullable [] equation(double[] x, Answer answer) {
    Answer.Basis basis = answer.basis();
    boolean usable =
        basis != null && basis.filled().length > 0 && faults.hasUsualGaps(x) && hasEnough(x);
    return basis != null && usable ? completed(x, basis.filled()) : null;
  }

  /** Whether the row has at least half of its predictors, so that it can be learned from. */
  static boolean hasEnough(double[] x) {
    return 2 * Vectors.known(x).length >= x.length;
  }

  static double[] completed(double[] x, double[] filled) {
    var whole = new double[x.length];
    Arrays.setAll(whole, j -> Double.isNaN(x[j]) ? filled[j] : x[j]);
    return whole;
  }

  /**
   * Learns from the target of a row that has been answered.
   *
   * @param earlier the rows before it, oldest first; asked for only if the target is very late
   */
  public void learn(
      long time,
      double[] read,
      double y,
      Answer answer,
      Wishes wishes,
      Supplier<List<Earlier>> earlier) {
    List<Earlier> older = recent.reaches(time) ? List.of() : earlier.get();
    judgeJumps(time, read, y, answer, older);
    double[] row = seen(time, read, answer);
    Answer.Basis basis = answer.basis();
    double error = answer.y() - y;
    if (Double.isFinite(error)) {
      score(read, y, answer);
    }
    if (row == null || !hasEnough(read)) {
      return;
    }
    double[] sample = row.clone();
    sample[read.length] = y;
    boolean frozen = targets.isFrozenAt(y) && ranges.isInner(read.length, y);
    boolean lasting = basis != null && basis.lasting();
    boolean familiar = lasting || ranges.excess(Arrays.copyOf(row, read.length)) == 0;
    double size =
        Math.abs(error)
            / (WILD * predictor.margin() * (basis == null ? 1 : Math.max(1, basis.scale())));
    boolean wild = size > 1 || (Double.isNaN(error) && ranges.excess(sample) > WILD);
    double weight = wild && !lastWasWild ? (size > 1 ? 1 / (size * size) : 0) : 1;
    lastWasWild = wild;
    if (frozen) {
      return;
    }
    ColumnRanges before = ranges;
    ranges = ranges.with(sample, lasting ? read.length : 0);
    boolean inOrder = time >= targets.time() || targets.values().length == 0;
    targets =
        inOrder && (weight > 0.01 || targets.values().length == 0)
            ? targets.with(time, y, ranges)
            : targets.dated(time);
    offsets = offsets.with(time, sample);
    if (!familiar || !(weight > 0)) {
      return;
    }
    float[][] taps = taps(time, row, older);
    if (Double.isFinite(error)) {
      noise =
          (ranges.outgrew(noise.scales()) ? NoiseModel.of(ranges) : noise)
              .with(time, taps[0], answer.y(), error);
    }
    if (wishes.features) {
      var known = new Sample(time, basis == null ? 0 : basis.row(), taps, y, weight);
      ensemble.learn(
          known,
          basis == null || basis.members().length == 0
              ? ensemble.predict(time, taps, predictor.linear(row), before, 0)
              : asAnswered(basis),
          before,
          predictor::linear);
      ensemble.update(recent.count(), ranges, predictor::linear);
    }
  }

  private void judgeJumps(
      long time, double[] read, double y, Answer answer, List<Earlier> earlier) {
    double[] row = zeros.jumps().isEmpty() ? null : seen(time, read, answer);
    if (row != null) {
      zeros =
          zeros.judged(
              time,
              taps(time, row, earlier),
              taps -> ensemble.fromColumns(taps, predictor::linear) - y,
              predictor.margin() * ensemble.blindness() / Calibration.Z,
              faults,
              recent);
    }
  }

  /** The row of this time on the scale that was learned, which a sensor's offset has left. */
  public double[] corrected(long time, double[] read) {
    return zeros.corrected(time, read);
  }

  private float[][] taps(long time, double[] row, List<Earlier> earlier) {
    return (recent.reaches(time) ? recent : past(earlier, time, row)).taps(time, row);
  }

  private void score(double[] x, double y, Answer answer) {
    Answer.Basis basis = answer.basis();

    if (basis != null) {
      gapHabit +=
          ((basis.filled().length > 0 && faults.hasUsualGaps(x) ? 1 : 0) - gapHabit) / HABIT;
      record =
          Double.isNaN(basis.lastTarget())
              ? record
              : record.with(answer.y() - y, answer.holds(y), basis.lastTarget() - y);
    }
  }

  private static Ensemble.Mixed asAnswered(Answer.Basis basis) {
    return new Ensemble.Mixed(
        Double.NaN,
        IntStream.range(0, basis.members().length)
            .mapToDouble(i -> basis.lastTarget() + basis.members()[i])
            .toArray(),
        basis.age(),
        1);
  }

  /**
   * The predictors and the newest target as they were when the row was answered; null if it had a
   * gap.
   */
  private double @Nullable [] seen(long time, double[] read, Answer answer) {
    Answer.Basis basis = answer.basis();
    double[] row =
        Arrays.copyOf(
            corrected(time, basis == null || basis.filled().length == 0 ? read : basis.filled()),
            read.length + 1);
    row[read.length] = basis == null ? Double.NaN : basis.lastTarget();
    return Predictor.isComplete(row, 0, read.length) ? row : null;
  }

  private RecentRows past(List<Earlier> earlier, long time, double[] row) {
    var past = new RecentRows(recent.step());
    earlier.forEach(
        each ->
            past.add(
                each.time,
                each.answer.status() == Prediction.Status.UNFAMILIAR
                    ? null
                    : seen(each.time, each.x, each.answer)));
    past.add(time, row);
    return past;
  }

  /** Whether a row that comes tag by tag should still wait for this column. */
  public boolean expects(int column) {
    return !faults.isSilent(column);
  }

  /**
   * Follows a linear estimate that the predictor has adopted, and returns it with all that was
   * learned.
   */
  public Estimate adopted(Estimate estimate, Wishes wishes) {
    ensemble.correctAnew(predictor::linear);
    // Whoever applies the estimate has the readings as they come.
    double[] shifts = zeros.offsets(Jump.LASTS - 1);
    Response response = ensemble.response(estimate.solution()).shifted(shifts);
    PlantModel plant =
        response.model(
            wishes.columns,
            ranges.shifted(shifts),
            targets.from(),
            targets.time(),
            recent.step(),
            TargetBounds.either(wishes.bounds, targets.bounds()),
            noise.formula(shifts),
            record.targets() == 0 ? null : record);
    // Whoever applies a saved estimate has no targets to correct it by.
    Annotation annotation =
        estimate.annotation().withMargin(predictor.margin() * ensemble.blindness());
    return estimate
        .with(ranges.rows() == 0 ? annotation : annotation.with(plant))
        .with(
            suspected(
                response.solution(),
                wishes.columns,
                Stream.concat(faults.suspects(ranges).stream(), zeros.suspects().stream()).toList(),
                offsets));
  }

  static Solution suspected(
      Solution solution, List<String> names, List<Suspect> faulty, OffsetTest offsets) {
    var suspects = new LinkedHashMap<Integer, Suspect>();
    Stream.of(
            faulty.stream(),
            Stream.ofNullable(offsets.suspect()),
            solution.health().suspects().stream())
        .flatMap(each -> each)
        .forEach(suspect -> suspects.putIfAbsent(suspect.index(), suspect.named(names)));
    return solution.with(solution.health().with(List.copyOf(suspects.values())));
  }

  /** The part of the state that {@link #write} leaves out, since it is large and seldom changes. */
  public Candidates candidates() {
    return ensemble.candidates();
  }

  /** Goes on with the candidates that it had, unless features are no longer wished for. */
  public void resume(Candidates candidates, Wishes wishes) {
    ensemble.resume(wishes.features ? candidates : Candidates.NONE);
  }

  public long heapBytes() {
    return ensemble.heapBytes()
        + (RecentRows.CAPACITY + 128L) * (32 + 4 * predictor.columns())
        + 8L * offsets.reference().scatter().length;
  }

  /** One that later changes leave alone, around this copy of its predictor. */
  public SoftSensor copy(Predictor copied) {
    var copy =
        new SoftSensor(
            copied, recent.copy(), faults.copy(), ensemble.copy(), ranges, offsets, noise);
    copy.zeros = zeros;
    copy.targets = targets;
    copy.record = record;
    copy.previous = previous;
    copy.gapHabit = gapHabit;
    copy.unfamiliarRows = unfamiliarRows;
    copy.lastWasWild = lastWasWild;
    return copy;
  }

  /**
   * For other columns, each of which was at this place, or is new for -1. It keeps its samples and
   * the record of its models; the tests for failing columns begin anew.
   *
   * @param stored its {@link #candidates}
   */
  public SoftSensor rearranged(int[] from, Predictor moved, Candidates stored) {
    var order = new ColumnOrder(from, predictor.columns());
    ColumnRanges movedRanges = ranges.rearranged(order);
    var next =
        new SoftSensor(
            moved,
            recent.rearranged(order),
            new ColumnFaults(from.length),
            ensemble.rearranged(order, movedRanges, stored),
            movedRanges,
            OffsetTest.of(from.length),
            NoiseModel.of(movedRanges));
    next.zeros = zeros.rearranged(order);
    next.targets = targets;
    next.record = record;
    return next;
  }

  public void write(DataOutput out) throws IOException {
    recent.write(out);
    faults.write(out);
    ensemble.write(out);
    ranges.write(out);
    offsets.write(out);
    noise.write(out);
    targets.write(out);
    out.writeLong(record.targets());
    for (double value :
        new double[] {
          record.rmse(),
          record.bias(),
          record.coverage(),
          record.lastValueRmse(),
          record.lastValueBias(),
          gapHabit
        }) {
      out.writeDouble(value);
    }
    Binary.write(previous, out);
    out.writeInt(unfamiliarRows);
    out.writeBoolean(lastWasWild);
    zeros.write(out);
  }

  public static SoftSensor read(DataInput in, Predictor predictor) throws IOException {
    var read =
        new SoftSensor(
            predictor,
            RecentRows.read(in),
            ColumnFaults.read(in),
            Ensemble.read(in),
            ColumnRanges.read(in),
            OffsetTest.read(in),
            NoiseModel.read(in));
    read.targets = RecentTargets.read(in);
    read.record =
        new PlantModel.TrackRecord(
            in.readLong(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble());
    read.gapHabit = in.readDouble();
    read.previous = Binary.doubles(in);
    read.unfamiliarRows = in.readInt();
    read.lastWasWild = in.readBoolean();
    read.zeros = ZeroShifts.read(in);
    return read;
  }
}
