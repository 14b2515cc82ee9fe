package io.saddlestream.bench;

import io.saddlestream.linalg.RowKernel;
import io.saddlestream.linalg.Workers;
import io.saddlestream.solver.ChambollePock;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Under JMH: a whole iteration against EJML's two products alone, both in double precision. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.SECONDS)
@Fork(1)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 3, time = 1)
public class KernelBenchmark implements Benchmark {
  private final DenseProblem problem = DenseProblem.of(200, 500);
  private final ChambollePock iteration = problem.iteration(RowKernel::doubles, Workers.ONE);
  private final DMatrixRMaj x = DMatrixRMaj.wrap(200, 500, problem.x());
  private final DMatrixRMaj theta = DMatrixRMaj.wrap(200, 1, problem.y());
  private final DMatrixRMaj xtTheta = new DMatrixRMaj(500, 1);
  private final DMatrixRMaj fitted = new DMatrixRMaj(200, 1);

  @org.openjdk.jmh.annotations.Benchmark
  public double fused() {
    iteration.step();
    return iteration.residual();
  }

  @org.openjdk.jmh.annotations.Benchmark
  public DMatrixRMaj ejml() {
    CommonOps_DDRM.multTransA(x, theta, xtTheta);
    return CommonOps_DDRM.mult(x, xtTheta, fitted);
  }

  @Override
  public String name() {
    return "kernel";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    String prefix = KernelBenchmark.class.getName() + ".";
    var options =
        new OptionsBuilder()
            .include(prefix)
            .addProfiler(GCProfiler.class)
            .shouldFailOnError(true)
            .verbosity(VerboseMode.SILENT);
    var results = new HashMap<String, RunResult>();
    new Runner(options.build())
        .run()
        .forEach(result -> results.put(result.getParams().getBenchmark(), result));
    RunResult fused = results.get(prefix + "fused");
    double ejml = results.get(prefix + "ejml").getPrimaryResult().getScore();
    double bytes = fused.getSecondaryResults().get("gc.alloc.rate.norm").getScore();
    return List.of(
        Row.faster(
            "One iteration, 200 × 500, under JMH, in double precision",
            fused.getPrimaryResult().getScore(),
            "EJML's two products",
            ejml,
            3),
        Row.figure("Its allocation", Row.format("%.0f bytes", bytes)));
  }
}
