package io.saddlestream.feed.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Extent;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Rig;
import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.regularizer.Bias;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class FeedTest {
  private static final int UNKNOWNS = 6;
  private static final Model MODEL =
      Model.builder(Shape.vector(UNKNOWNS), Bias.of("l1")).maxIterations(200).build();
  private static final List<Extent> WINDOWS =
      List.of(new Extent.Rows(4), new Extent.Messages(2), new Extent.Duration(10));
  private static final List<Extent> HORIZONS =
      List.of(new Extent.Rows(11), new Extent.Messages(5), new Extent.Duration(40));

  static IntStream seeds() {
    return IntStream.range(0, 45);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void estimatesDependOnTheMessagesAlone(int seed) {
    List<Message> messages = disorderly(seed);
    var unbroken = new Rig(settings(seed)).send(messages.toArray(Message[]::new)).end();

    var random = new Random(seed);
    var broken = new Rig(settings(seed));
    for (Message message : messages) {
      broken.feed.offer(message);
      for (int accidents = random.nextInt(4); accidents > 0; accidents--) {
        switch (random.nextInt(5)) {
          case 0 -> broken.reopen();
          case 1 -> broken.feed.save();
          case 2 -> broken.feed.abandonSolve();
          default -> broken.advance(random.nextInt(1, 20_000));
        }
      }
    }
    broken.end().reopen();

    assertThat(text(broken)).isNotEmpty().isEqualTo(text(unbroken));
    assertThat(broken.store.waiting).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everyRowIsUsedOrCounted(int seed) {
    List<Message> messages = disorderly(seed);
    var rig = new Rig(settings(seed)).send(messages.toArray(Message[]::new)).end();
    var used = new HashSet<Long>();
    for (Horizon horizon : rig.horizons) {
      for (Horizon.Segment segment : horizon.segments()) {
        long first = segment.firstRow();
        LongStream.range(first, first + segment.measurement().y().length).forEach(used::add);
      }
    }
    long sent =
        messages.stream().mapToLong(m -> m instanceof Measurement rows ? rows.y().length : 0).sum();
    assertThat(used.size() + rig.expired).isEqualTo(sent);
  }

  @Test
  void eachRowIsWrittenOnceHoweverLongTheHorizon() {
    var rig = new Rig(new Extent.Rows(5), new Extent.Rows(100));
    for (int time = 0; time < 300; time++) {
      rig.at(time).reopen();
    }
    assertThat(rig.store.rowsWritten).isEqualTo(300);
    assertThat(rig.store.rows).hasSize(100);
  }

  @ParameterizedTest
  @CsvSource({"100, 300, 20", "98, 423, 20"})
  void aWindowIsOneEntryAndIsWrittenAgainOnlyWhereTheHorizonCutsIt(
      int horizon, int written, int entries) {
    var rig = new Rig(new Extent.Rows(5), new Extent.Rows(horizon));
    for (int time = 0; time < 300; time += 5) {
      rig.at(time, time + 1, time + 2, time + 3, time + 4).reopen();
    }

    assertThat(rig.store.rows).hasSize(entries);
    assertThat(rig.store.rows().stream().mapToInt(HeldBlock::rows).sum()).isEqualTo(horizon);
    assertThat(rig.store.rowsWritten).isEqualTo(written);
  }

  @Test
  void aNewShapeDropsTheRowsAndKeepsTheSequence() {
    var rig = new Rig(new Extent.Rows(2), new Extent.Rows(4)).at(1, 2, 3);
    rig.feed.offer(Rig.rows(4, 4));
    rig.reopen(new FeedSettings(MODEL, new Extent.Rows(1), new Extent.Rows(4)));
    rig.send(block(new Random(1), 5, 1));
    assertThat(rig.notices).singleElement().asString().contains("layout changed");
    assertThat(rig.estimates.get(1).sequence()).isEqualTo(2);
    assertThat(rig.estimates.get(1).expiredRows()).isEqualTo(2);
    assertThat(rig.estimates.get(1).solution().w()).hasSize(UNKNOWNS);
  }

  @Test
  void aNewRegularizerAndWindowKeepTheRows() {
    var rig = new Rig(new Extent.Rows(4), new Extent.Rows(8)).at(1, 2, 3, 4, 5, 6, 7);
    Model l1 = Model.builder(Shape.vector(1), Bias.of("l1")).build();
    rig.reopen(new FeedSettings(l1, new Extent.Rows(2), new Extent.Rows(5)));
    rig.at(8, 9);
    assertThat(rig.readings()).hasToString("[[1, 2, 3, 4], [3, 4, 5, 6, 7], [5, 6, 7, 8, 9]]");
    assertThat(rig.notices).singleElement().asString().contains("start anew");
  }

  @Test
  void aSolverThatThrowsCostsOneWindow() {
    var rig = new Rig(new Extent.Rows(1), new Extent.Rows(3)).at(1);
    rig.solverThrows = true;
    rig.at(2).solverThrows = false;
    rig.at(3);
    assertThat(rig.failures).isEqualTo(1);
    assertThat(rig.readings()).hasToString("[[1], [1, 2, 3]]");
    assertThat(rig.estimates).extracting(Estimate::sequence).containsExactly(1L, 2L);
  }

  /** Every field of each estimate, but for the time that it took. */
  private static List<String> text(Rig rig) {
    return rig.estimates.stream()
        .map(estimate -> new String(EstimateWriter.whole(estimate, Encoding.PLAIN), UTF_8))
        .map(json -> json.replaceFirst("\"solve_seconds\".*", ""))
        .toList();
  }

  private static FeedSettings settings(int seed) {
    return new FeedSettings(MODEL, WINDOWS.get(seed % 3), HORIZONS.get(seed / 3 % 3));
  }

  /** Blocks and noise levels, some late and a few from the far future. */
  private static List<Message> disorderly(int seed) {
    var random = new Random(seed);
    var messages = new ArrayList<Message>();
    for (int now = 1000; now < 1300; now += random.nextInt(9)) {
      int luck = random.nextInt(40);
      long time = luck == 0 ? 4_000_000_000_000L : luck < 8 ? now - random.nextInt(90) : now;
      messages.add(
          random.nextInt(8) == 0
              ? new NoiseLevel(
                  "a",
                  time,
                  luck % 2 == 0 ? NoiseLevel.Kind.STDDEV : NoiseLevel.Kind.DELTA,
                  random.nextDouble())
              : block(random, time, random.nextInt(1, 7)));
    }
    return messages;
  }

  private static Measurement block(Random random, long time, int rows) {
    double[] x = random.doubles((long) rows * UNKNOWNS, -1, 1).toArray();
    double[] y =
        IntStream.range(0, rows)
            .mapToDouble(i -> 3 * x[i * UNKNOWNS] + 0.1 * random.nextGaussian())
            .toArray();
    return new Measurement("a", time, new Design.Dense(rows, x), y, Double.NaN);
  }
}
