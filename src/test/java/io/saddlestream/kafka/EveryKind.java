package io.saddlestream.kafka;

import io.saddlestream.config.Settings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.kind.Operators;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A small feed of every kind, and its messages: what a release's savepoint is made from. */
final class EveryKind {
  /** The feed whose first solve is under way, with messages behind it, when the job stops. */
  static final String STALLED = "stalled";

  static final int STALLED_ITERATIONS = 999;

  static final String FEEDS =
      """
      feeds:
        - &probe {match: dense, shape: [16], regularizer: l1, window: {messages: 3}, horizon: {rows: 30}}
        - {<<: *probe, match: sparse, regularizer: elastic-net, intercept: true}
        - {<<: *probe, match: unrated, regularizer: l2}
        - {<<: *probe, match: delta, regularizer: group-l1, group-size: 4}
        - {<<: *probe, match: timed, basis: dct, window: {duration: 30ms, timeout: 1h}, horizon: {duration: 90ms}}
        - {<<: *probe, match: stalled, max-iterations: 999}
        - &image {match: frame, shape: [4, 4], regularizer: tv, window: {messages: 3}, horizon: {messages: 6}}
        - {<<: *image, match: blurred, blur: {kernel: [[0.2, 0.6, 0.2]]}}
        - {<<: *image, match: parallel, nonnegative: true, geometry: {beam: parallel}}
        - {<<: *image, match: fan, geometry: {beam: fan, source-to-axis: 20, source-to-detector: 25}}
        - {<<: *image, match: hadamard, regularizer: l1, basis: haar}
        - {<<: *image, match: fourier}
        - {<<: *image, match: cells, regularizer: nuclear}
        - {match: rolling, shape: [4, 4], regularizer: nuclear, rolling: true, window: {messages: 3}}
      """;

  private static final int UNKNOWNS = 16;
  private static final double STDDEV = 0.02;

  private EveryKind() {}

  /** One message of each feed at each step, and noise levels before the first. */
  static List<Message> messages(Settings settings, int from, int to) {
    var messages = new ArrayList<Message>();
    if (from == 0) {
      messages.add(new NoiseLevel("dense", 0, NoiseLevel.Kind.STDDEV, STDDEV));
      messages.add(new NoiseLevel("dense", 50, NoiseLevel.Kind.STDDEV, 2 * STDDEV));
      messages.add(new NoiseLevel("delta", 0, NoiseLevel.Kind.DELTA, 0.125));
    }
    for (int step = from; step < to; step++) {
      var random = new Random(step);
      for (var entry : settings.feeds()) {
        messages.add(measure(entry.match(), entry.settings().model().instrument(), step, random));
      }
    }
    return messages;
  }

  private static Measurement measure(String feed, Instrument instrument, int step, Random random) {
    int[] four = random.ints(0, UNKNOWNS).distinct().limit(4).sorted().toArray();
    int[] rows = IntStream.range(0, 4).toArray();
    long[] columns = LongStream.range(0, 4).map(i -> (i + step) % 4).toArray();
    Design design =
        switch (feed) {
          case "sparse" ->
              new Design.Sparse(new int[] {0, 1, 2, 3, 4}, four, new double[] {1, 2, 1, 2});
          case "frame", "blurred" -> new Design.Frame();
          case "parallel", "fan" -> new Design.View(37.0 * step);
          case "hadamard" -> new Design.Hadamard(four);
          case "fourier" ->
              new Design.Fourier(new int[] {0, step % 2}, new int[] {0, step % 3 - 1});
          case "cells" -> new Design.Cells(rows, columns);
          case "rolling" -> new Design.Cells(rows, new long[] {step, step, step, step});
          default ->
              new Design.Dense(4, random.ints(4 * UNKNOWNS, -2, 3).asDoubleStream().toArray());
        };
    int readings = design instanceof Design.Frame ? UNKNOWNS : 4;
    double[] truth = IntStream.range(0, UNKNOWNS).mapToDouble(i -> i < 4 ? 2 : 0).toArray();
    double[] y = new double[readings];
    Operators.of(
            instrument,
            List.of(new Part(design, readings)),
            instrument.rolling() ? step : 0,
            Workers.ONE)
        .apply(truth, y);
    for (int i = 0; i < readings; i++) {
      y[i] = Math.rint(1000 * (y[i] + STDDEV * random.nextGaussian())) / 1000;
    }
    boolean rated = !List.of("dense", "delta", "unrated").contains(feed);
    return new Measurement(feed, 10L * step, design, y, rated ? STDDEV : Double.NaN);
  }
}
