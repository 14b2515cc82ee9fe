package io.saddlestream.cli;

import io.saddlestream.config.ConfigException;
import io.saddlestream.config.SensorKindKey;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.scan.PointSpread;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags that stand for keys of a feed's configuration. */
final class ModelOptions {
  @Option(
      names = "--regularizer",
      paramLabel = "NAME",
      description =
          "l1, l2, tv, nuclear, elastic-net or group-l1. Default: l1 for rows, nuclear for a matrix"
              + " with gaps, tv for images and signals.")
  private @Nullable String regularizer;

  @Option(
      names = "--shape",
      paramLabel = "P|HxW",
      description = "The unknowns, such as 500 or 128x128. Default: what the file shows.")
  private @Nullable String shape;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Any other key of a feed's configuration, such as intercept=false, basis=dct or"
              + " geometry.centre=296.")
  private Map<String, String> others = new LinkedHashMap<>();

  @Option(
      names = "--kind",
      paramLabel = "NAME=KIND",
      description =
          "What a column or sensor can read: angle, counter, state, category, or a range such as '{min: 0, max: 100}'. Default: found from the data.")
  private Map<String, String> kinds = new LinkedHashMap<>();

  @Option(
      names = "--psf",
      paramLabel = "FILE",
      description = "The kernel that blurred an image or a signal, as an array or a picture.")
  private @Nullable String psf;

  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  /** The kernel in YAML, once it has been read. */
  private @Nullable String kernel;

  /** Tells the reader what the regularizer says of a grid of numbers. */
  void inform(ReadOptions reading) {
    reading.categories =
        kinds.keySet().stream()
            .filter(name -> "category".equalsIgnoreCase(kinds.get(name)))
            .toList();
    if ("nuclear".equalsIgnoreCase(regularizer) && shape == null) {
      reading.prefer(Layout.Kind.MATRIX);
    } else if (psf != null || ("tv".equalsIgnoreCase(regularizer) && shape == null)) {
      reading.prefer(Layout.Kind.IMAGE);
    }
  }

  /** The keys that were given, with their values in YAML. */
  Map<String, String> keys() {
    var keys = new LinkedHashMap<>(others);
    if (shape != null) {
      keys.put("shape", "[" + shape.replaceAll("[\\[\\]]", "").replaceAll(" *[xX,] *", ", ") + "]");
    }
    if (regularizer != null) {
      keys.put("regularizer", regularizer);
    }
    if (!kinds.isEmpty()) {
      keys.put(SensorKindKey.NAME, SensorKindKey.write(kinds));
    }
    if (psf != null) {
      kernel = kernel == null ? Arrays.deepToString(kernel(psf)) : kernel;
      keys.put("blur.kernel", kernel);
    }
    return keys;
  }

  private double[][] kernel(String file) {
    PrintWriter err = Objects.requireNonNull(command).commandLine().getErr();
    try {
      return PointSpread.read(
          new Source(
              file,
              new ReadOptions(),
              Limits.DEFAULT,
              false,
              note -> err.println(Words.printable(note))));
    } catch (IOException e) {
      throw new ConfigException("--psf: " + e.getMessage());
    }
  }
}
