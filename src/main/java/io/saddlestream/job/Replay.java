package io.saddlestream.job;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.Reject;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.LaboratorySheets;
import io.saddlestream.format.file.OpenFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.job.state.Input;
import java.io.File;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.sink2.SinkWriter;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.Collector;

/** The job over files, in this JVM. One task reads them in order, and all tasks solve. */
public final class Replay {
  /** Flink copies its functions by serialization, so they find their files and output here. */
  private static final Map<UUID, Replay> RUNNING = new ConcurrentHashMap<>();

  /** Hears the results, from several threads; one feed's estimates come in order. */
  public interface Output {
    void estimate(Estimate estimate) throws IOException;

    void reject(Reject reject) throws IOException;

    default void prediction(Prediction prediction) throws IOException {}

    /** Hears each input before the job does. */
    default void input(Input input) {}
  }

  /** The share of the files that the job has taken; NaN if that is not known. */
  public double share() {
    return share.getAsDouble();
  }

  private final DataFiles opener;
  private final List<String> files;
  private final long labDelayMillis;
  private final Output output;
  private volatile DoubleSupplier share = () -> Double.NaN;

  /** Kept as it was thrown, which Flink's report of the failure would not be. */
  private final AtomicReference<IOException> failure = new AtomicReference<>();

  public Replay(DataFiles opener, List<String> files, Output output) {
    this(opener, files, 0, output);
  }

  /** With the values of a laboratory's file coming so long after their samples were taken. */
  public Replay(DataFiles opener, List<String> files, long labDelayMillis, Output output) {
    this.labDelayMillis = labDelayMillis;
    this.opener = opener;
    this.files = List.copyOf(files);
    this.output = output;
  }

  /** Returns when the last window is solved. */
  public void run(Settings settings, WindowSolver.Factory solvers) throws IOException {
    var id = UUID.randomUUID();
    RUNNING.put(id, this);
    try (var cluster =
        LocalCluster.start(
            FlinkOptions.forReplay(settings), env -> build(env, id, settings, solvers))) {
      cluster.await();
      long unsolved = cluster.count(FeedOperator.FAILED_WINDOWS);
      if (unsolved > 0) {
        throw new IOException(
            "the solver failed on "
                + Words.count(unsolved, "window")
                + ", for which there is no estimate; the log above has the cause");
      }
    } catch (IOException e) {
      failure.compareAndSet(null, e);
    } finally {
      RUNNING.remove(id);
    }
    IOException first = failure.get();
    if (first != null) {
      throw first;
    }
  }

  private static void build(
      StreamExecutionEnvironment env, UUID id, Settings settings, WindowSolver.Factory solvers) {
    DataStream<Input> inputs =
        env.fromSequence(0, 0)
            .setParallelism(1)
            .flatMap(new Read(id), Estimation.inputType())
            .setParallelism(1)
            .name("files");
    var estimation =
        Estimation.of(
            Slicing.of(inputs, settings, "files"), settings, solvers, Estimation.Source.RECORDED);
    estimation.estimates().sinkTo(new Write<Estimate>(id, Output::estimate)).name("estimates");
    estimation.rejects().sinkTo(new Write<Reject>(id, Output::reject)).name("rejects");
    estimation
        .predictions()
        .sinkTo(new Write<Prediction>(id, Output::prediction))
        .name("predictions");
  }

  private void read(Collector<Input> job) throws IOException {
    Consumer<Input> inputs = ((Consumer<Input>) output::input).andThen(job::collect);
    MessageReader reader = opener.reader();
    long time = 0;
    var laboratory = new LaboratorySheets(opener, files, labDelayMillis);
    double all = laboratory.others().stream().mapToLong(name -> new File(name).length()).sum();
    long read = 0;
    for (String name : laboratory.others()) {
      try (OpenFile file = opener.open(name)) {
        String feed = file.feed();
        double before = read / all;
        double own = new File(name).length() / all;
        read += new File(name).length();
        share = () -> before + own * file.findings().readShare.getAsDouble();
        for (Entry entry = file.next(); entry != null; entry = file.next()) {
          Input input = input(entry, reader, feed, time);
          if (input instanceof Input.Raw raw) {
            time = raw.time();
          } else if (input instanceof Input.Parsed parsed) {
            time = parsed.message().time();
          }
          laboratory.before(time).forEach(value -> inputs.accept(input(value, reader, feed, 0)));
          inputs.accept(input);
        }
      }
    }
    laboratory.before(Long.MAX_VALUE).forEach(value -> inputs.accept(input(value, reader, "", 0)));
  }

  private static Input input(Entry entry, MessageReader reader, String feed, long time) {
    if (entry instanceof Entry.Parsed parsed) {
      return Input.Parsed.dated(parsed.message(), time, entry.position());
    }
    if (entry instanceof Entry.Refused refused) {
      return new Input.Refused(Reject.of(refused.reason(), entry.position(), entry.bytes()));
    }
    return Input.of(reader, entry.bytes(), feed, time, entry.position());
  }

  private static Replay running(UUID id) {
    return Objects.requireNonNull(RUNNING.get(id), "a replay runs only in the JVM that began it");
  }

  private record Read(UUID id) implements FlatMapFunction<Long, Input> {
    @Override
    public void flatMap(Long once, Collector<Input> inputs) {
      Replay replay = running(id);
      try {
        replay.read(inputs);
      } catch (IOException e) {
        // The input ends here, so that what was read still gives its estimates.
        replay.failure.compareAndSet(null, e);
      }
    }
  }

  private interface Delivery<T> extends Serializable {
    void deliver(Output output, T result) throws IOException;
  }

  private record Write<T>(UUID id, Delivery<T> delivery) implements Sink<T>, SinkWriter<T> {
    @Override
    public SinkWriter<T> createWriter(WriterInitContext context) {
      return this;
    }

    @Override
    public void write(T result, Context context) throws IOException {
      Replay replay = running(id);
      try {
        delivery.deliver(replay.output, result);
      } catch (IOException e) {
        replay.failure.compareAndSet(null, e);
        throw e;
      }
    }

    @Override
    public void flush(boolean endOfInput) {}

    @Override
    public void close() {}
  }
}
