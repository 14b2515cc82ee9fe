package io.saddlestream.job;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.WarmUp;
import io.saddlestream.feed.window.WindowSolver;
import io.saddlestream.format.Reject;
import io.saddlestream.job.metrics.FeedSeries;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.job.scheduling.Arrivals;
import io.saddlestream.job.scheduling.FeedTask;
import io.saddlestream.job.scheduling.Inboxes;
import io.saddlestream.job.scheduling.Scheduler;
import io.saddlestream.job.scheduling.Silence;
import io.saddlestream.job.scheduling.TaskFeeds;
import io.saddlestream.job.state.Activity;
import io.saddlestream.job.state.Codec;
import io.saddlestream.job.state.CodecType;
import io.saddlestream.job.state.Input;
import io.saddlestream.job.state.KeyedStates;
import io.saddlestream.linalg.Vectorization;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.flink.annotation.VisibleForTesting;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.operators.MailboxExecutor;
import org.apache.flink.api.common.operators.MailboxExecutor.MailOptions;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeutils.base.BooleanSerializer;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.checkpoint.SavepointType;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.runtime.state.heap.HeapKeyedStateBackend;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.BoundedOneInput;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs a {@link TaskFeeds} in a Flink task. It is an operator, and not a process function, for the
 * task's mailbox: waiting work goes on there, between records and checkpoints.
 */
