package io.saddlestream.job;

import static org.assertj.core.api.Assertions.assertThat;

import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.job.metrics.TaskMetrics;
import io.saddlestream.operator.Design;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.junit.jupiter.api.Test;

/** The equations of docs/metrics.md, under traffic with every fate that a message can have. */
class AccountingTest {
  private static final Settings SETTINGS =
      SettingsReader.parse(
          """
      feeds:
        - {match: counted, shape: [2], regularizer: l2, window: {rows: 7}, horizon: {rows: 9}}
        - {match: timed, shape: [2], regularizer: l2, window: {duration: 20ms}, horizon: {duration: 40ms}}
        - {match: asked, shape: [2], regularizer: l2, window: {rows: 4}, predict: true}
        - {match: rolling, shape: [3, 4], regularizer: nuclear, rolling: true, window: {messages: 6}}
      """);

  @Test
  void everyMessageAndRowIsAccountedForAcrossRestores() throws Exception {
    var random = new Random(13);
    OperatorSubtaskState state = null;
    long waiting = 0;
    long expired = 0;
    int time = 0;
    for (int life = 0; life < 6; life++) {
      try (var task = new Task(SETTINGS)) {
        TaskMetrics counts = (state == null ? task.open() : task.restore(state)).metrics();
        // One is counted in the state, and the other follows from the counters.
        assertThat(counts.restoredRows.get()).isEqualTo(waiting);
        int sent = 100 + random.nextInt(100);
        for (int i = 0; i < sent; i++) {
          task.post(List.of(message(time++, random)));
          if (random.nextInt(40) == 0) {
            task.settle();
          }
        }
        assertThat(sent + counts.restoredMessages.get())
            .isEqualTo(
                counts.acceptedMessages.getCount()
                    + counts.waitingMessages.get()
                    + task.rejects().size()
                    - counts.refusedWindows.getCount());
        assertThat(counts.rejects.getCount()).isEqualTo(task.rejects().size()).isPositive();
        state = task.checkpoint();
        waiting = counts.waitingRows();
        expired += counts.expiredRows.getCount();
      }
    }
    assertThat(waiting).isPositive();
    assertThat(expired).isPositive();
  }

  private static Message message(int now, Random random) {
    int time = random.nextInt(8) == 0 ? Math.max(0, now - random.nextInt(100)) : now;
    int rows = 1 + random.nextInt(3);
    double[] y = random.doubles(rows).toArray();
    var dense = new Design.Dense(rows, random.doubles(2L * rows).toArray());
    return switch (random.nextInt(8)) {
      case 0 -> new Measurement("counted", time, dense, y, 0.1);
      case 1, 2 -> new Measurement("timed", time, dense, y, 0.1);
      case 3 -> new Measurement("asked", time, dense, y, 0.1);
      case 4 -> new Question("asked", time, dense);
      case 5 -> new NoiseLevel("counted", time, NoiseLevel.Kind.STDDEV, 0.2);
      case 6 -> new Measurement("unknown", time, dense, y, 0.1);
      default ->
          new Measurement(
              "rolling",
              time,
              new Design.Cells(
                  IntStream.range(0, rows).toArray(),
                  LongStream.range(0, rows).map(i -> time / 10 + i).toArray()),
              y,
              0.1);
    };
  }
}
