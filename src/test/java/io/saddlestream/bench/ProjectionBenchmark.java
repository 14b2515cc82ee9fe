package io.saddlestream.bench;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** CT projection and back-projection, against ASTRA's and scikit-image's. */
final class ProjectionBenchmark implements Benchmark {
  private static final String WORK = "CT projection and back-projection, 256 × 256, 180 views";
  private static final String PEER = "scikit-image's radon and unfiltered iradon";
  private static final String ASTRA = "ASTRA's fastest CPU projector";
  private static final int SIZE = 256;
  private static final int VIEWS = 180;

  @Override
  public String name() {
    return "projection";
  }

  static LinearOperator scanner(Workers workers) {
    return scanner(new Geometry.Parallel(Double.NaN, 1), workers);
  }

  private static LinearOperator scanner(Geometry beam, Workers workers) {
    var instrument = new Instrument(Shape.matrix(SIZE, SIZE), null, beam, false);
    List<Part> views =
        IntStream.range(0, VIEWS)
            .mapToObj(view -> new Part(new Design.View(180.0 * view / VIEWS), SIZE))
            .toList();
    return new Operators(instrument, workers).join(views, new Part.Context(0, true));
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    double[] image = Inputs.picture(SIZE);
    Peer peer = new Peer(bench).with("image", image);
    double parallel = seconds(scanner(Workers.ONE), image);
    double fan =
        seconds(scanner(new Geometry.Fan(Double.NaN, 2, 2 * SIZE, 4 * SIZE), Workers.ONE), image);
    return List.of(
        row(
            WORK,
            parallel,
            ASTRA,
            peer.python("astra", "astra_products.py", SIZE, VIEWS, "parallel"),
            4),
        row("The same", parallel, PEER, peer.python("skimage", "radon.py", SIZE, VIEWS), 5),
        row(
            "In a fan beam",
            fan,
            ASTRA,
            peer.python("astra", "astra_products.py", SIZE, VIEWS, "fan"),
            4));
  }

  private static double seconds(LinearOperator x, double[] image) {
    var sinogram = new double[x.rows()];
    var smeared = new double[x.columns()];
    return Timing.seconds(() -> x.apply(image, sinogram))
        + Timing.seconds(() -> x.adjoint(sinogram, smeared));
  }

  private static Row row(
      String work, double ours, String peer, Optional<double[]> theirs, double target) {
    return theirs
        .map(each -> Row.faster(work, ours, peer, each[0] + each[1], target))
        .orElseGet(() -> Row.alone(work, ours, peer));
  }
}
