package io.saddlestream.feed.rows;

import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The numbers of a horizon's rows, in order, as runs of consecutive numbers.
 *
 * @param bounds for each run, its first number and then the number after its last
 */
public record RowNumbers(long[] bounds) {
  public static final RowNumbers NONE = new RowNumbers(new long[0]);

  public static RowNumbers of(Horizon horizon) {
    var bounds = new long[2];
    int length = 0;
    for (Horizon.Segment segment : horizon.segments()) {
      if (length == 0 || bounds[length - 1] != segment.firstRow()) {
        if (length == bounds.length) {
          bounds = Arrays.copyOf(bounds, 2 * length);
        }
        bounds[length] = segment.firstRow();
        length += 2;
      }
      bounds[length - 1] = segment.firstRow() + segment.measurement().y().length;
    }
    return new RowNumbers(Arrays.copyOf(bounds, length));
  }

  /** The number of each row. */
  public long[] all() {
    var numbers = new long[count()];
    int position = 0;
    for (int run = 0; run < bounds.length; run += 2) {
      for (long number = bounds[run]; number < bounds[run + 1]; number++) {
        numbers[position++] = number;
      }
    }
    return numbers;
  }

  /** The rows at the chosen positions. */
  public RowNumbers select(IntPredicate chosen) {
    var runs = new long[0];
    int length = 0;
    int position = 0;
    for (int run = 0; run < bounds.length; run += 2) {
      for (long number = bounds[run]; number < bounds[run + 1]; number++) {
        if (chosen.test(position++)) {
          if (length == 0 || runs[length - 1] != number) {
            runs = length < runs.length ? runs : Arrays.copyOf(runs, 2 * length + 2);
            runs[length] = number;
            length += 2;
          }
          runs[length - 1] = number + 1;
        }
      }
    }
    return new RowNumbers(Arrays.copyOf(runs, length));
  }

  /** Those with a number from {@code from} up to, but without, {@code to}. */
  public RowNumbers between(long from, long to) {
    var runs = new long[bounds.length];
    int length = 0;
    for (int run = 0; run < bounds.length; run += 2) {
      runs[length] = Math.max(from, bounds[run]);
      runs[length + 1] = Math.min(to, bounds[run + 1]);
      length += runs[length] < runs[length + 1] ? 2 : 0;
    }
    return new RowNumbers(Arrays.copyOf(runs, length));
  }

  /** These, and then rows with higher numbers. */
  public RowNumbers followedBy(RowNumbers later) {
    int joined =
        bounds.length > 0 && later.bounds.length > 0 && bounds[bounds.length - 1] == later.first()
            ? 1
            : 0;
    long[] runs = Arrays.copyOf(bounds, bounds.length + later.bounds.length - 2 * joined);
    System.arraycopy(
        later.bounds, joined, runs, bounds.length - joined, later.bounds.length - joined);
    return new RowNumbers(runs);
  }

  /** For each row, whether it is among those. */
  public boolean[] within(RowNumbers those) {
    var within = new boolean[count()];
    int[] positions = those.bounds.length == 0 ? new int[0] : positionsIn(those, Long.MAX_VALUE);
    for (int i = 0; i < positions.length; i++) {
      within[i] = positions[i] >= 0;
    }
    return within;
  }

  public long first() {
    return bounds[0];
  }

  /** How many rows have a number below this one. */
  public int countBelow(long number) {
    long count = 0;
    for (int run = 0; run < bounds.length && bounds[run] < number; run += 2) {
      count += Math.min(number, bounds[run + 1]) - bounds[run];
    }
    return (int) count;
  }

  public int count() {
    return countBelow(Long.MAX_VALUE);
  }

  /** For each row its position in {@code earlier}; −1 if it was not there, or is fresh. */
  public int[] positionsIn(RowNumbers earlier, long firstFresh) {
    var positions = new int[count()];
    long[] old = earlier.bounds;
    int oldRun = 0;
    int passed = 0;
    int row = 0;
    for (int run = 0; run < bounds.length; run += 2) {
      for (long number = bounds[run]; number < bounds[run + 1]; number++) {
        while (oldRun < old.length && old[oldRun + 1] <= number) {
          passed += (int) (old[oldRun + 1] - old[oldRun]);
          oldRun += 2;
        }
        boolean held = number < firstFresh && oldRun < old.length && old[oldRun] <= number;
        positions[row++] = held ? passed + (int) (number - old[oldRun]) : -1;
      }
    }
    return positions;
  }
}
