package io.saddlestream.feed.stream;

import static io.saddlestream.feed.Rig.rows;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedLimits;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Rig;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.time.Instant;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WindowsTest {
  private static final long YEAR_2099 = Instant.parse("2099-01-01T00:00:00Z").toEpochMilli();

  @Test
  void rowWindowsCutBlocksWhereTheyEnd() {
    var rig = new Rig(new Extent.Rows(2), new Extent.Rows(3));
    rig.send(rows(0, 1, 2, 3, 4, 5), rows(0, 6, 7)).end();
    assertThat(rig.readings()).hasToString("[[1, 2], [2, 3, 4], [4, 5, 6], [5, 6, 7]]");
    assertThat(rig.estimates).extracting(Estimate::sequence).containsExactly(1L, 2L, 3L, 4L);
    assertThat(rig.horizons).extracting(Horizon::firstFreshRow).containsExactly(0L, 2L, 4L, 6L);
  }

  @Test
  void messageWindowsKeepMessagesWhole() {
    var rig = new Rig(new Extent.Messages(2), new Extent.Messages(3));
    rig.send(rows(0, 1, 2), rows(0, 3), rows(0, 4, 5, 6), rows(0, 7));
    assertThat(rig.readings()).hasToString("[[1, 2, 3], [3, 4, 5, 6, 7]]");
  }

  @Test
  void aCountedWindowWaitsForItsRowsWhateverTheirTimes() {
    var rig = new Rig(new Extent.Rows(3), new Extent.Rows(3)).at(5, YEAR_2099);
    assertThat(rig.estimates).isEmpty();
    assertThat(rig.at(1).readings()).containsExactly(List.of(5L, YEAR_2099, 1L));
  }

  @Test
  void durationWindowsAreAlignedAndSkipEmptyStretches() {
    var rig = timed().at(3, 9, 10, 25, 31, 500).end();
    assertThat(rig.readings())
        .hasToString("[[3, 9], [3, 9, 10], [3, 9, 10, 25], [10, 25, 31], [500]]");
    assertThat(rig.estimates).extracting(Estimate::time).containsExactly(9L, 10L, 25L, 31L, 500L);
  }

  @Test
  void aLateRowJoinsTheNextWindowAndOneOlderThanTheHorizonExpires() {
    var rig = timed().at(101, 102, 111, 112, 121, 105, 50, 122).end();
    assertThat(rig.readings().get(2)).containsExactly(101L, 102L, 111L, 112L, 121L, 105L, 122L);
    assertThat(rig.estimates).extracting(Estimate::lateRows).containsExactly(0, 0, 1);
    assertThat(rig.estimates).extracting(Estimate::expiredRows).containsExactly(0, 0, 1);
  }

  @Test
  void oneRowDated2099DoesNotEndAFeed() {
    var rig = timed().at(101, 111, YEAR_2099, 121, 131, 141).end();
    assertThat(rig.expired).isZero();
    assertThat(rig.estimates).extracting(Estimate::time).endsWith(121L, 131L, 141L);
    assertThat(rig.notices).singleElement().asString().contains("clock goes back");
  }

  @Test
  void aClockThatIsSetRightPrevails() {
    var rig = timed().at(YEAR_2099, YEAR_2099 + 1, YEAR_2099 + 2);
    rig.at(LongStream.range(100, 150).toArray()).end();
    assertThat(rig.expired).isEqualTo(3);
    assertThat(rig.readings()).last().isEqualTo(LongStream.range(120, 150).boxed().toList());
  }

  @Test
  void aRollingMatrixDropsWholeColumnsAndOutvotesAStrayOne() {
    Model model = Model.builder(Shape.matrix(2, 3), Bias.of("nuclear")).rolling(true).build();
    var rig = new Rig(new FeedSettings(model, new Extent.Rows(2), new Extent.Unbounded()));
    for (long column : new long[] {0, 1, 2, 3, 4}) {
      rig.send(column(column));
    }
    assertThat(rig.readings().get(4)).containsExactly(2L, 2L, 3L, 3L, 4L, 4L);
    rig.send(column(1), column(1_000_000), column(5), column(6));
    assertThat(rig.expired).isEqualTo(4);
    assertThat(rig.readings().get(rig.readings().size() - 1))
        .containsExactly(4L, 4L, 5L, 5L, 6L, 6L);
  }

  @Test
  void aLeapAheadIsTakenOnlyIfLaterMessagesFollowIt() {
    Model model =
        Model.builder(Shape.matrix(2, 48), Bias.of("nuclear"))
            .rolling(true)
            .maxIterations(2)
            .build();
    var rig = new Rig(new FeedSettings(model, new Extent.Rows(2), new Extent.Unbounded()));
    LongStream.concat(LongStream.range(0, 48), LongStream.of(71, 48, 9999, 9999, 49))
        .forEach(column -> rig.send(column(column)).reopen());
    assertThat(rig.expired).isEqualTo(6);
    assertThat(rig.notices).hasSize(3);
    assertThat(rig.estimates)
        .hasSize(50)
        .last()
        .satisfies(last -> assertThat(last.solution().health().rows()).isEqualTo(96));

    LongStream.of(70, 71).forEach(column -> rig.send(column(column)).reopen());
    assertThat(rig.estimates).hasSize(50);
    assertThat(rig.send(column(72)).estimates).hasSize(53);
    assertThat(rig.send(column(90)).end().estimates).hasSize(54);
  }

  @Test
  void aHorizonIsCutShortAtItsLimit() {
    var settings = new FeedSettings(Rig.SCALAR, new Extent.Duration(10), new Extent.Duration(30));
    var rig = new Rig(settings, new FeedLimits(3, 1 << 20)).at(1, 2, 3, 4, 5).end();
    assertThat(rig.readings()).hasToString("[[1, 2, 3], [3, 4, 5]]");
    assertThat(rig.notices).singleElement().asString().contains("limits.horizon-rows");
  }

  @Test
  void aNoiseLevelCoversHeldAndOlderRowsButNotThoseWithTheirOwn() {
    var rig = new Rig(new Extent.Rows(2), new Extent.Rows(4)).at(1, 20);
    Measurement row = rows(40, 40);
    rig.send(stddev(10, 0.1), stddev(15, 0.2), stddev(30, 0.3)).at(30);
    rig.send(new Measurement("a", 40, row.design(), row.y(), 0.9));
    assertThat(rig.horizons.get(0).segments()).allMatch(segment -> Double.isNaN(segment.stddev()));
    assertThat(rig.horizons.get(1).segments())
        .extracting(Horizon.Segment::stddev)
        .containsExactly(0.1, 0.2, 0.3, 0.9);
  }

  @Test
  void aDeltaHoldsUntilTheNextLevel() {
    var rig = new Rig(new Extent.Rows(1), new Extent.Rows(4));
    rig.send(new NoiseLevel("a", 0, NoiseLevel.Kind.DELTA, 4.2)).at(1, 2);
    rig.send(stddev(3, 0.5)).at(3);
    assertThat(rig.estimates)
        .extracting(estimate -> (float) estimate.solution().health().delta())
        .containsExactly(4.2f, 4.2f, (float) (0.5 * Math.sqrt(3)));
  }

  @Test
  void theNoiseHistoryIsBoundedAndKeepsItsLargeChanges() {
    var rig = new Rig(new Extent.Rows(1), new Extent.Rows(1));
    for (int time = 0; time < NoiseHistory.MOST_LEVELS + 200; time++) {
      rig.send(stddev(time, time == 7 ? 9 : 1));
    }
    rig.reopen();
    assertThat(rig.store.noiseLevels()).hasSize(NoiseHistory.MOST_LEVELS);
    assertThat(rig.at(7).horizons.get(0).segments().get(0).stddev()).isEqualTo(9);
  }

  private static Rig timed() {
    return new Rig(new Extent.Duration(10), new Extent.Duration(30));
  }

  private static NoiseLevel stddev(long time, double value) {
    return new NoiseLevel("a", time, NoiseLevel.Kind.STDDEV, value);
  }

  private static Measurement column(long column) {
    var cells = new Design.Cells(new int[] {0, 1}, new long[] {column, column});
    return new Measurement("a", 0, cells, new double[] {(double) column, (double) column}, 0.1);
  }
}
