package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.Settings;
import io.saddlestream.config.SettingsReader;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Prediction;
import io.saddlestream.feed.window.WarmUp;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.MessageReader;
import io.saddlestream.format.PredictionWriter;
import io.saddlestream.format.Reject;
import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.PredictionTable;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.job.Estimation;
import io.saddlestream.job.Replay;
import io.saddlestream.job.state.Input;
import io.saddlestream.live.Board;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "replay",
    sortOptions = false,
    description = {
      "Run the job over files, without Kafka.",
      "Estimates go to stdout and rejects to stderr, as JSON Lines. The end of the input closes"
          + " the open windows."
    },
    footer = {
      "",
      "Example:",
      "  saddlestream replay --config job.yaml rows.jsonl > estimates.jsonl",
      "  saddlestream replay --config job.yaml --predictions p.csv plant.csv lab.csv > estimates.jsonl"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the required options.
final class ReplayCommand implements Callable<Integer> {
  /** The most feeds whose back-test is printed; the others' is in their estimates. */
  private static final int MOST_RECORDS = 20;

  /** A shorter input is solved in less time than a warm-up takes. */
  private static final int SHORT_BYTES = 256 << 10;

  @Option(names = "--config", required = true, paramLabel = "FILE", description = "The feeds.")
  Path config;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description =
          "Read in order, but a laboratory's file is merged with the plant's by time; - is stdin.")
  List<String> files = new ArrayList<>();

  @Option(
      names = "--predictions",
      paramLabel = "FILE",
      description =
          "Where the answers to rows without a target go: a table if it ends in .csv, and else JSON Lines.")
  @Nullable Path predictions;

  @Option(
      names = "--lab-delay",
      paramLabel = "TIME",
      description =
          "How long after its sample a value of a laboratory's file is known, such as 2h. Default: at once.")
  String labDelay = "0s";

  @Mixin ReportOption drawing = new ReportOption();

  @Mixin ReadOptions reading = new ReadOptions();

  @Spec CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Settings settings = SettingsReader.read(config);
    for (String file : files) {
      if (!file.equals("-") && !Files.exists(Path.of(file))) {
        throw new BadFileException(file + ": there is no such file");
      }
    }
    if (files.stream().anyMatch(file -> !new File(file).isFile())
        || files.stream().mapToLong(file -> new File(file).length()).sum() > SHORT_BYTES) {
      WarmUp.start(settings.models());
    }
    DataFiles opener =
        settings.files(reading, /* timed= */ true, spec.commandLine().getErr()::println);
    List<String> inputs =
        Stream.of(files, reading.companions(), List.of(config.toString()))
            .flatMap(List::stream)
            .toList();
    if (predictions != null) {
      Outputs.checkWritable(predictions, inputs);
    }
    drawing.check(inputs);
    Outputs.checkApart(Stream.of(predictions, drawing.file()).filter(Objects::nonNull).toList());
    Board board = drawing.file() == null ? null : Board.forReport(settings::feed);
    var printer = new Printer(settings, spec.commandLine(), board, opener.reader());
    double delay = Times.parseDuration(labDelay);
    if (!(delay >= 0 && delay < Times.LATEST)) {
      throw new ConfigException(
          "--lab-delay must be a time such as 30min or 2h, not " + Words.quote(labDelay));
    }
    var replay = new Replay(opener, files, (long) delay, printer);
    if (predictions == null) {
      run(replay, settings);
    } else {
      WholeFile.write(
          predictions,
          answers -> {
            printer.answers = answers;
            printer.asTable = Outputs.extension(Objects.requireNonNull(predictions)).equals("csv");
            answers.write(printer.asTable ? PredictionTable.header() : new byte[0]);
            run(replay, settings);
          });
    }
    if (predictions == null && printer.answered > 0) {
      printer.err.println(
          Words.count(printer.answered, "row")
              + " had no target; --predictions FILE saves the answers");
    }
    printer.last.values().stream()
        .limit(MOST_RECORDS)
        .forEach(estimate -> PlantSummary.printRecord(estimate, printer.err));
    if (board != null) {
      drawing.write(board, printer.err);
    }
    return printer.anyRejected ? Exit.REJECTS : Exit.OK;
  }

  /** Its progress is never redrawn, since estimates and rejects may go to the same terminal. */
  private static void run(Replay replay, Settings settings) throws IOException {
    try (var unused =
        Progress.show(
            () ->
                replay.share() >= 1
                    ? new Progress.Stage("solving the last windows", Double.NaN)
                    : new Progress.Stage("replaying", replay.share()),
            /* redrawn= */ false)) {
      replay.run(settings, Estimation.SOLVER);
    }
  }

  private static final class Printer implements Replay.Output {
    private final Settings settings;
    private final @Nullable Board board;
    private final MessageReader reader;
    private final PrintWriter out;
    private final PrintWriter err;
    volatile OutputStream answers = OutputStream.nullOutputStream();
    final Map<String, Estimate> last = new ConcurrentSkipListMap<>();
    volatile boolean asTable;
    volatile boolean anyRejected;
    volatile long answered;

    Printer(Settings settings, CommandLine command, @Nullable Board board, MessageReader reader) {
      this.board = board;
      this.reader = reader;
      this.settings = settings;
      out = command.getOut();
      err = command.getErr();
    }

    @Override
    public void input(Input input) {
      if (board != null) {
        input.message(reader).ifPresent(board::add);
      }
    }

    @Override
    public void estimate(Estimate estimate) throws IOException {
      if (board != null) {
        board.add(estimate);
      }
      if (estimate.annotation().plant() != null) {
        last.put(estimate.feed(), estimate);
      }
      print(EstimateWriter.whole(estimate, settings.encoding(estimate.feed())), out);
      if (out.checkError()) {
        throw new IOException("stdout is closed or full, so the replay ends early");
      }
    }

    @Override
    public void reject(Reject reject) {
      anyRejected = true;
      print(reject.toJson(), err);
    }

    @Override
    public synchronized void prediction(Prediction prediction) throws IOException {
      answers.write(asTable ? PredictionTable.row(prediction) : PredictionWriter.write(prediction));
      answers.write('\n');
      answered++;
      if (board != null) {
        board.add(prediction);
      }
    }

    private synchronized void print(byte[] line, PrintWriter to) {
      to.write(new String(line, UTF_8) + "\n");
      to.flush();
    }
  }
}
