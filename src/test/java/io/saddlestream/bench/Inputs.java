package io.saddlestream.bench;

import io.saddlestream.feed.Measurement;
import io.saddlestream.format.Limits;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.wire.WireFormat;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/** Problems for the benchmarks: from the user's files, or generated to resemble such files. */
final class Inputs {
  private Inputs() {}

  static List<Measurement> read(Path path) throws IOException {
    var files =
        new DataFiles(
            new ReadOptions(),
            Limits.DEFAULT,
            WireFormat.JSON,
            false,
            feed -> Optional.empty(),
            note -> {});
    var measurements = new ArrayList<Measurement>();
    try (DataFile file = files.open(path.toString())) {
      for (Entry entry = file.next(); entry != null; entry = file.next()) {
        if (!(entry instanceof Entry.Parsed parsed
            && parsed.message() instanceof Measurement each)) {
          throw new IOException(path + " holds something other than measurements");
        }
        measurements.add(each);
      }
    }
    return measurements;
  }

  /** Short labelled texts: words by Zipf's law, rows of unit length, and a noisy linear label. */
  static List<Measurement> text(int rows, int words) {
    var random = new Random(1);
    var weights = new double[words];
    Arrays.setAll(
        weights, j -> random.nextDouble() < 100 / (j + 200.0) ? random.nextGaussian() : 0);
    var texts = new ArrayList<Measurement>();
    for (int i = 0; i < rows; i++) {
      int[] indices =
          random
              .doubles(15)
              .mapToInt(u -> (int) Math.pow(words, u) - 1)
              .sorted()
              .distinct()
              .toArray();
      double[] values = Arrays.stream(indices).mapToDouble(j -> Math.log(2.0 + j)).toArray();
      Vectors.scale(values, 1 / Vectors.norm(values));
      double score = 0.1 * random.nextGaussian();
      for (int k = 0; k < indices.length; k++) {
        score += values[k] * weights[indices[k]];
      }
      var row = new Design.Sparse(new int[] {0, indices.length}, indices, values);
      texts.add(new Measurement("", i, row, new double[] {Math.copySign(1, score)}, Double.NaN));
    }
    return texts;
  }

  /** Overlapping shaded discs of all sizes, which have the statistics of a photograph. */
  static double[] picture(int size) {
    var random = new Random(1);
    var pixels = new double[size * size];
    Arrays.fill(pixels, 0.5);
    for (int disc = 0; disc < 1500; disc++) {
      double radius = size / 4.0 / Math.sqrt(1 + disc);
      double x = size * random.nextDouble();
      double y = size * random.nextDouble();
      double grey = 0.15 + 0.7 * random.nextDouble();
      for (int row = (int) Math.max(0, y - radius); row < Math.min(size, y + radius); row++) {
        for (int column = (int) Math.max(0, x - radius);
            column < Math.min(size, x + radius);
            column++) {
          if (Math.hypot(column - x, row - y) < radius) {
            pixels[row * size + column] = grey + 0.15 * (column - x) / radius;
          }
        }
      }
    }
    return pixels;
  }

  static double[] noisy(double[] values, double stddev) {
    var random = new Random(2);
    return Arrays.stream(values).map(value -> value + stddev * random.nextGaussian()).toArray();
  }
}
