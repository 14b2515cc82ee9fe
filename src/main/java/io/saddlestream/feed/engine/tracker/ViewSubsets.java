package io.saddlestream.feed.engine.tracker;

import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.operator.Design;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Deals CT views into small subsets that each span all their directions. A scanner that turns
 * slowly gives a window one narrow sector, and steps on such sectors alone would chase the error
 * round the circle.
 */
final class ViewSubsets {
  static final int SIZE = 8;

  private static final double GOLDEN = 0.618_033_988_749_895;

  private final List<Horizon.Segment> byAngle;
  private final int count;
  private final int leap;

  /**
   * Of the views among these segments, and larger ones where there would be more than {@code most}.
   */
  ViewSubsets(List<Horizon.Segment> segments, int most) {
    byAngle =
        segments.stream()
            .filter(each -> each.measurement().design() instanceof Design.View)
            .sorted(Comparator.comparingDouble(ViewSubsets::direction))
            .toList();
    count = Math.max(1, Math.min(most, (byAngle.size() + SIZE / 2) / SIZE));
    int golden = (int) Math.round(GOLDEN * count);
    while (!BigInteger.valueOf(golden).gcd(BigInteger.valueOf(count)).equals(BigInteger.ONE)) {
      golden++;
    }
    leap = golden;
  }

  private static double direction(Horizon.Segment view) {
    return (((Design.View) view.measurement().design()).degrees() % 180 + 180) % 180;
  }

  /** So many successive subsets hold every view once. */
  int count() {
    return count;
  }

  /** The subset whose turn it is, which lies far from those just before it. */
  List<Horizon.Segment> get(long turn) {
    int first = (int) (turn % count * leap % count);
    return IntStream.iterate(first, i -> i < byAngle.size(), i -> i + count)
        .mapToObj(byAngle::get)
        .toList();
  }
}
