package io.saddlestream.demo;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NoiseLevel;
import io.saddlestream.live.Simulator;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A scene under a name, with noise that rises and falls. One thread takes its messages. */
final class SimulatedFeed implements Simulator.Feed {
  /** How the job learns of the noise. */
  enum Report {
    NOISE_TOPIC,
    EACH_MESSAGE,
    NEVER
  }

  private static final int SWEEP_SECONDS = 16;
  private static final double SWEEP_RANGE = 2.5;

  /** What a broken sensor adds to its readings, in multiples of the usual noise. */
  private static final double FAULT = 20;

  private static final long LEVEL_MILLIS = 500;

  /** After a longer pause, as of a laptop's sleep, the feed skips ahead. */
  private static final long LONGEST_CATCH_UP_MILLIS = 20_000;

  private final String name;
  private final Scene scene;
  private final Report report;
  private final SplittableRandom random;
  private volatile double held = Double.NaN;
  private volatile double multiple = 1;
  private volatile int broken = -1;
  private double reported = Double.NaN;
  private long next;

  SimulatedFeed(String name, Scene scene, Report report) {
    this.name = name;
    this.scene = scene;
    this.report = report;
    this.random = new SplittableRandom(name.hashCode());
  }

  String name() {
    return name;
  }

  /** The messages that have fallen due since the last call. */
  List<Message> until(long now) {
    long earliest = next == 0 ? now - scene.history() : now - LONGEST_CATCH_UP_MILLIS;
    next = Math.max(next, earliest / scene.period() * scene.period());
    var messages = new ArrayList<Message>();
    for (; next <= now; next += scene.period()) {
      double stddev = stddev(next);
      if (report == Report.NOISE_TOPIC && Double.compare(stddev, reported) != 0) {
        messages.add(new NoiseLevel(name, next, NoiseLevel.Kind.STDDEV, stddev));
        reported = stddev;
      }
      messages.addAll(
          scene.messages(
              name, next, stddev, report == Report.EACH_MESSAGE ? stddev : Double.NaN, random));
    }
    messages.forEach(this::addFault);
    return messages;
  }

  @Override
  public String description() {
    return scene.description();
  }

  @Override
  public double[] truth(Estimate estimate) {
    return scene.truth(estimate);
  }

  @Override
  public double noise() {
    return sweeps() ? multiple : held;
  }

  @Override
  public boolean sweeps() {
    return Double.isNaN(held);
  }

  @Override
  public void holdNoise(double atMultiple) {
    held = atMultiple;
  }

  @Override
  public int brokenSensor() {
    return broken;
  }

  @Override
  public void breakSensor(int sensor) {
    broken = sensor;
  }

  private void addFault(Message message) {
    if (message instanceof Measurement each && each.design() instanceof Design.Cells cells) {
      for (int i = 0; i < each.y().length; i++) {
        each.y()[i] += cells.rows()[i] == broken ? FAULT * scene.stddev() : 0;
      }
    }
  }

  private double stddev(long time) {
    double angle = Scene.phase(time / LEVEL_MILLIS * LEVEL_MILLIS, SWEEP_SECONDS) + name.length();
    double chosen = held;
    multiple = Double.isNaN(chosen) ? Math.pow(SWEEP_RANGE, Math.sin(angle)) : chosen;
    return multiple * scene.stddev();
  }
}
