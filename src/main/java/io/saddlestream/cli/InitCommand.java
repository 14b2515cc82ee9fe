package io.saddlestream.cli;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.FeedKeys;
import io.saddlestream.config.Proposal;
import io.saddlestream.config.Settings;
import io.saddlestream.config.Starter;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.DataFiles;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.ReadOptions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Writes a first configuration. */
@Command(
    name = "init",
    sortOptions = false,
    description = "Write a commented configuration that suits a sample of the data.",
    footerHeading = "%nExample:%n",
    footer = {
      "  saddlestream init readings.csv --out job.yaml",
      "  saddlestream replay --config job.yaml readings.csv"
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
final class InitCommand implements Callable<Integer> {
  private static final int SAMPLE_RECORDS = 20_000;

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "1..*",
      paramLabel = "FILE",
      description = "Samples, in any format that solve reads; - is stdin.")
  private List<String> samples;

  @Option(
      names = "--out",
      paramLabel = "FILE",
      description = "A new file for the configuration. Default: stdout.")
  private @Nullable Path out;

  @Mixin private ModelOptions modelOptions;
  @Mixin private ReadOptions readOptions;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    modelOptions.inform(readOptions);
    var rejects = new RejectLog(err);
    readOptions.allowGaps();
    DataFiles files = Settings.of(List.of()).files(readOptions, /* timed= */ true, err::println);
    var messages = new LinkedHashMap<String, String>();
    var feeds = new LinkedHashMap<String, FeedKeys>();
    // A plant's file and its laboratory's are one sample.
    boolean joined =
        samples.size() == 2
            && readOptions.yFile == null
            && files.hasTarget(samples.get(0)) != files.hasTarget(samples.get(1));
    int laboratory = joined && files.hasTarget(samples.get(0)) ? 0 : 1;
    if (joined) {
      readOptions.readingsFrom(samples.get(laboratory));
    }
    for (String sample : joined ? List.of(samples.get(1 - laboratory)) : samples) {
      Map<String, Contents> found =
          Contents.read(files, sample, SAMPLE_RECORDS, rejects, share -> {});
      if (found.isEmpty()) {
        throw new BadFileException(sample + ": holds no measurement that can be used");
      }
      found.forEach(
          (feed, contents) -> {
            feeds.put(feed, Proposal.forStream(contents, modelOptions.keys(), readOptions.given()));
            messages.putAll(contents.findings().messages());
          });
    }
    // One entry serves feeds that are alike, and those that the sample does not show.
    boolean alike = feeds.values().stream().map(FeedKeys::modelKeys).distinct().count() == 1;
    write(Starter.yaml(alike ? Map.of("*", feeds.values().iterator().next()) : feeds, messages));
    return rejects.finish();
  }

  private void write(String yaml) throws IOException {
    if (out == null || out.toString().equals(Outputs.STDOUT)) {
      spec.commandLine().getOut().print(yaml);
      spec.commandLine().getOut().flush();
      return;
    }
    try {
      Files.writeString(out, yaml, StandardOpenOption.CREATE_NEW);
    } catch (FileAlreadyExistsException e) {
      throw new ConfigException(out + ": exists already, and is left as it is");
    } catch (NoSuchFileException e) {
      throw new ConfigException(out + ": its folder does not exist");
    }
    spec.commandLine().getErr().println("wrote " + out);
  }
}
