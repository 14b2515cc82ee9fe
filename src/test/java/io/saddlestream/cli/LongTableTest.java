package io.saddlestream.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables of so many rows that they are solved from their sums. */
class LongTableTest {
  private static final int USED = 4;

  @TempDir Path dir;

  /**
   * The first columns have the weights 1, 2 and so on. One reading is a spike, one entry is absurd,
   * and one of an unused column is an error code.
   */
  private Path table(int rows, int columns, double correlation) throws IOException {
    var random = new Random(1);
    var text = new StringBuilder();
    double noise = 0;
    IntStream.range(0, columns).forEach(j -> text.append("c").append(j).append(','));
    text.append("y\n");
    for (int i = 0; i < rows; i++) {
      noise =
          correlation * noise + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      double y = 5 + noise + (i == 10_000 ? 1e6 : 0);
      for (int j = 0; j < columns; j++) {
        int x = random.nextInt(-10, 11);
        y += j < USED ? (j + 1) * x : 0;
        text.append(
                i == 20_000 && j == 2 ? "1e60" : Integer.toString(i == 5000 && j == 9 ? 54_321 : x))
            .append(',');
      }
      text.append((float) y).append('\n');
    }
    return Files.writeString(dir.resolve("long.csv"), text);
  }

  @ParameterizedTest
  @CsvSource({"70000, 16, 0, 0.002", "70000, 16, 0.95, 0.0005", "27000, 130, 0, 0.004"})
  void theWeightsAreThoseOfLeastSquaresOnTheTrueColumns(
      int rows, int columns, double correlation, double tolerance) throws IOException {
    Run run = Run.of("solve", table(rows, columns, correlation), "--out", "-", "--plot", "none");
    assertThat(run.status()).isEqualTo(Exit.REJECTS);
    assertThat(run.err()).contains("line 20002: a number of the size 1.0E60 is too large");
    JsonNode health = run.json().get(0).get("health");
    assertThat(health.get("engine").asText()).isEqualTo("sums");
    assertThat(health.get("rows").asInt()).isEqualTo(rows - 1);
    assertThat(health.get("outliers").asInt()).isEqualTo(2);
    assertThat(Arrays.copyOf(run.w(), USED))
        .containsExactly(new double[] {1, 2, 3, 4}, within(tolerance));
    assertThat(Arrays.copyOfRange(run.w(), USED, columns)).containsOnly(0);
  }
}
