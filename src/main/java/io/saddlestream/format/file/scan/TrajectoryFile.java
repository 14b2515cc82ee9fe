package io.saddlestream.format.file.scan;

import io.saddlestream.format.file.container.Cfl;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * Where the samples of k-space lie: two or three coordinates for each, as the first or last axis.
 */
final class TrajectoryFile {
  /** In cycles across the image; a trajectory within the least is in some other unit. */
  private static final double LEAST_REACH = 4;

  private static final double MOST_REACH = 1 << 14;

  private TrajectoryFile() {}

  /** For samples of this height and width, row by row. */
  static Design.Trajectory read(Source source, int height, int width) throws IOException {
    NumericArray saved = array(source);
    int[] sides = NumericArray.squeezed(saved.shape());
    int samples = height * width;
    int coordinates = saved.values().length / samples;
    int axis = sides.length > 0 && sides[0] == coordinates ? 0 : sides.length - 1;
    if (coordinates < 2
        || coordinates > 3
        || saved.values().length % samples != 0
        || sides[axis] != coordinates
        || (sides.length == 3 && height > 1 && sides[axis == 0 ? 1 : 0] != height)) {
      throw source.error(
          "has the shape %s, and a trajectory needs 2 or 3 coordinates for each of %d x %d samples"
              .formatted(Arrays.toString(sides), height, width));
    }
    double[] values = saved.reshaped(sides).withFirst(axis).values();
    double reach = Vectors.maxAbs(values);
    if (Arrays.stream(values, 2 * samples, values.length).anyMatch(depth -> depth != 0)) {
      throw source.error(
          "leaves the plane of its first two coordinates; solve one slice at a time");
    }
    if (!(reach >= LEAST_REACH && reach <= MOST_REACH)
        || Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw source.error(
          "reaches the frequency %s; give it in cycles across the image, from -64 to 64 for 128 pixels"
              .formatted((float) reach));
    }
    return new Design.Trajectory(
        Arrays.copyOf(values, samples), Arrays.copyOfRange(values, samples, 2 * samples));
  }

  private static NumericArray array(Source source) throws IOException {
    if (Cfl.isNamed(source.name())) {
      return Cfl.read(source);
    }
    Input input = Input.open(source);
    try (InputStream bytes = input.bytes()) {
      if (input.container() != Input.Container.NPY) {
        throw source.error("is no trajectory; save one as .cfl or .npy");
      }
      return Npy.read(bytes, source);
    }
  }
}
