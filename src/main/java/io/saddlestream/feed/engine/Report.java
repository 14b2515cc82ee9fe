package io.saddlestream.feed.engine;

import io.saddlestream.feed.screen.RowEvent;
import io.saddlestream.solver.StopReason;
import org.jspecify.annotations.Nullable;

/**
 * What an engine says of a window.
 *
 * @param complexity the structure of w, in J's terms
 */
public record Report(
    double[] w,
    double intercept,
    int complexity,
    Stopped stopped,
    Errors errors,
    RowUse rows,
    Coverage coverage) {
  /**
   * Where on the path the estimate lies.
   *
   * @param engine what ran
   * @param time in iterations of the plain method from zero
   * @param iterations the steps that were run
   */
  public record Stopped(String engine, long time, int iterations, StopReason reason) {}

  /**
   * Mean squares, each for one reading and NaN if it is unknown.
   *
   * @param residual on the rows that were fitted
   * @param fresh the previous estimate's error on this window's rows
   * @param unseen this estimate's error on rows that it has not seen
   * @param spread the error of no estimate at all, in the units of {@code unseen}
   * @param freedom how many numbers were fitted, where each entry of w is one
   */
  public record Errors(
      double residual, double fresh, double unseen, double spread, double freedom, Noise noise) {}

  /**
   * The squared noise of one reading.
   *
   * @param level that the estimate was given; NaN if there is none
   * @param seen as the data have it
   * @param least and {@code most} bound what the data allow it to be
   * @param correlation from row to row
   */
  public record Noise(double level, double seen, double least, double most, double correlation) {
    /** Of data that tell their noise. */
    public static Noise told(double level, double seen, double correlation) {
      return new Noise(level, seen, seen, seen, correlation);
    }

    /** Of data that say nothing against the level. */
    public static Noise unchecked(double level, double seen) {
      return new Noise(level, seen, 0, Double.POSITIVE_INFINITY, 0);
    }
  }

  /**
   * What became of the rows.
   *
   * @param memory the readings that the estimate in effect rests on
   * @param outliers those in the horizon that were set aside
   * @param event what the fresh rows have shown; or null
   * @param recovering whether the rows since a jump are still few
   * @param held whether the rows taught nothing, so that the estimate is the previous one
   */
  public record RowUse(
      double memory, int outliers, @Nullable RowEvent event, boolean recovering, boolean held) {}
}
