package io.saddlestream.job;

import io.saddlestream.config.ConfigException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.IllegalConfigurationException;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.client.JobExecutionException;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.util.ExceptionUtils;

/** A Flink cluster in this JVM, with one job. */
public final class LocalCluster implements AutoCloseable {
  private static final long PATIENCE_SECONDS = 30;

  private final MiniCluster cluster;
  private final JobID job;
  private final CompletableFuture<JobResult> result;

  private LocalCluster(MiniCluster cluster, JobGraph graph) throws Exception {
    this.cluster = cluster;
    job = graph.getJobID();
    cluster.start();
    cluster.submitJob(graph).get();
    result = cluster.requestJobResult(job);
  }

  /** Starts the cluster and submits the graph that {@code builder} adds to an environment. */
  public static LocalCluster start(
      Configuration options, Consumer<StreamExecutionEnvironment> builder) throws IOException {
    JobGraph graph;
    MiniCluster cluster;
    try {
      var env = new StreamExecutionEnvironment(options);
      builder.accept(env);
      StreamGraph stream = env.getStreamGraph();
      stream.setJobName(FlinkOptions.JOB_NAME);
      graph = stream.getJobGraph();
      cluster =
          new MiniCluster(
              new MiniClusterConfiguration.Builder()
                  .setConfiguration(options)
                  .setNumSlotsPerTaskManager(options.get(CoreOptions.DEFAULT_PARALLELISM))
                  .build());
    } catch (IllegalArgumentException | IllegalConfigurationException refused) {
      throw new ConfigException("flink: " + refused.getMessage());
    }
    try {
      return new LocalCluster(cluster, graph);
    } catch (Exception e) {
      close(cluster);
      throw new IOException("Flink did not start: " + describe(e), e);
    }
  }

  public JobID job() {
    return job;
  }

  public boolean ended() {
    return result.isDone();
  }

  /** Waits for the job's end, and throws if that was a failure. */
  public void await() throws IOException {
    var failure = result.join().getSerializedThrowable();
    if (failure.isPresent()) {
      throw new IOException("the job failed: " + describe(failure.get()), failure.get());
    }
  }

  /** What the tasks of a job that has ended have added to this accumulator. */
  long count(String accumulator) throws IOException {
    try {
      return Objects.requireNonNullElse(
          result
              .join()
              .toJobExecutionResult(getClass().getClassLoader())
              .getAccumulatorResult(accumulator),
          0L);
    } catch (JobExecutionException | ClassNotFoundException e) {
      throw new IOException(describe(e), e);
    }
  }

  /**
   * Whether all tasks have restored their state and run, without which no savepoint can be taken.
   */
  private boolean running() throws IOException {
    for (AccessExecutionVertex task : status().getAllExecutionVertices()) {
      if (task.getExecutionState() != ExecutionState.RUNNING) {
        return false;
      }
    }
    return status().getState() == JobStatus.RUNNING;
  }

  /** The job's tasks, failures and checkpoints, as they are now. */
  public AccessExecutionGraph status() throws IOException {
    return get(cluster.getExecutionGraph(job));
  }

  /** Stops the job with all its output committed, and returns the path of its savepoint. */
  public String stop(Path directory, SavepointFormatType format) throws IOException {
    for (long tries = 10 * PATIENCE_SECONDS; tries > 0 && !ended() && !running(); tries--) {
      LockSupport.parkNanos(100_000_000);
    }
    return get(cluster.stopWithSavepoint(job, "file:" + directory, false, format));
  }

  @Override
  public void close() {
    close(cluster);
  }

  /** The innermost cause, on one line. */
  public static String describe(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String text = cause.getMessage() == null ? cause.toString() : cause.getMessage();
    return text.lines().findFirst().orElse(text);
  }

  private static void close(MiniCluster cluster) {
    try {
      get(cluster.closeAsync());
    } catch (IOException stuck) {
      // Only a task that ignores its cancellation is left, and the state does not depend on it.
    }
  }

  private static <T> T get(CompletableFuture<T> answer) throws IOException {
    try {
      return answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
    } catch (ExecutionException e) {
      throw new IOException(describe(e), ExceptionUtils.stripExecutionException(e));
    } catch (TimeoutException e) {
      throw new IOException("Flink did not answer in " + PATIENCE_SECONDS + " s", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    }
  }
}
