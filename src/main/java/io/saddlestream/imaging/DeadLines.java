package io.saddlestream.imaging;

import java.util.stream.IntStream;

/** Finds a camera's dead rows and columns: noise never repeats itself along a whole line. */
public final class DeadLines {
  /** A wider band is part of the picture. */
  private static final int WIDEST = 2;

  private static final int SHORTEST = 16;

  /** A live line differs from pixel to pixel at least this often, which a drawing does not. */
  private static final double RESTLESS = 0.5;

  private DeadLines() {}

  /** Their places in the frame of this size that begins at {@code start}. */
  public static IntStream find(double[] y, int start, int height, int width) {
    return Math.min(height, width) < SHORTEST
        ? IntStream.empty()
        : IntStream.concat(
            new Lines(y, start, height, width, width, 1).dead(),
            new Lines(y, start, width, 1, height, width).dead());
  }

  /** Rows or columns, {@code across} places apart, whose pixels are {@code along} apart. */
  private record Lines(double[] y, int start, int count, int across, int length, int along) {
    IntStream dead() {
      return IntStream.range(0, count)
          .filter(line -> isConstant(line) && isAmongLive(line))
          .flatMap(line -> IntStream.range(0, length).map(i -> place(line, i)));
    }

    private int place(int line, int i) {
      return start + line * across + i * along;
    }

    private boolean isConstant(int line) {
      int same = 1;
      while (same < length && y[place(line, same)] == y[place(line, 0)]) {
        same++;
      }
      return same == length;
    }

    private boolean isAmongLive(int line) {
      int before = line - 1;
      while (before >= Math.max(0, line - WIDEST) && isConstant(before)) {
        before--;
      }
      int after = line + 1;
      while (after <= Math.min(count - 1, line + WIDEST) && isConstant(after)) {
        after++;
      }
      return after - before - 1 <= WIDEST && isLive(before) && isLive(after);
    }

    private boolean isLive(int line) {
      return line >= 0
          && line < count
          && IntStream.range(1, length)
                  .filter(i -> y[place(line, i)] != y[place(line, i - 1)])
                  .count()
              > RESTLESS * length;
    }
  }
}
