package io.saddlestream.cli;

import io.saddlestream.api.Solver;
import io.saddlestream.config.ConfigException;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.rows.RefusedWindowException;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.EstimateFiles;
import io.saddlestream.format.file.HeapLimit;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/**
 * One model on the contents of one file.
 *
 * @param delta the noise in all readings, if the user gave it; or NaN
 */
record FileSolve(String file, Model model, Contents contents, double delta, RejectLog rejects) {
  // No engine holds fewer than so many at once.
  private static final int VECTORS_OF_UNKNOWNS = 10;
  private static final int VECTORS_OF_READINGS = 2;

  /** The solution, with the error on the readings that its validation held out, if it validated. */
  Solution solve(List<Contents.Located> rows, PathRecorder path) throws IOException {
    HeapLimit.check(
        file,
        Double.BYTES
            * ((double) VECTORS_OF_UNKNOWNS * model.shape().size()
                + VECTORS_OF_READINGS
                    * rows.stream().mapToDouble(row -> row.measurement().y().length).sum()));
    Solver solver = solver(rows);
    try (var unused = Progress.show(path::stage)) {
      Solution solution = solver.solve(path);
      Health health = solution.health();
      return solution.with(
          health.after(path.heldOutRmse(health.iterations()), health.solveSeconds()));
    } catch (RefusedWindowException e) {
      throw new BadFileException(file + ": " + e.getMessage());
    }
  }

  private Solver solver(List<Contents.Located> rows) throws BadFileException {
    if (model.instrument().rolling()) {
      throw new ConfigException("a rolling feed is for replay; solve takes the whole matrix");
    }
    Solver solver = Solver.of(model);
    boolean anyReading = false;
    for (Contents.Located row : rows) {
      try {
        solver.add(row.measurement());
        boolean calibrates =
            row.measurement().design() instanceof Design.Counts counts
                && counts.exposure() != Design.Counts.Exposure.COUNTS;
        anyReading |= !calibrates && !Vectors.isUnknown(row.measurement().y());
      } catch (IllegalArgumentException e) {
        rejects.accept(row.position(), String.valueOf(e.getMessage()));
      }
    }
    if (!anyReading) {
      throw new BadFileException(file + ": has no reading that fits the model");
    }
    double level = Double.isNaN(delta) ? contents.delta() : delta;
    return Double.isNaN(level) ? solver : solver.delta(level);
  }

  Preview preview(Path png) {
    return new Preview(
        w ->
            WholeFile.write(
                png, out -> EstimateFiles.png(out, model.shape(), w, contents.layout())));
  }

  Estimate estimate(Solution solution) {
    List<Measurement> rows = contents.measurements();
    long time = Math.max(0, rows.stream().mapToLong(Measurement::time).max().orElse(0));
    return new Estimate(
        rows.get(0).feed(),
        1,
        time,
        model.shape(),
        solution,
        OptionalLong.empty(),
        0,
        0,
        false,
        annotation(),
        0);
  }

  private Annotation annotation() {
    Layout layout = contents.layout();
    return model.shape().equals(layout.shape()) && contents.findings().named()
        ? new Annotation(layout.rowNames(), "", new double[0], Double.NaN)
        : Annotation.NONE;
  }
}
