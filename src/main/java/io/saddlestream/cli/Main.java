package io.saddlestream.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.saddlestream.config.ConfigException;
import io.saddlestream.format.file.source.BadFileException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry of both jars. */
@Command(
    name = "saddlestream",
    description = "Regularized estimates from streams of noisy linear measurements.",
    synopsisSubcommandLabel = "COMMAND",
    subcommands = {
      // One a line, in the order in which a new user meets them.
      DemoCommand.class,
      SolveCommand.class,
      InitCommand.class,
      CheckCommand.class,
      ReplayCommand.class,
      RunCommand.class,
      SendCommand.class,
      TailCommand.class,
      ReproduceCommand.class,
    },
    footer = {
      "",
      "In a clone, ./saddlestream bench runs the benchmarks.",
      "Exit status: 0 success, 1 failure, 2 bad usage or configuration,",
      "3 finished but some records were rejected.",
      "",
      "Example:",
      "  saddlestream demo"
    })
public final class Main {
  /** The level of the log, which log4j2.xml reads. */
  static final String LOG_LEVEL = "saddlestream.log";

  private static final String VECTOR_MODULE = "jdk.incubator.vector";

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) throws Exception {
    if (calledByFlink()) {
      RunCommand.submit(arguments);
      return;
    }
    loadVectorModule();
    try {
      System.exit(commandLine().execute(arguments));
    } catch (OutOfMemoryError e) {
      System.err.println(
          "saddlestream: Java's memory ran out; give it more, as with JAVA_OPTS=-Xmx8g");
      System.exit(Exit.FAILURE);
    }
  }

  /** All commands, ready to execute. */
  static CommandLine commandLine() {
    var commands = new CommandLine(new Main());
    String release = Main.class.getPackage().getImplementationVersion();
    commands
        .getCommandSpec()
        .version("saddlestream " + Objects.requireNonNullElse(release, "(not from a jar)"));
    return commands
        .setOut(new PrintWriter(System.out, true, UTF_8))
        .setErr(new PrintWriter(System.err, true, UTF_8))
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler(Main::misused)
        .setExecutionExceptionHandler(Main::failed);
  }

  /** Flink's client and its application clusters call main in a JVM that is not ours to end. */
  private static boolean calledByFlink() {
    String caller = "org.apache.flink.client.program.PackagedProgram";
    return StackWalker.getInstance()
        .walk(frames -> frames.anyMatch(frame -> frame.getClassName().equals(caller)));
  }

  private static int misused(ParameterException fault, String[] arguments) {
    CommandLine command = fault.getCommandLine();
    PrintWriter err = command.getErr();
    if (arguments.length == 0) {
      command.usage(err);
      return Exit.USAGE;
    }
    err.println("saddlestream: " + fault.getMessage());
    UnmatchedArgumentException.printSuggestions(fault, err);
    err.println("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return Exit.USAGE;
  }

  /** What users can mend gets one line. Anything else is a bug, and gets its stack trace. */
  private static int failed(Exception thrown, CommandLine command, ParseResult parsed) {
    Exception fault = thrown instanceof UncheckedIOException io ? io.getCause() : thrown;
    PrintWriter err = command.getErr();
    if (fault instanceof NoSuchFileException missing) {
      err.println("saddlestream: " + missing.getFile() + ": there is no such file or directory");
    } else if (fault instanceof AccessDeniedException denied) {
      err.println("saddlestream: " + denied.getFile() + ": permission denied");
    } else if (fault instanceof ConfigException || fault instanceof IOException) {
      err.println("saddlestream: " + fault.getMessage());
      if (System.getenv("SADDLESTREAM_LOG") != null) {
        thrown.printStackTrace(err);
      }
    } else {
      thrown.printStackTrace(err);
    }
    err.flush();
    return fault instanceof ConfigException || fault instanceof BadFileException
        ? Exit.USAGE
        : Exit.FAILURE;
  }

  /**
   * A manifest cannot add a module, but it can export the method by which the JDK adds one for an
   * agent. That spares {@code java -jar} a second JVM, and stderr the warning about incubation.
   */
  private static void loadVectorModule() {
    if (ModuleLayer.boot().findModule(VECTOR_MODULE).isEmpty()) {
      try {
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, VECTOR_MODULE);
      } catch (ReflectiveOperationException unavailable) {
        // The scalar kernel is chosen, and the log names the flag that would have helped.
      }
    }
  }
}
