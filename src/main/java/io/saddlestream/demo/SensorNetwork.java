package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Sensors in a row that two waves pass over, which makes a matrix of rank 4.
 *
 * @param start until this time all are sound, so that the job knows how they go together
 */
record SensorNetwork(Shape shape, long start) implements Scene {
  private static final double SHARE_HEARD = 0.6;

  /** One sensor reads so much too high for a third of every minute. */
  static final int FAILING = 7;

  private static final double OFFSET = 2;

  @Override
  public String description() {
    return "%d sensors over time, with 40 %% of their readings lost. Low rank fills the gaps. One of them fails for a third of each minute."
        .formatted(shape.height());
  }

  @Override
  public long period() {
    return 125;
  }

  @Override
  public long history() {
    return shape.width() * period();
  }

  @Override
  public double stddev() {
    return 0.1;
  }

  @Override
  public Exact measure(long time, RandomGenerator random) {
    int always = random.nextInt(shape.height());
    int[] heard =
        IntStream.range(0, shape.height())
            .filter(sensor -> sensor == always || random.nextDouble() < SHARE_HEARD)
            .toArray();
    long column = time / period();
    long[] columns = new long[heard.length];
    Arrays.fill(columns, column);
    double[] y =
        Arrays.stream(heard)
            .mapToDouble(
                sensor -> at(sensor, column) + (sensor == FAILING && fails(time) ? OFFSET : 0))
            .toArray();
    return new Exact(new Design.Cells(heard, columns), y);
  }

  @Override
  public double[] truth(Estimate estimate) {
    long first = estimate.firstColumn().orElse(0);
    double[] matrix = new double[shape.size()];
    Arrays.setAll(matrix, i -> at(i / shape.width(), first + i % shape.width()));
    return matrix;
  }

  boolean fails(long time) {
    return time > start && Scene.phase(time - start, 60) < 2 * Math.PI / 3;
  }

  private double at(int sensor, long column) {
    long time = column * period();
    double place = 2 * Math.PI * sensor / shape.height();
    return Math.sin(Scene.phase(time, 7) - place)
        + 0.6 * Math.sin(Scene.phase(time, 3) + 2 * place);
  }
}
