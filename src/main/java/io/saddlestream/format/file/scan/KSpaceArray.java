package io.saddlestream.format.file.scan;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Cfl;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** An array of complex numbers as k-space: a grid for each coil, or samples along a trajectory. */
final class KSpaceArray {
  private static final int COIL_AXIS = 3;
  private static final int MOST_COILS = 64;

  /** The usual line of a grid peaks far below the grid's centre, and no spoke does. */
  private static final double HIGH = 0.4;

  private static final double LOW = 0.2;

  /** Neighbouring samples correlate below this if the object lies about the corners. */
  private static final double OPPOSED = -0.1;

  private final Source source;

  /** Coils by rows by columns, or coils by spokes by samples. */
  private final NumericArray array;

  private final int coils;
  private final int height;
  private final int width;

  private KSpaceArray(NumericArray array, Source source) {
    this.array = array;
    this.source = source;
    coils = array.shape()[0];
    height = array.shape()[1];
    width = array.shape()[2];
  }

  /** BART's layout, whose conventions are known. */
  static DataFile readCfl(Source source) throws IOException {
    NumericArray saved = Cfl.read(source);
    int[] sides = saved.shape();
    int[] plane = NumericArray.squeezed(Arrays.copyOf(sides, COIL_AXIS));
    int samples = sides[0] * sides[1] * sides[2];
    boolean spokes = source.options().trajectory != null;
    if (plane.length > 2
        || (plane.length < 2 && !spokes)
        || samples * sides[COIL_AXIS] != saved.values().length) {
      throw source.error(
          "has the dimensions %s; save one %sslice, with the coils in dimension 3, as with bart slice"
              .formatted(Arrays.toString(sides), spokes ? "" : "Cartesian "));
    }
    int height = plane.length == 2 ? plane[0] : 1;
    var k =
        new KSpaceArray(
            saved.reshaped(height, samples / height, sides[COIL_AXIS]).withFirst(2), source);
    return spokes ? k.alongTrajectory() : k.onGrid(true);
  }

  /** Any other array, whose shortest axis of three is the coils. */
  static DataFile read(NumericArray saved, Source source) throws IOException {
    int[] sides = NumericArray.squeezed(saved.shape());
    int axis = sides.length == 3 && sides[2] < sides[0] ? 2 : 0;
    if (sides.length < 2 || sides.length > 3 || (sides.length == 3 && sides[axis] > MOST_COILS)) {
      throw source.error(
          "holds complex numbers of the shape %s; k-space is one slice, with up to %d coils as its first or last axis"
              .formatted(Arrays.toString(saved.shape()), MOST_COILS));
    }
    var k =
        new KSpaceArray(
            sides.length == 2
                ? saved.reshaped(1, sides[0], sides[1])
                : saved.reshaped(sides).withFirst(axis),
            source);
    return source.options().trajectory != null ? k.alongTrajectory() : k.onGrid(false);
  }

  /** A sample's pair for each coil. */
  private double[] sample(int row, int column) {
    var y = new double[2 * coils];
    for (int coil = 0; coil < coils; coil++) {
      int at = (coil * height + row) * width + column;
      y[2 * coil] = array.values()[at];
      y[2 * coil + 1] = array.imaginary()[at];
    }
    return y;
  }

  private static boolean wasTaken(double[] y) {
    return Arrays.stream(y).allMatch(Double::isFinite) && Vectors.nonZeros(y) > 0;
  }

