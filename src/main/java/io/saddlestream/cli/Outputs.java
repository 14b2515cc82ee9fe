package io.saddlestream.cli;

import io.saddlestream.config.ConfigException;
import io.saddlestream.feed.Estimate;
import io.saddlestream.format.file.EstimateFiles;
import io.saddlestream.format.file.container.TiffStack;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.plot.Axis;
import io.saddlestream.plot.Chart;
import io.saddlestream.plot.Figure;
import io.saddlestream.plot.WeightPlot;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The files that a solve writes, each in the format that its extension names. */
final class Outputs {
  static final String STDOUT = "-";

  private Outputs() {}

  /** Refuses, before the work is done, a file that could not be written or would destroy input. */
  static void check(Path file, List<String> extensions, List<String> inputs) throws IOException {
    if (!extensions.contains(extension(file))) {
      throw new ConfigException(file + ": the name must end in ." + String.join(", .", extensions));
    }
    checkWritable(file, inputs);
  }

  static void checkWritable(Path file, List<String> inputs) throws IOException {
    if (file.toString().equals(STDOUT)) {
      throw new ConfigException("-: this output cannot go to stdout; name a file");
    }
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || !Files.isDirectory(folder) || Files.isDirectory(file)) {
      throw new ConfigException(file + ": is not a file in a folder that exists");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw new ConfigException(file + ": cannot be written; --out and --plot name other files");
    }
    for (String input : inputs) {
      if (Files.exists(file)
          && Files.exists(Path.of(input))
          && Files.isSameFile(file, Path.of(input))) {
        throw new ConfigException(file + ": is an input, and would be overwritten");
      }
    }
  }

  /** The start of the names of the files that were not named: the input's, without its folder. */
  static String stem(String input) {
    String name = input.equals("-") ? "stdin" : String.valueOf(Path.of(input).getFileName());
    return name.replaceFirst("(?i)(?<=.)(\\.(?!gz$)[a-z0-9]{1,8})?(\\.gz)?$", "");
  }

  /** Refuses one name for two outputs, of which the later would destroy the earlier. */
  static void checkApart(List<Path> files) throws IOException {
    var places = new HashSet<Path>();
    for (Path file : files) {
      if (!places.add(file.toFile().getCanonicalFile().toPath())) {
        throw new ConfigException(file + ": is named for two outputs; give each a file of its own");
      }
    }
  }

  /**
   * Returns the files. The estimates of several targets are the lines of one JSON file, or files
   * that end in the targets' names.
   *
   * @param pixelSize for a TIFF
   */
  static List<Path> write(
      Path file, List<Estimate> estimates, Layout layout, double pixelSize, List<String> inputs)
      throws IOException {
    if (extension(file).equals("json")) {
      WholeFile.write(
          file,
          out -> {
            for (Estimate estimate : estimates) {
              EstimateFiles.json(out, estimate);
            }
          });
      return List.of(file);
    }
    var files = new ArrayList<Path>();
    for (Estimate estimate : estimates) {
      String name = "-" + estimate.annotation().target().replaceAll("[^\\p{L}\\p{N}]", "_");
      files.add(
          estimates.size() == 1
              ? file
              : file.resolveSibling(
                  String.valueOf(file.getFileName()).replaceFirst("(?=\\.[^.]*$)", name)));
      checkWritable(files.get(files.size() - 1), inputs);
    }
    checkApart(files);
    for (int k = 0; k < files.size(); k++) {
      write(files.get(k), estimates.get(k), layout, pixelSize);
    }
    return files;
  }

  static void write(Path file, Estimate estimate, Layout layout, double pixelSize)
      throws IOException {
    WholeFile.make(file, draft -> writeInPlace(draft, estimate, layout, pixelSize));
  }

  private static void writeInPlace(Path file, Estimate estimate, Layout layout, double pixelSize)
      throws IOException {
    if (extension(file).equals("png") && !estimate.shape().isMatrix()) {
      Figure.write(
          file,
          List.of(
              estimate.annotation().names().isEmpty()
                  ? curve(estimate.solution().w(), layout)
                  : WeightPlot.of(estimate)));
      return;
    }
    if (extension(file).startsWith("tif")) {
      try (var stack = new TiffStack(file, estimate.shape(), 1, pixelSize)) {
        stack.add(estimate.solution().w());
      }
      return;
    }
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      switch (extension(file)) {
        case "csv" -> EstimateFiles.csv(out, estimate, layout);
        case "npy" -> EstimateFiles.npy(out, estimate, layout);
        case "png" -> EstimateFiles.png(out, estimate, layout);
        default -> EstimateFiles.json(out, estimate);
      }
    }
  }

  private static Chart curve(double[] w, Layout layout) {
    double[] indices =
        IntStream.range(0, w.length).mapToDouble(i -> i + layout.firstIndex()).toArray();
    return new Chart("Estimate", Axis.linear("index"), Axis.linear("w"))
        .add("", Chart.Style.LINE, indices, w);
  }

  static String extension(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
