package io.saddlestream.operator.mri;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.Arrays;

/**
 * How densely a trajectory covers k-space. Every spoke passes the centre, so without a weight the
 * iteration would fit the contrast long before the detail.
 */
public final class Density {
  /** Samples are counted in cells, of which so many span one frequency. */
  private static final int CELLS = 3;

  private Density() {}

  /**
   * For each sample, those within one frequency of it, the nearer counting more; 1 if it is alone.
   */
  public static double[] of(Shape shape, Design.Trajectory at) {
    int height = CELLS * shape.height();
    int width = CELLS * shape.width();
    var counts = new int[height][width];
    int[] rows = cells(at.rows(), height);
    int[] columns = cells(at.columns(), width);
    for (int i = 0; i < rows.length; i++) {
      counts[rows[i]][columns[i]]++;
    }
    var density = new double[rows.length];
    for (int i = 0; i < rows.length; i++) {
      for (int down = 1 - CELLS; down < CELLS; down++) {
        int[] line = counts[Math.floorMod(rows[i] + down, height)];
        for (int right = 1 - CELLS; right < CELLS; right++) {
          density[i] +=
              (1 - Math.abs(down) / (double) CELLS)
                  * (1 - Math.abs(right) / (double) CELLS)
                  * line[Math.floorMod(columns[i] + right, width)];
        }
      }
    }
    return density;
  }

  private static int[] cells(double[] frequencies, int length) {
    return Arrays.stream(frequencies)
        .mapToInt(f -> Math.floorMod(Math.round(CELLS * f), length))
        .toArray();
  }
}
