package io.saddlestream.cli;

import java.util.function.Supplier;
import me.tongfei.progressbar.ConsoleProgressBarConsumer;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import picocli.CommandLine.Help.Ansi;

/** One line that is redrawn while work runs, until it is closed. In a pipe it is silent. */
final class Progress {
  private static final int WIDTH = 79;

  private Progress() {}

  /** For work of so many steps. */
  static ProgressBar bar(String name, long steps) {
    return line().setTaskName(name).setInitialMax(steps).build();
  }

  /** For work whose end is not known. Another thread asks for the status. */
  static ProgressBar show(Supplier<String> status) {
    return line()
        .setRenderer(
            (state, width) -> status.get() + " (" + state.getTotalElapsed().toSeconds() + " s)")
        .build();
  }

  private static ProgressBarBuilder line() {
    return new ProgressBarBuilder()
        .setUpdateIntervalMillis(200)
        .continuousUpdate()
        .clearDisplayOnFinish()
        .setConsumer(
            Ansi.AUTO.enabled()
                ? new ConsoleProgressBarConsumer(System.err, WIDTH)
                : new DelegatingProgressBarConsumer(line -> {}, WIDTH));
  }
}