@SuppressWarnings("NullAway.Init") // Flink fills the transient fields, through the life cycle.
final class FeedOperator extends AbstractStreamOperator<Estimate>
    implements OneInputStreamOperator<Input, Estimate>,
        BoundedOneInput,
        Triggerable<String, VoidNamespace> {
  static final OutputTag<Reject> REJECTS =
      new OutputTag<>("rejects", new CodecType<>(Codec.REJECT));

  static final OutputTag<Prediction> PREDICTIONS =
      new OutputTag<>("predictions", new CodecType<>(Codec.PREDICTION));

  /** The accumulator by which a replay learns that some windows have no estimate. */
  static final String FAILED_WINDOWS = "saddlestream-failed-windows";

  private static final long serialVersionUID = 1;
  private static final Logger KERNEL_LOG = LoggerFactory.getLogger(Vectorization.class);
  private static final AtomicBoolean KERNEL_LOGGED = new AtomicBoolean();

  private static final Logger LOG = LoggerFactory.getLogger(FeedOperator.class);

  /** The backlog of a task that is behind as a whole, and so gains nothing by reading on. */
  private static final long SHORT_BACKLOG_BYTES = 16 << 20;

  /** The most that may wait on the heap. */
  private static final long HEAP_BACKLOG_BYTES = 64 << 20;

  /** How long solves wait, at the start, for the levels that the noise topic already has. */
  private static final long LEVELS_PATIENCE_MILLIS = 30_000;

  private static final long INBOX_RECHECK_MILLIS = 100;
  private static final long INBOX_TURN_NANOS = 1_000_000;

  /** How long one record is held back, so that a checkpoint can still overtake the rest. */
  private static final long HOLD_NANOS = 1_000_000_000;

  private final Settings settings;
  private final WindowSolver.Factory solvers;
  private final boolean live;
  private final @Nullable String noiseTopic;

  private transient MailboxExecutor mailbox;

  private transient InternalTimerService<VoidNamespace> timers;
  private transient TaskMetrics counts;
  private transient TaskFeeds feeds;
  private transient Scheduler scheduler;
  private transient Arrivals arrivals;
  private transient Inboxes inboxes;
  private transient long mostBacklogBytes;
  private transient boolean recheckPosted;
  private transient boolean restored;
  private transient boolean turnPosted;
  private transient boolean inputSinceTurn;
  private transient long inputUntil;
  private transient boolean stopping;

  FeedOperator(
      Settings settings, WindowSolver.Factory solvers, boolean live, @Nullable String noiseTopic) {
    this.settings = settings;
    this.solvers = solvers;
    this.live = live;
    this.noiseTopic = noiseTopic;
  }

  @Override
  public void setMailboxExecutor(MailboxExecutor executor) {
    super.setMailboxExecutor(executor);
    mailbox = executor;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    restored = context.isRestored();
    // Release 0.1.0 kept this. Left alone, it would multiply with each restore.
    context
        .getOperatorStateStore()
        .getUnionListState(new ListStateDescriptor<>("any-expired", BooleanSerializer.INSTANCE))
        .clear();
  }

  @Override
  public void open() throws Exception {
    logKernel();
    if (live) {
      WarmUp.start(settings.models());
    }
    MetricGroup group = getMetricGroup().addGroup("saddlestream");
    var task = new FlinkTask();
    counts = new TaskMetrics(group);
    timers = getInternalTimerService("silence", VoidNamespaceSerializer.INSTANCE, this);
    var states =
        new KeyedStates(
            getKeyedStateBackend(), getKeyedStateStore(), counts.stateWrittenBytes::inc);
    feeds =
        new TaskFeeds(
            settings,
            solvers,
            task,
            states,
            counts,
            new FeedSeries(group, task.share(settings.metrics().maxFeeds())),
            live ? new Silence(settings.state().idleExpiry(), task.now(), restored) : null);
    scheduler = feeds.scheduler();
    arrivals =
        new Arrivals(
            settings.messages().format().reader(settings.limits()),
            noiseTopic,
            feeds,
            counts,
            reject -> output.collect(REJECTS, new StreamRecord<>(reject)));
    inboxes = new Inboxes(states, feeds::awaitsEstimate, counts);
    mostBacklogBytes = settings.limits().backlogBytes();
    if (getKeyedStateBackend() instanceof HeapKeyedStateBackend) {
      mostBacklogBytes = Math.min(mostBacklogBytes, HEAP_BACKLOG_BYTES);
    }
    if (noiseTopic != null) {
      scheduler.suspend(true);
      after(LEVELS_PATIENCE_MILLIS, this::stopWaitingForLevels);
    }
    feeds.restore();
    postTurn();
  }

  @VisibleForTesting
  TaskMetrics counts() {
    return counts;
  }

  private static void logKernel() {
    if (KERNEL_LOGGED.getAndSet(true)) {
      return;
    }
    if (Vectorization.enabled()) {
      KERNEL_LOG.info("solving with the {}", Vectorization.description());
    } else {
      KERNEL_LOG.warn("solving with the {}", Vectorization.description());
    }
  }

  @Override
  public void processElement(StreamRecord<Input> element) {
    Input input = element.getValue();
    if (arrivals.isFromNoiseTopic(input) || !inboxes.keep(input)) {
      arrivals.take(input);
    }
    holdBack();
    inputSinceTurn = true;
    postTurn();
  }

  @Override
  public void processWatermark(Watermark mark) throws Exception {
    startSolving();
    super.processWatermark(mark);
  }

  private void startSolving() {
    if (scheduler.suspended()) {
      scheduler.suspend(false);
      postTurn();
    }
  }

  private void stopWaitingForLevels() {
    if (scheduler.suspended()) {
      LOG.warn(
          "solving begins before {} has been read to its end, so some levels may come late",
          noiseTopic);
      startSolving();
    }
  }

  /** Back-pressure: with too much waiting, the task works on that and takes few records. */
  private void holdBack() {
    if (counts.backlogBytes.get() > mostBacklogBytes || inboxes.bytes() > HEAP_BACKLOG_BYTES) {
      stopWaitingForLevels();
    }
    long start = System.nanoTime();
    while (!scheduler.suspended()
        && fullness() > (System.nanoTime() - start < HOLD_NANOS ? 1 : 4)
        && !idle()
        && !Thread.currentThread().isInterrupted()) {
      work();
    }
  }

  /** What waits, as a share of what may. */
  private double fullness() {
    double backlog = counts.backlogBytes.get();
    double overload = scheduler.overloaded() ? Math.min(2, backlog / SHORT_BACKLOG_BYTES) : 0;
    return Math.max(
        Math.max(backlog / mostBacklogBytes, overload),
        (double) inboxes.bytes() / SHORT_BACKLOG_BYTES);
  }

  @VisibleForTesting
  boolean idle() {
    return scheduler.suspended() || (scheduler.idle() && inboxes.isEmpty());
  }

  private boolean ready() {
    return scheduler.ready() || inboxes.ready();
  }

  /** Does a little of the waiting work, or waits a moment for some. */
  private void work() {
    if (!ready()) {
      inboxes.recheck();
    }
    long start = System.nanoTime();
    Input next = inboxes.poll();
    if (next == null) {
      scheduler.step(10);
      return;
    }
    while (next != null) {
      arrivals.take(next);
      next = System.nanoTime() - start < INBOX_TURN_NANOS ? inboxes.poll() : null;
    }
    scheduler.step(0);
  }

  private void postTurn() {
    if (!turnPosted && ready()) {
      turnPosted = post(this::turn);
    }
    if (!recheckPosted && !inboxes.isEmpty()) {
      recheckPosted = true;
      after(
          INBOX_RECHECK_MILLIS,
          () -> {
            recheckPosted = false;
            inboxes.recheck();
            postTurn();
          });
    }
  }

  private boolean post(Runnable mail) {
    try {
      mailbox.execute(MailOptions.deferrable(), mail::run, "solve");
      return true;
    } catch (RejectedExecutionException closing) {
      return false;
    }
  }

  private void after(long millis, Runnable action) {
    var clock = getProcessingTimeService();
    var unused =
        clock.registerTimer(clock.getCurrentProcessingTime() + millis, time -> action.run());
  }

  /**
   * Flink reads one record between two mails. So after some work, the turns pass for as long as
   * that took, unless the input runs dry first.
   */
  private void turn() {
    turnPosted = false;
    if (stopping || !ready()) {
      return;
    }
    long start = System.nanoTime();
    if (!inputSinceTurn || start - inputUntil >= 0) {
      work();
      inputUntil = 2 * System.nanoTime() - start;
    }
    inputSinceTurn = false;
    postTurn();
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {
    feeds.timerFired(timer.getKey(), timer.getTimestamp());
    postTurn();
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {
    throw new IllegalStateException("each feed keeps its own clock, and sets no event-time timer");
  }

  @Override
  public void endInput() {
    startSolving();
    while (!idle() && !Thread.currentThread().isInterrupted()) {
      work();
    }
    feeds.finish();
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long id, long time, CheckpointOptions options, CheckpointStreamFactory factory)
      throws Exception {
    // What is solved after the savepoint of a stop would be solved again on resuming.
    stopping = options.getCheckpointType() instanceof SavepointType type && type.isSynchronous();
    feeds.save();
    inboxes.save();

    postTurn();
    return super.snapshotState(id, time, options, factory);
  }

  @Override
  public void close() throws Exception {
    stopping = true;
    if (feeds != null) {
      feeds.close();
    }
    super.close();
  }

  private final class FlinkTask implements FeedTask {
    @Override
    public long now() {
      return getProcessingTimeService().getCurrentProcessingTime();
    }

    @Override
    public void moveTimer(String feed, long from, long to) {
      setCurrentKey(feed);
      if (from != Activity.NEVER) {
        timers.deleteProcessingTimeTimer(VoidNamespace.INSTANCE, from);
      }
      timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, to);
    }

    @Override
    public void emit(Estimate estimate) {
      output.collect(new StreamRecord<>(estimate));
    }

    @Override
    public void refuse(String feed, String reason) {
      arrivals.refuse(feed, reason);
    }

    @Override
    public void solverFailed() {
      getRuntimeContext().getLongCounter(FAILED_WINDOWS).add(1);
    }

    @Override
    public void wake() {
      post(FeedOperator.this::postTurn);
    }

    @Override
    public void settled(String feed) {
      arrivals.settled(feed);
      inboxes.recheck(feed);
    }

    @Override
    public boolean holdsInput(String feed) {
      return inboxes.has(feed);
    }

    @Override
    public void emit(Prediction prediction) {
      output.collect(PREDICTIONS, new StreamRecord<>(prediction));
    }

    @Override
    public int share(int total) {
      TaskInfo task = getRuntimeContext().getTaskInfo();
      int tasks = task.getNumberOfParallelSubtasks();
      return total / tasks + (task.getIndexOfThisSubtask() < total % tasks ? 1 : 0);
    }
  }
}
