package io.saddlestream.bench;

import io.saddlestream.linalg.RowKernel;
import io.saddlestream.linalg.Workers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One dense l1 iteration, against NumPy and against the speed at which memory can be read. */
final class DenseBenchmark implements Benchmark {
  /** Far more than any cache holds. */
  private static final int BEYOND_CACHE = 1 << 29;

  @Override
  public String name() {
    return "dense";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var rows = new ArrayList<Row>();
    compare(bench, DenseProblem.of(200, 500), rows);
    DenseProblem large = DenseProblem.of(2000, 4000);
    double seconds = compare(bench, large, rows);
    int bytes = Float.BYTES * large.x().length;
    rows.add(bandwidth(bytes / seconds, "one thread's memory bandwidth", BEYOND_CACHE, 0.8));
    rows.add(bandwidth(bytes / seconds, "a bare read of as many bytes", bytes, Double.NaN));
    return rows;
  }

  /** Adds the comparisons, and returns the seconds in single precision, which is the default. */
  private static double compare(Bench bench, DenseProblem problem, List<Row> rows)
      throws Exception {
    double single = Timing.seconds(problem.iteration(RowKernel::floats, Workers.ONE)::step);
    double twice = Timing.seconds(problem.iteration(RowKernel::doubles, Workers.ONE)::step);
    Optional<double[]> numpy =
        new Peer(bench)
            .with("x", problem.x())
            .with("y", problem.y())
            .python("numpy", "iteration.py");
    String work = "One iteration, " + problem.rows() + " × " + problem.columns();
    if (numpy.isEmpty()) {
      rows.add(Row.alone(work, single, "NumPy"));
    } else {
      rows.add(
          Row.faster(
              work + ", in single precision",
              single,
              "NumPy with OpenBLAS, likewise",
              numpy.get()[1],
              1));
      rows.add(Row.faster("Both in double precision", twice, "the same", numpy.get()[0], 1));
    }
    return single;
  }

  private static Row bandwidth(double ours, String against, int bytes, double target) {
    var first = new byte[bytes / 2];
    var second = new byte[bytes / 2];
    Arrays.fill(first, (byte) 1);
    Arrays.fill(second, (byte) 1);
    // The JVM compares arrays with its widest loads and does nothing else with them.
    var found = new int[1];
    double peak = bytes / Timing.seconds(() -> found[0] += Arrays.mismatch(first, second));
    return Row.ratio(
        "Its reading of X",
        Row.format("%.1f GB/s", ours / 1e9),
        against,
        Row.format("%.1f GB/s", peak / 1e9),
        ours / peak,
        target);
  }
}
