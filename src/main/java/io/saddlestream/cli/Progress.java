package io.saddlestream.cli;

import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import picocli.CommandLine.Help.Ansi;

/**
 * Says how far long work has got, until it is closed: on a terminal in one line that is redrawn,
 * and in a pipe now and then.
 */
final class Progress {
  private static final int WIDTH = 79;

  /** A terminal's line appears after so many seconds. */
  private static final long TERMINAL_SECONDS = 1;

  /**
   * A pipe gets its first line after so many, and then waits twice as long each time, up to the
   * second figure.
   */
  private static final long PIPE_SECONDS = 15;

  private static final long LONGEST_SECONDS = 120;

  /**
   * What is being done now.
   *
   * @param share of this stage that is done; NaN if its end is not known
   */
  record Stage(String name, String detail, double share) {
    Stage(String name, double share) {
      this(name, "", share);
    }
  }

  private final Supplier<Stage> stages;
  private String name = "";
  private Duration began = Duration.ZERO;
  private double shareThen = Double.NaN;

  Progress(Supplier<Stage> stages) {
    this.stages = stages;
  }

  /** Another thread asks for the stage. */
  static ProgressBar show(Supplier<Stage> stages) {
    return show(stages, Ansi.AUTO.enabled());
  }

  static ProgressBar show(Supplier<Stage> stages, boolean redrawn) {
    var progress = new Progress(stages);
    var due = new AtomicLong(redrawn ? TERMINAL_SECONDS : PIPE_SECONDS);
    return new ProgressBarBuilder()
        .setUpdateIntervalMillis(200)
        .continuousUpdate()
        .setRenderer(
            (state, width) -> {
              String line = progress.line(state.getTotalElapsed());
              long seconds = state.getTotalElapsed().toSeconds();
              if (seconds < due.get()) {
                return "";
              }
              due.addAndGet(redrawn ? 0 : Math.min(seconds, LONGEST_SECONDS));
              return line;
            })
        .clearDisplayOnFinish()
        .setConsumer(
            redrawn
                ? new ConsoleProgressBarConsumer(System.err, WIDTH)
                : new DelegatingProgressBarConsumer(
                    line -> {
                      if (!line.isBlank()) {
                        System.err.println(line);
                      }
                    },
                    WIDTH))
        .build();
  }

  /** The time left follows from the pace since the stage was first seen to move. */
  String line(Duration now) {
    Stage stage = stages.get();
    if (!stage.name.equals(name) || !(stage.share >= shareThen)) {
      name = stage.name;
      began = now;
      shareThen = stage.share;
    }
    double left = now.minus(began).toMillis() / 1e3 * (1 - stage.share) / (stage.share - shareThen);
    return stage.name
        + (Double.isNaN(stage.share) ? "" : ": " + (int) (100 * stage.share) + " %")
        + (stage.detail.isEmpty() ? "" : ", " + stage.detail)
        + " ("
        + time(now.toSeconds())
        + (Double.isFinite(left) ? ", about " + time((long) Math.ceil(left)) + " left" : "")
        + ")";
  }

  private static String time(long seconds) {
    return seconds < 120 ? seconds + " s" : Math.round(seconds / 60.0) + " min";
  }
}
