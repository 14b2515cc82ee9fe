package io.saddlestream.job;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.Position;
import io.saddlestream.format.Reject;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.state.Codec;
import io.saddlestream.job.state.CodecSerializer;
import io.saddlestream.job.state.Input;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.runtime.state.KeyGroupRangeAssignment;
import org.apache.flink.runtime.state.storage.FileSystemCheckpointStorage;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.runtime.tasks.mailbox.Mail;
import org.apache.flink.streaming.runtime.tasks.mailbox.TaskMailbox;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** One task of the feeds' operator on RocksDB, whose clock and mailbox the test turns by hand. */
public final class Task implements AutoCloseable {
  static final int KEY_GROUPS = 8;

  private final FeedOperator operator;
  private final KeyedOneInputStreamOperatorTestHarness<String, Input, Estimate> harness;
  private final int tasks;
  private final int index;
  private long checkpoints;

  public Task(String yaml) throws Exception {
    this(SettingsReader.parse(yaml));
  }

  public Task(Settings settings) throws Exception {
    this(settings, Estimation.SOLVER, 1, 0);
  }

  public Task(Settings settings, WindowSolver.Factory solvers, int tasks, int index)
      throws Exception {
    this(settings, solvers, tasks, index, null);
  }

  public Task(
      Settings settings, WindowSolver.Factory solvers, int tasks, int index, String noiseTopic)
      throws Exception {
    this.tasks = tasks;
    this.index = index;
    operator = new FeedOperator(settings, solvers, true, noiseTopic);
    harness =
        new KeyedOneInputStreamOperatorTestHarness<>(
            operator, Input::feed, Types.STRING, KEY_GROUPS, tasks, index);
    harness.setStateBackend(new EmbeddedRocksDBStateBackend(false));
  }

  /** Checkpoints as the job does, into this folder. */
  public Task incremental(Path dir) {
    var options = FlinkOptions.forRun(Settings.of(List.of()));
    options.setString("state.backend.rocksdb.memory.fixed-per-slot", "256m");
    harness.setStateBackend(
        new EmbeddedRocksDBStateBackend().configure(options, getClass().getClassLoader()));
    harness.setCheckpointStorage(new FileSystemCheckpointStorage(dir.toUri()));
    return this;
  }

  public Task open() throws Exception {
    harness.setup(new CodecSerializer<>(Codec.ESTIMATE));
    harness.open();
    return this;
  }

  public Task restore(OperatorSubtaskState state) throws Exception {
    harness.setup(new CodecSerializer<>(Codec.ESTIMATE));
    harness.initializeState(state);
    harness.open();
    return this;
  }

  /** Processes the messages of this task's feeds, and finishes each solve before the next. */
  public Task send(List<? extends Message> messages) throws Exception {
    for (Message message : messages) {
      post(List.of(message)).settle();
    }
    return this;
  }

  /** Processes the messages of this task's feeds, and no mail. */
  Task post(List<? extends Message> messages) throws Exception {
    return post(messages, new Position.Line("test", 1));
  }

  Task post(List<? extends Message> messages, Position position) throws Exception {
    for (Message message : messages) {
      if (KeyGroupRangeAssignment.assignKeyToParallelOperator(message.feed(), KEY_GROUPS, tasks)
          == index) {
        harness.processElement(new Input.Parsed(message, position), 0);
      }
    }
    return this;
  }

  /** Runs one mail, and returns whether there was one. */
  boolean turn() throws Exception {
    TaskMailbox mailbox = harness.getTaskMailbox();
    mailbox.createBatch();
    Optional<Mail> mail = mailbox.tryTakeFromBatch();
    if (mail.isPresent()) {
      mail.get().run();
    }
    return mail.isPresent();
  }

  void runMails() throws Exception {
    while (turn()) {
      Thread.onSpinWait();
    }
  }

  public Task settle() throws Exception {
    return runUntil(operator::idle);
  }

  /** Runs mails, and waits for those of the solvers' threads, until this holds. */
  Task runUntil(BooleanSupplier done) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(3);
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new AssertionError("the task did not get there");
      }
      if (!turn()) {
        LockSupport.parkNanos(20_000);
      }
    }
    return this;
  }

  /** Says that the noise topic has been read to its end. */
  Task levelsRead() throws Exception {
    harness.processWatermark(new Watermark(0));
    return this;
  }

  /** Sets the clock in one leap, as a stall does. */
  public Task at(long millis) throws Exception {
    harness.setProcessingTime(millis);
    return this;
  }

  /** Lets time pass, with timers firing on time. */
  public Task until(long millis) throws Exception {
    while (harness.getProcessingTime() < millis) {
      at(Math.min(millis, harness.getProcessingTime() + 100)).settle();
    }
    return this;
  }

  public OperatorSubtaskState checkpoint() throws Exception {
    OperatorSubtaskState state = harness.snapshot(++checkpoints, 0);
    harness.notifyOfCompletedCheckpoint(checkpoints);
    return state;
  }

  public List<Estimate> estimates() {
    return harness.extractOutputValues();
  }

  public List<Prediction> predictions() {
    var records = harness.getSideOutput(FeedOperator.PREDICTIONS);
    return records == null ? List.of() : records.stream().map(StreamRecord::getValue).toList();
  }

  List<Reject> rejects() {
    var records = harness.getSideOutput(FeedOperator.REJECTS);
    return records == null ? List.of() : records.stream().map(StreamRecord::getValue).toList();
  }

  public long writtenBytes() {
    return metrics().stateWrittenBytes.getCount();
  }

  public long cacheBytes() {
    return metrics().cacheBytes.get();
  }

  public TaskMetrics metrics() {
    return operator.counts();
  }

  @Override
  public void close() {
    try {
      harness.close();
    } catch (Exception e) {
      throw new AssertionError(e);
    }
  }
}
