package io.saddlestream.format;

import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Health;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.Suspect;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.solver.StopReason;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Random messages and estimates of every form. */
public final class Samples {
  /** A name that must stay text wherever it goes. */
  public static final String AWKWARD_NAME = "=\"../<script>alert(1)</script>\\ зонд 探针 😀";

  private Samples() {}

  /** One message of each form, with numbers that a float holds exactly. */
  public static List<Message> messages(long seed) {
    var random = new SplittableRandom(seed);
    int n = random.nextInt(1, 5);
    int[] some = random.ints(n, 0, 64).toArray();
    List<Design> designs =
        List.of(
            new Design.Dense(n, floats(random, n * random.nextInt(1, 80))),
            new Design.Sparse(IntStream.rangeClosed(0, n).toArray(), some, floats(random, n)),
            new Design.Cells(some, random.longs(n, 0, 1L << 50).toArray()),
            new Design.Frame(),
            new Design.View(random.nextDouble(360)),
            new Design.Hadamard(some),
            new Design.Fourier(some, random.ints(n, -32, 32).toArray()),
            new Design.Trajectory(
                random.doubles(n, -32, 32).toArray(), random.doubles(n, -32, 32).toArray()),
            new Design.Custom("own", floats(random, random.nextInt(3))));
    long time = random.nextLong(Times.LATEST);
    var messages = new ArrayList<Message>();
    for (Design design : designs) {
      double[] y =
          floats(
              random,
              design instanceof Design.Fourier || design instanceof Design.Trajectory ? 2 * n : n);
      double stddev = random.nextBoolean() ? Double.NaN : random.nextDouble();
      messages.add(new Measurement(AWKWARD_NAME, time, design, y, stddev));
    }
    messages.add(new Question(AWKWARD_NAME, time, designs.get(random.nextInt(2))));
    messages.add(
        new NamedValues(
            AWKWARD_NAME,
            time,
            List.of("a", AWKWARD_NAME),
            new double[] {floats(random, 1)[0], Double.NaN},
            Map.of(AWKWARD_NAME, "shut"),
            0.5));
    for (NoiseLevel.Kind kind : NoiseLevel.Kind.values()) {
      messages.add(new NoiseLevel(AWKWARD_NAME, time, kind, random.nextDouble()));
    }
    return messages;
  }

  /** An estimate of which about half the entries are zero. */
  public static Estimate estimate(String feed, long sequence, Shape shape) {
    var random = new SplittableRandom(sequence);
    double[] w = floats(random, shape.size());
    for (int i = 0; i < w.length; i++) {
      w[i] = random.nextBoolean() ? w[i] : 0;
    }
    var health =
        new Health(
            200,
            1 + random.nextDouble(),
            random.nextBoolean(),
            131,
            64,
            inTurn(StopReason.values(), sequence),
            4.1,
            19.7,
            20,
            sequence == 1 ? Double.NaN : 0.34,
            3e-4,
            inTurn(Health.Status.values(), sequence),
            120,
            3,
            "iteration",
            sequence % 2 == 0
                ? List.of()
                : List.of(
                    new Suspect(1, "roof \"2\"", Suspect.Fault.OFFSET, 1_710_759_600_000L, 4.25)));
    int[] undetermined = IntStream.range(0, shape.isMatrix() ? shape.width() / 2 : 0).toArray();
    return new Estimate(
        feed,
        sequence,
        1000 * sequence,
        shape,
        new Solution(w, 0.5, health, new int[0], undetermined),
        shape.isMatrix() && sequence % 2 == 0 ? OptionalLong.of(sequence) : OptionalLong.empty(),
        1,
        2,
        sequence % 3 == 0,
        sequence % 2 == 0 && shape.isMatrix()
            ? new Annotation(
                IntStream.range(0, shape.height()).mapToObj(i -> "s" + i).toList(),
                "y",
                new double[] {0.25},
                1.5)
            : Annotation.NONE,
        (int) (sequence % 3));
  }

  private static <T> T inTurn(T[] choices, long turn) {
    return choices[(int) (turn % choices.length)];
  }

  private static double[] floats(SplittableRandom random, int count) {
    return random.doubles(count, -9, 9).map(value -> (float) value).toArray();
  }
}
