package io.saddlestream.bench;

import io.saddlestream.feed.Body;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/** {@code solve} of one CT slice in 1 GiB, against filtered back-projection alone. */
final class SliceBenchmark implements Benchmark {
  @Override
  public String name() {
    return "slice";
  }

  @Override
  public List<Row> run(Bench bench) throws Exception {
    var rows = new ArrayList<Row>();
    for (int[] size : new int[][] {{1024, 900}, {1024, 90}, {2048, 1800}}) {
      double ours = seconds(bench, size[0], size[1]);
      String work = Row.format("solve of %,d bins by %,d views", size[0], size[1]);
      rows.add(
          row(
              work,
              ours,
              "ASTRA's FBP",
              new Peer(bench).python("astra", "astra_fbp.py", size[0], size[1]),
              size[1] == 900 ? 1 : Double.NaN));
      if (size[1] == 900) {
        rows.add(
            row(
                "The same",
                ours,
                "scikit-image's iradon",
                new Peer(bench).python("skimage", "iradon.py", size[0], size[1]),
                1));
      }
    }
    return rows;
  }

  private static Row row(
      String work, double ours, String peer, Optional<double[]> theirs, double target) {
    return theirs
        .map(each -> Row.faster(work, ours, peer, each[0], target))
        .orElseGet(() -> Row.alone(work, ours, peer));
  }

  private static double seconds(Bench bench, int bins, int views)
      throws IOException, InterruptedException {
    var body = new Body(bins, 0, 1);
    var beam = new Geometry.Parallel((bins - 1) / 2.0, 1);
    var random = new Random(1);
    double[] sinogram =
        IntStream.range(0, views)
            .mapToObj(view -> body.view(0, 180.0 * view / views, beam, bins))
            .flatMapToDouble(Arrays::stream)
            .map(y -> y + 0.006 * bins * random.nextGaussian())
            .toArray();
    try (var out =
        new BufferedOutputStream(Files.newOutputStream(bench.dir().resolve("sinogram.npy")))) {
      Npy.write(out, Shape.matrix(views, bins), sinogram);
    }
    return Command.seconds(
        bench,
        "-Xmx1g",
        "solve",
        "sinogram.npy",
        "--angles",
        "0:180",
        "--out",
        "slice.tif",
        "--plot",
        "none");
  }
}
