package io.saddlestream.job.state;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.predict.Candidates;
import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.stream.FeedCounters;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.stream.IntakeState;
import io.saddlestream.feed.stream.NamedRow;
import io.saddlestream.feed.stream.StoredNames;
import io.saddlestream.feed.window.SolverState;
import io.saddlestream.feed.window.SolverStateCodec;
import io.saddlestream.format.Reject;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.IOException;
import java.util.List;

/**
 * The binary format of one immutable type. Savepoints store its name and version, so a name never
 * changes, and a reader goes on reading every version that was ever written.
 */
public record Codec<T>(
    String name, int version, Class<T> type, Binary.Writer<T> writer, Reader<T> reader) {
  static final Codec<Activity> ACTIVITY =
      new Codec<>("activity", 1, Activity.class, Activity::write, (in, v) -> Activity.read(in));
  static final Codec<FeedCounters> COUNTERS =
      new Codec<>(
          "ledger",
          FeedCounters.VERSION,
          FeedCounters.class,
          FeedCounters::write,
          FeedCounters::read);
  static final Codec<SolverState> SOLVER_STATE =
      new Codec<>(
          "memory",
          SolverStateCodec.VERSION,
          SolverState.class,
          SolverStateCodec::write,
          SolverStateCodec::read);
  static final Codec<FlatField> FLAT_FIELD =
      new Codec<>(
          "flat-field", 1, FlatField.class, FlatField::write, (in, v) -> FlatField.read(in));
  public static final Codec<Message> MESSAGE =
      new Codec<>(
          "message", 2, Message.class, MessageFormat::write, (in, v) -> MessageFormat.read(in));
  static final Codec<HeldBlock> HELD =
      new Codec<>("held", 3, HeldBlock.class, MessageFormat::writeBlock, MessageFormat::readBlock);
  public static final Codec<Input> INPUT =
      new Codec<>("input", 3, Input.class, InputFormat::write, InputFormat::read);
  public static final Codec<Reject> REJECT =
      new Codec<>(
          "reject",
          2,
          Reject.class,
          InputFormat::writeReject,
          (in, v) -> InputFormat.readReject(in, v > 1));
  public static final Codec<Estimate> ESTIMATE =
      new Codec<>("estimate", 3, Estimate.class, EstimateFormat::write, EstimateFormat::read);
  public static final Codec<Outgoing> OUTGOING =
      new Codec<>("outgoing", 1, Outgoing.class, Outgoing::write, (in, v) -> Outgoing.read(in));

  public static final Codec<Prediction> PREDICTION =
      new Codec<>(
          "prediction", 2, Prediction.class, EstimateFormat::write, EstimateFormat::readPrediction);
  static final Codec<IntakeState> INTAKE =
      new Codec<>(
          "intake", IntakeState.VERSION, IntakeState.class, IntakeState::write, IntakeState::read);
  static final Codec<Candidates> CANDIDATES =
      new Codec<>(
          "candidates", 1, Candidates.class, Candidates::write, (in, v) -> Candidates.read(in));
  static final Codec<NamedRow> OPEN_ROW =
      new Codec<>("open-row", 2, NamedRow.class, NamedRow::write, NamedRow::read);

  static final Codec<StoredNames> NAMES =
      new Codec<>(
          "names", 1, StoredNames.class, StoredNames::write, (in, v) -> StoredNames.read(in));

  private static final List<Codec<?>> ALL =
      List.of(
          NAMES,
          PREDICTION,
          INTAKE,
          CANDIDATES,
          OPEN_ROW,
          ACTIVITY,
          COUNTERS,
          SOLVER_STATE,
          FLAT_FIELD,
          MESSAGE,
          HELD,
          INPUT,
          REJECT,
          ESTIMATE,
          OUTGOING);

  interface Reader<T> {
    T read(DataInput in, int version) throws IOException;
  }

  @SuppressWarnings("unchecked") // A name stands for one type.
  public static <T> Codec<T> named(String name) {
    for (Codec<?> codec : ALL) {
      if (codec.name.equals(name)) {
        return (Codec<T>) codec;
      }
    }
    throw new IllegalStateException(
        "the state holds \"" + name + "\" values, which only a later release can read");
  }
}
