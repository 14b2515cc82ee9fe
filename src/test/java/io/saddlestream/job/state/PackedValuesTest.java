package io.saddlestream.job.state;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.Random;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;

class PackedValuesTest {
  private static final double[] ODD = {
    -0.0, Double.NaN, Double.POSITIVE_INFINITY, Double.MIN_VALUE, 1e300, 0x1p40, 0x1p40 - 1, 1e-9
  };

  @Test
  void anyValuesComeBackBitForBit() throws IOException {
    var random = new Random(1);
    for (int trial = 0; trial < 20_000; trial++) {
      var values = new double[random.nextInt(12)];
      int decimals = random.nextInt(12);
      double size = Math.pow(10, random.nextInt(14));
      for (int i = 0; i < values.length; i++) {
        long digits = Math.round(size * random.nextGaussian());
        values[i] = Double.parseDouble(digits + "e-" + random.nextInt(decimals + 1));
        values[i] = trial % 5 == 0 ? (float) values[i] : values[i];
        values[i] = random.nextInt(40) == 0 ? ODD[random.nextInt(ODD.length)] : values[i];
      }
      double[] read = PackedValues.read(new DataInputDeserializer(bytes(values)));
      assertThat(Arrays.equals(read, values)).as(Arrays.toString(values)).isTrue();
    }
  }

  @Test
  void fourDecimalsTakeAQuarterAndFloatsAHalf() throws IOException {
    double[] exact = new Random(1).doubles(1000, -3, 3).toArray();
    assertThat(bytes(Arrays.stream(exact).map(v -> Math.rint(1e4 * v) / 1e4).toArray()))
        .hasSizeBetween(2000, 2020);
    assertThat(bytes(Arrays.stream(exact).map(v -> (float) v).toArray())).hasSize(4005);
    assertThat(bytes(exact)).hasSize(8005);
  }

  private static byte[] bytes(double[] values) throws IOException {
    var out = new DataOutputSerializer(64);
    PackedValues.write(values, out);
    return out.getCopyOfBuffer();
  }
}
