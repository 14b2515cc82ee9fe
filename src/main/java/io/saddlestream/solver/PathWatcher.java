package io.saddlestream.solver;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * A listener that also wants to know how long a path will be, and to see its estimates on the way.
 */
public interface PathWatcher extends PathListener {
  /** The path that begins now ends after so many iterations; 0 if that is not known. */
  void expect(long iterations);

  /** The estimate so far, which may be asked for only during this call. */
  void offer(Supplier<double[]> w);

  /** The listener itself if it watches, and else one that wants only what it wants. */
  static PathWatcher of(PathListener listener) {
    return listener instanceof PathWatcher watcher
        ? watcher
        : of(listener, UnaryOperator.identity());
  }

  /** Likewise, for a path in other unknowns than the listener's. */
  static PathWatcher of(PathListener listener, UnaryOperator<double[]> toEstimate) {
    return new PathWatcher() {
      @Override
      public void at(int iteration, double residual, double heldOutRmse) {
        listener.at(iteration, residual, heldOutRmse);
      }

      @Override
      public void expect(long iterations) {
        if (listener instanceof PathWatcher watcher) {
          watcher.expect(iterations);
        }
      }

      @Override
      public void offer(Supplier<double[]> u) {
        if (listener instanceof PathWatcher watcher) {
          watcher.offer(() -> toEstimate.apply(u.get()));
        }
      }
    };
  }
}
