package io.saddlestream.feed.engine.gram;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.feed.rows.WeightedReadings;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.ExplicitRows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;

/**
 * Explicit rows written out, each with its reading as the last entry.
 *
 * @param precisions the inverse squared noise, in units of the typical one; 0 for a row that is not
 *     used
 * @param variance the typical squared noise that was reported; NaN if none was
 */
record TableRows(double[][] rows, double[] precisions, double variance) {
  /** No row weighs more than this many typical ones. */
  private static final double HEAVIEST = 100;

  /**
   * @param typical the squared noise that weighs 1; NaN leaves it to these rows
   */
  static TableRows of(
      List<Horizon.Segment> segments, WeightedReadings readings, int columns, double typical) {
    var all = new ArrayList<TableRows>(1);
    inBlocks(
        segments, readings, columns, typical, Integer.MAX_VALUE, (block, first) -> all.add(block));
    return all.get(0);
  }

  /**
   * Hands on at most so many rows at a time, with the position of the first, so that no long table
   * is copied whole.
   */
  static void inBlocks(
      List<Horizon.Segment> segments,
      WeightedReadings readings,
      int columns,
      double typical,
      int size,
      ObjIntConsumer<TableRows> next) {
    double[] weights = readings.weights();
    double heaviest = Math.pow(readings.weightedDelta(), 2) / readings.count();
    double own = heaviest * readings.count() / Vectors.dot(weights, weights);
    double factor = heaviest > 0 ? (typical > 0 ? typical : own) / heaviest : 1;
    int segment = 0;
    int inSegment = 0;
    int first = 0;
    do {
      var rows = new double[Math.min(size, weights.length - first)][columns + 1];
      var precisions = new double[rows.length];
      for (int i = 0; i < rows.length; i++, inSegment++) {
        while (inSegment == segments.get(segment).measurement().y().length) {
          segment++;
          inSegment = 0;
        }
        ExplicitRows.read(
            segments.get(segment).measurement().design(), inSegment, rows[i], columns);
        rows[i][columns] = readings.y()[first + i];
        precisions[i] = Math.min(HEAVIEST, factor * weights[first + i] * weights[first + i]);
      }
      next.accept(new TableRows(rows, precisions, own), first);
      first += rows.length;
    } while (first < weights.length);
  }

  TableRows without(IntPredicate left) {
    double[] kept = precisions.clone();
    for (int i = 0; i < kept.length; i++) {
      kept[i] = left.test(i) ? 0 : kept[i];
    }
    return new TableRows(rows, kept, variance);
  }

  int count() {
    return Vectors.nonZeros(precisions);
  }

  /** The rows less an origin. The entry before the reading is 1, for an estimate's constant. */
  double[][] from(double[] origin) {
    int y = origin.length - 1;
    var moved = new double[rows.length][];
    for (int i = 0; i < rows.length; i++) {
      moved[i] = Arrays.copyOf(rows[i], y + 2);
      for (int j = 0; j < y; j++) {
        moved[i][j] -= origin[j];
      }
      moved[i][y] = 1;
      moved[i][y + 1] = rows[i][y] - origin[y];
    }
    return moved;
  }

  /** An estimate's errors on rows that are measured {@link #from} its origin. */
  static double[] errors(double[][] moved, double[] estimate) {
    var errors = new double[moved.length];
    for (int i = 0; i < moved.length; i++) {
      errors[i] = moved[i][estimate.length] - Vectors.dot(estimate, moved[i]);
    }
    return errors;
  }
}
