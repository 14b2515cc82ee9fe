package io.saddlestream.cli;

import io.saddlestream.feed.Health;
import io.saddlestream.plot.PathPlot;
import io.saddlestream.solver.PathWatcher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Follows one solve, for its progress line, its summary and its plot. */
final class PathRecorder implements PathWatcher {
  private final PathPlot plot = new PathPlot();
  private final Map<Integer, Double> heldOut = new HashMap<>();
  private final Consumer<Supplier<double[]>> preview;
  private volatile long expected;
  private volatile int iteration;
  private volatile double residual = Double.NaN;

  PathRecorder() {
    this(w -> {});
  }

  PathRecorder(Consumer<Supplier<double[]>> preview) {
    this.preview = preview;
  }

  @Override
  public void expect(long iterations) {
    expected = iterations;
  }

  @Override
  public void offer(Supplier<double[]> w) {
    preview.accept(w);
  }

  @Override
  public void at(int k, double residualAtK, double heldOutRmse) {
    plot.at(k, residualAtK, heldOutRmse);
    if (!Double.isNaN(heldOutRmse)) {
      heldOut.put(k, heldOutRmse);
    }
    iteration = k;
    residual = residualAtK;
  }

  /** For another thread. Validation reports nothing until it has chosen its path. */
  Progress.Stage stage() {
    return Double.isNaN(residual)
        ? new Progress.Stage("looking for the best stop", Double.NaN)
        : new Progress.Stage(
            "solving",
            "iteration " + iteration + ", residual " + Summary.brief(residual),
            expected == 0 ? Double.NaN : Math.min(1, (double) iteration / expected));
  }

  double heldOutRmse(int k) {
    return heldOut.getOrDefault(k, Double.NaN);
  }

  void plot(Path file, Health health) throws IOException {
    double delta = health.deltaReported() ? health.delta() : Double.NaN;
    plot.write(file, health.iterations(), health.stopReason().label(), delta);
  }
}
