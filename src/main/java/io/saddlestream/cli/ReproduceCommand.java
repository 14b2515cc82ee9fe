package io.saddlestream.cli;

import io.saddlestream.config.Settings;
import io.saddlestream.experiment.Experiment;
import io.saddlestream.experiment.Finding;
import io.saddlestream.experiment.Lab;
import io.saddlestream.experiment.SparseTable;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.ReadOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.Help.Column;
import picocli.CommandLine.Help.Column.Overflow;
import picocli.CommandLine.Help.TextTable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description = "Run the paper's experiments: plots, CSV files and a verdict for each claim.",
    footer = {
      "",
      "Examples:",
      "  saddlestream reproduce --quick",
      "  saddlestream reproduce lasso --libsvm rcv1_train.binary"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class ReproduceCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "EXPERIMENT",
      description = "bregman, bounds, sparse, stopping-time, lasso or low-rank. Default: all.")
  List<String> chosen = new ArrayList<>();

  @Option(names = "--quick", description = "Fewer draws and smaller data: about a minute.")
  boolean quick;

  @Option(
      names = "--libsvm",
      paramLabel = "FILE",
      description = "The data for the comparison with the Lasso. Default: generated.")
  @Nullable String libsvm;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where the results go. Default: ${DEFAULT-VALUE}.")
  Path folder = Path.of("reproduction");

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "Draws other problems and other noise. Default: ${DEFAULT-VALUE}.")
  long seed = 1;

  private volatile double done;

  @Override
  public Integer call() throws IOException {
    var experiments =
        chosen.isEmpty()
            ? EnumSet.allOf(Experiment.class)
            : EnumSet.copyOf(chosen.stream().map(this::named).toList());
    if (libsvm != null && !experiments.contains(Experiment.LASSO)) {
      throw new ParameterException(spec.commandLine(), "--libsvm is for the experiment lasso");
    }
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new ParameterException(spec.commandLine(), "--out " + folder + " is not a directory");
    }
    SparseTable table = libsvm == null ? null : read(libsvm);
    var lab = new Lab(Files.createDirectories(folder), quick, seed, table, share -> done = share);
    PrintWriter out = spec.commandLine().getOut();
    var findings = new ArrayList<Finding>();
    int number = 0;
    for (Experiment experiment : experiments) {
      String name = experiment + " (" + ++number + " of " + experiments.size() + ")";
      List<Finding> found = run(experiment, name, lab);
      found.forEach(finding -> out.print(describe(finding)));
      out.flush();
      findings.addAll(found);
      lab.save(findings);
    }
    out.println("The plots, their numbers and verdicts.csv are in " + folder);
    out.flush();
    return Exit.OK;
  }

  private Experiment named(String name) {
    List<Experiment> all = List.of(Experiment.values());
    return all.stream()
        .filter(experiment -> experiment.toString().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new ParameterException(
                    spec.commandLine(), "'" + name + "' is none of the experiments " + all));
  }

  private List<Finding> run(Experiment experiment, String name, Lab lab) throws IOException {
    done = 0;
    try (var unused = Progress.show(() -> new Progress.Stage(name, done))) {
      return experiment.run(lab);
    }
  }

  private static SparseTable read(String name) throws IOException {
    var files = Settings.of(List.of()).files(new ReadOptions(), /* timed= */ false, note -> {});
    try (DataFile file = files.open(name)) {
      return SparseTable.read(name, file);
    }
  }

  private static String describe(Finding finding) {
    TextTable table =
        TextTable.forColumns(
            Help.defaultColorScheme(Ansi.OFF),
            new Column(8, 0, Overflow.SPAN),
            new Column(92, 0, Overflow.WRAP));
    table.indentWrappedLines = 0;
    table.addRowValues(finding.verdict().word().toUpperCase(Locale.ROOT), finding.claim());
    table.addRowValues("", finding.evidence());
    return table + System.lineSeparator();
  }
}
