package io.saddlestream.job.state;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Band;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.PlantModel;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.format.PlantJson;
import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.solver.StopReason;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The binary format of estimates, which users' own operators may keep in state. */
final class EstimateFormat {
  private EstimateFormat() {}

  static void write(Estimate estimate, DataOutput out) throws IOException {
    Binary.write(estimate.feed(), out);
    out.writeLong(estimate.sequence());
    out.writeLong(estimate.time());
    out.writeInt(estimate.shape().height());
    out.writeInt(estimate.shape().width());
    out.writeBoolean(estimate.shape().isMatrix());
    Solution solution = estimate.solution();
    Binary.write(solution.w(), out);
    out.writeDouble(solution.intercept());
    writeHealth(solution.health(), out);
    Binary.write(solution.undeterminedRows(), out);
    Binary.write(solution.undeterminedColumns(), out);
    Binary.write(solution.band().low(), out);
    Binary.write(solution.band().high(), out);
    out.writeBoolean(estimate.firstColumn().isPresent());
    if (estimate.firstColumn().isPresent()) {
      out.writeLong(estimate.firstColumn().getAsLong());
    }
    out.writeInt(estimate.lateRows());
    out.writeInt(estimate.expiredRows());
    out.writeBoolean(estimate.restarted());
    Annotation annotation = estimate.annotation();
    MessageFormat.writeTexts(annotation.names(), out);
    Binary.write(annotation.target(), out);
    Binary.write(annotation.standardErrors(), out);
    out.writeDouble(annotation.margin());
    PlantModel plant = annotation.plant();
    Binary.write(plant == null ? "" : PlantJson.write(plant), out);
    out.writeInt(estimate.lateLevels());
  }

  static Estimate read(DataInput in, int version) throws IOException {
    return new Estimate(
        Binary.text(in),
        in.readLong(),
        in.readLong(),
        new Shape(in.readInt(), in.readInt(), in.readBoolean()),
        new Solution(
            Binary.doubles(in),
            in.readDouble(),
            readHealth(in, version),
            Binary.ints(in),
            Binary.ints(in),
            version < 3 ? Band.NONE : new Band(Binary.doubles(in), Binary.doubles(in))),
        in.readBoolean() ? OptionalLong.of(in.readLong()) : OptionalLong.empty(),
        in.readInt(),
        in.readInt(),
        in.readBoolean(),
        version == 1
            ? Annotation.NONE
            : new Annotation(
                MessageFormat.readTexts(in),
                Binary.text(in),
                Binary.doubles(in),
                in.readDouble(),
                version < 3 ? null : readPlant(in)),
        version == 1 ? 0 : in.readInt());
  }

  private static @Nullable PlantModel readPlant(DataInput in) throws IOException {
    String json = Binary.text(in);
    return json.isEmpty() ? null : PlantJson.read(json);
  }

  static void write(Prediction prediction, DataOutput out) throws IOException {
    Binary.write(prediction.feed(), out);
    out.writeLong(prediction.time());
    out.writeDouble(prediction.y());
    out.writeDouble(prediction.low());
    out.writeDouble(prediction.high());
    out.writeLong(prediction.sequence());
    out.writeUTF(prediction.status().name());
    Binary.write(prediction.target(), out);
  }

  static Prediction readPrediction(DataInput in, int version) throws IOException {
    var plain =
        new Prediction(
            Binary.text(in),
            in.readLong(),
            in.readDouble(),
            in.readDouble(),
            in.readDouble(),
            in.readLong());
    return version == 1
        ? plain
        : new Prediction(
            plain.feed(),
            plain.time(),
            plain.y(),
            plain.low(),
            plain.high(),
            plain.sequence(),
            Prediction.Status.valueOf(in.readUTF()),
            Binary.text(in));
  }

  private static void writeHealth(Health health, DataOutput out) throws IOException {
    out.writeInt(health.rows());
    out.writeDouble(health.delta());
    out.writeBoolean(health.deltaReported());
    out.writeLong(health.stoppingTime());
    out.writeInt(health.iterations());
    out.writeUTF(health.stopReason().name());
    out.writeDouble(health.residual());
    out.writeDouble(health.regularizerValue());
    out.writeInt(health.complexity());
    out.writeDouble(health.predictionRmse());
    out.writeDouble(health.solveSeconds());
    out.writeUTF(health.status().name());
    out.writeInt(health.memory());
    out.writeInt(health.outliers());
    out.writeUTF(health.engine());
    Binary.writeList(health.suspects(), EstimateFormat::writeSuspect, out);
  }

  private static void writeSuspect(Suspect suspect, DataOutput out) throws IOException {
    out.writeInt(suspect.index());
    Binary.write(suspect.name(), out);
    out.writeUTF(suspect.fault().name());
    out.writeLong(suspect.since());
    out.writeDouble(suspect.size());
  }

  private static Health readHealth(DataInput in, int version) throws IOException {
    int rows = in.readInt();
    return new Health(
        rows,
        in.readDouble(),
        in.readBoolean(),
        in.readLong(),
        in.readInt(),
        StopReason.valueOf(in.readUTF()),
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readDouble(),
        in.readDouble(),
        Health.Status.valueOf(in.readUTF()),
        version == 1 ? rows : in.readInt(),
        version == 1 ? 0 : in.readInt(),
        version < 3 ? "" : in.readUTF(),
        version < 3 ? List.of() : Binary.list(EstimateFormat::readSuspect, in));
  }

  private static Suspect readSuspect(DataInput in) throws IOException {
    return new Suspect(
        in.readInt(),
        Binary.text(in),
        Suspect.Fault.valueOf(in.readUTF()),
        in.readLong(),
        in.readDouble());
  }
}
