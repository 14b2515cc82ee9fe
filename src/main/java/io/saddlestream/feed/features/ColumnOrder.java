package io.saddlestream.feed.features;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;

/** Moves what was learned to a new list of columns. The target stays behind them all. */
public final class ColumnOrder {
  private final int[] from;

  /** Rows that were shared stay so. */
  private final IdentityHashMap<float[], float[]> moved = new IdentityHashMap<>();

  /** For each new column its old place, or -1 if it had none. */
  public ColumnOrder(int[] from, int oldColumns) {
    this.from = Arrays.copyOf(from, from.length + 1);
    this.from[from.length] = oldColumns;
  }

  /** Of a value for each column, with or without the target's after them. A new column gets 0. */
  public double[] of(double[] values) {
    return Arrays.stream(from)
        .filter(old -> old < values.length)
        .mapToDouble(old -> old < 0 ? 0 : values[old])
        .toArray();
  }

  /** The new place of an old column; -1 if it has gone. */
  public int place(int old) {
    return Arrays.stream(from).boxed().toList().indexOf(old);
  }

  float[] of(float[] row) {
    return moved.computeIfAbsent(
        row,
        old -> {
          var next = new float[old.length == 0 ? 0 : from.length];
          for (int j = 0; j < next.length; j++) {
            next[j] = from[j] < 0 ? Float.NaN : old[from[j]];
          }
          return next;
        });
  }

  public List<Sample> of(List<Sample> samples) {
    return samples.stream()
        .map(
            each ->
                new Sample(
                    each.time(),
                    each.row(),
                    Arrays.stream(each.taps()).map(this::of).toArray(float[][]::new),
                    each.y(),
                    each.weight()))
        .toList();
  }
}
