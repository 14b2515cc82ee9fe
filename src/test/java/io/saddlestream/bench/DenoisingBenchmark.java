package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.window.Estimator;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** TV denoising that is told only the noise level, against a filter handed its best weight. */
final class DenoisingBenchmark implements Benchmark {
  private static final String WORK = "TV denoising, 512 × 512";
  private static final String PEER = "scikit-image's Chambolle filter, best weight";
  private static final int SIZE = 512;
  private static final double STDDEV = 0.1;

  @Override
  public String name() {
    return "denoising";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    double[] truth =
        bench.image().isPresent()
            ? Inputs.read(bench.image().get()).get(0).y()
            : Inputs.picture(SIZE);
    if (truth.length != SIZE * SIZE) {
      throw new IOException("--image needs 512 × 512 pixels");
    }
    double[] noisy = Inputs.noisy(truth, STDDEV);
    Horizon frame = Horizon.of(List.of(new Measurement("", 0, new Design.Frame(), noisy, STDDEV)));
    Model model = Model.builder(Shape.matrix(SIZE, SIZE), Bias.of("tv")).build();
    double seconds = Timing.seconds(() -> new Estimator(model, null).solve(frame));
    double[] error = new Estimator(model, null).solve(frame).w();
    Vectors.addScaled(error, -1, truth);
    double psnr = -10 * Math.log10(Vectors.dot(error, error) / error.length);

    Optional<double[]> filter =
        new Peer(bench)
            .with("truth", truth)
            .with("noisy", noisy)
            .python("skimage", "chambolle.py", SIZE, STDDEV);
    if (filter.isEmpty()) {
      return List.of(Row.alone(WORK, seconds, PEER));
    }
    double lead = psnr - filter.get()[1];
    return List.of(
        Row.faster(WORK, seconds, PEER, filter.get()[0], 2),
        new Row(
            "Its PSNR",
            Row.format("%.2f dB", psnr),
            "the same",
            Row.format("%.2f dB", filter.get()[1]),
            Row.format("%+.2f dB", lead),
            lead >= -0.3 ? "-0.3 dB, met" : "-0.3 dB, MISSED"));
  }
}
