package io.saddlestream.cli;

import io.saddlestream.api.Solver;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.feed.stream.Volume;
import io.saddlestream.format.Position;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.container.TiffStack;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.BiConsumer;
import java.util.function.ObjIntConsumer;

/** Solves a volume's slices side by side, one to a thread, and writes them as they are done. */
final class VolumeSolve {

  private final Model model;
  private final Contents contents;
  private final int count;
  private final double delta;

  /**
   * @param delta of the whole volume, or NaN
   */
  VolumeSolve(Model model, Contents contents, double delta) {
    this.model = model;
    this.contents = contents;
    this.delta = delta;
    count = model.instrument().slices();
  }

  /** Returns the health of all slices together. */
  Health run(List<Path> targets, RejectLog rejects, ObjIntConsumer<Solution> sliceDone)
      throws IOException {
    var healths = new ArrayList<Health>();
    Path first = targets.get(0);
    WholeFile.make(first, draft -> solveInto(draft, healths, rejects, sliceDone));
    for (Path other : targets.subList(1, targets.size())) {
      WholeFile.write(other, out -> Files.copy(first, out));
    }
    return Volume.health(healths);
  }

  private void solveInto(
      Path file, List<Health> healths, RejectLog rejects, ObjIntConsumer<Solution> sliceDone)
      throws IOException {
    ExecutorService threads = Executors.newFixedThreadPool(model.threads());
    // What the first slice refuses is reported once, and ends the run before any file is touched.
    var unused = solver(0, rejects);
    try (var stack = new TiffStack(file, model.shape(), count, model.instrument().pixelSize())) {
      var running = new ArrayDeque<Future<Solution>>();
      for (int started = 0; healths.size() < count; ) {
        for (; started < count && running.size() < 2 * model.threads(); started++) {
          int slice = started;
          running.add(threads.submit(() -> solver(slice, (position, reason) -> {}).solve()));
        }
        Solution solution = running.remove().get();
        stack.add(solution.w());
        sliceDone.accept(solution, healths.size());
        healths.add(solution.health());
      }
    } catch (ExecutionException e) {

      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw new IOException(
          "slice " + healths.size() + ": " + Objects.requireNonNull(e.getCause()).getMessage(), e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted at slice " + healths.size(), e);
    } finally {
      threads.shutdownNow();
    }
  }

  private Solver solver(int index, BiConsumer<Position.Line, String> rejects)
      throws BadFileException {
    Solver solver = Solver.of(model.withThreads(Math.max(1, model.threads() / count)));
    boolean anyView = false;
    for (Contents.Located row : contents.rows()) {
      try {
        var view =
            (Measurement) new Slice(row.measurement().feed(), index, count).of(row.measurement());
        solver.add(view);
        anyView |=
            !(view.design() instanceof Design.Counts counts)
                || counts.exposure() == Design.Counts.Exposure.COUNTS;
      } catch (IllegalArgumentException e) {
        rejects.accept(row.position(), String.valueOf(e.getMessage()));
      }
    }
    if (!anyView) {
      throw new BadFileException(
          contents.rows().get(0).position().file() + ": has no view that fits the model");
    }
    return Double.isNaN(delta) ? solver : solver.delta(delta / Math.sqrt(count));
  }
}