  /**
   * @param centred whether the origins of k-space and of the image are known to be the middle
   */
  private DataFile onGrid(boolean centred) throws BadFileException {
    var ofRows = new double[height];
    var ofColumns = new double[width];
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        double[] y = sample(row, column);
        double size = wasTaken(y) ? Vectors.norm(y) : 0;
        ofRows[row] = Math.max(ofRows[row], size);
        ofColumns[column] = Math.max(ofColumns[column], size);
      }
    }
    double high = Math.max(usualPeak(ofRows), usualPeak(ofColumns));
    double low = Math.min(usualPeak(ofRows), usualPeak(ofColumns));
    if (high > HIGH && low < LOW) {
      throw source.error(
          "is not a Cartesian grid: each of its lines has the centre of k-space, as radial spokes and spirals do; give their --trajectory");
    }
    if (!centred && high > HIGH && source.options().kind != Layout.Kind.KSPACE) {
      throw source.error(
          "holds complex numbers that do not peak as k-space does; --as kspace reads them as such, and of an image save the magnitude");
    }
    boolean shifted = centred || !(peaksAtTheEnds(ofRows) && peaksAtTheEnds(ofColumns));
    boolean cornered = !centred && correlation(1, 0) < OPPOSED && correlation(0, 1) < OPPOSED;
    if (!centred) {
      source.note(
          "k-space from %s, with zero frequency in the %s and the image's origin in its %s"
              .formatted(
                  Words.count(coils, "coil"),
                  shifted ? "middle" : "corner",
                  cornered ? "corner" : "middle"));
    }
    var samples = new ArrayList<CoilSamples.Sample>();
    for (int row = -(height / 2); row < height - height / 2; row++) {
      for (int column = -(width / 2); column < width - width / 2; column++) {
        double[] y =
            shifted
                ? sample(row + height / 2, column + width / 2)
                : sample(Math.floorMod(row, height), Math.floorMod(column, width));
        if (wasTaken(y)) {
          samples.add(
              new CoilSamples.Sample(
                  row,
                  column,
                  cornered ? turned(y, cycles(row, height) + cycles(column, width)) : y));
        }
      }
    }
    return CoilSamples.messages(samples, Shape.matrix(height, width), List.of(), source);
  }

  private static double usualPeak(double[] peaks) {
    return Medians.of(Arrays.stream(peaks).filter(peak -> peak > 0).toArray())
        / Vectors.maxAbs(peaks);
  }

  private static boolean peaksAtTheEnds(double[] peaks) {
    return Vectors.maxAbs(
            Arrays.copyOfRange(peaks, peaks.length / 4, peaks.length - peaks.length / 4))
        < Vectors.maxAbs(peaks);
  }

  private double correlation(int down, int right) {
    double products = 0;
    double squares = 0;
    for (int row = 0; row < height; row++) {
      for (int column = 0; column < width; column++) {
        double[] y = sample(row, column);
        double[] next = sample((row + down) % height, (column + right) % width);
        if (wasTaken(y) && wasTaken(next)) {
          products += Vectors.dot(y, next);
          squares += Vectors.dot(y, y);
        }
      }
    }
    return products / squares;
  }

  private static double cycles(int frequency, int length) {
    int origin = length / 2;
    return (double) frequency * origin / length;
  }

  private static double[] turned(double[] y, double cycles) {
    double cos = StrictMath.cos(2 * Math.PI * cycles);
    double sin = StrictMath.sin(2 * Math.PI * cycles);
    var turned = new double[y.length];
    Arrays.setAll(
        turned, i -> i % 2 == 0 ? y[i] * cos - y[i + 1] * sin : y[i] * cos + y[i - 1] * sin);
    return turned;
  }

  /** One message for each spoke or arm, which runs along the longer axis. */
  private DataFile alongTrajectory() throws IOException {
    Design.Trajectory all =
        TrajectoryFile.read(
            source.companion(Objects.requireNonNull(source.options().trajectory)), height, width);
    boolean byRow = width >= height;
    var messages = new ArrayList<Entry>();
    for (int line = 0; line < Math.min(height, width); line++) {
      int spoke = line;
      int[] places =
          IntStream.range(0, Math.max(height, width))
              .map(i -> byRow ? spoke * width + i : i * width + spoke)
              .filter(at -> wasTaken(sample(at / width, at % width)))
              .toArray();
      var design =
          new Design.Trajectory(
              Arrays.stream(places).mapToDouble(at -> all.rows()[at]).toArray(),
              Arrays.stream(places).mapToDouble(at -> all.columns()[at]).toArray());
      if (places.length > 0) {
        messages.add(
            source.measurement(
                line + 1L,
                line,
                design,
                Arrays.stream(places)
                    .mapToObj(at -> sample(at / width, at % width))
                    .flatMapToDouble(Arrays::stream)
                    .toArray()));
      }
    }
    int side =
        2 * (int) Math.round(Math.max(Vectors.maxAbs(all.rows()), Vectors.maxAbs(all.columns())));
    return Loaded.of(Layout.of(Layout.Kind.KSPACE, Shape.matrix(side, side)), List.of(), messages);
  }
}
