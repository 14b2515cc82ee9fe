package io.saddlestream.format.file.source;

import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Dates.DateOrder;
import io.saddlestream.format.Dates.TimeUnit;
import io.saddlestream.format.Words;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The flags that settle how a file is read. What is not given is found from the file. */
public final class ReadOptions {

  public enum Header {
    YES,
    NO
  }

  public enum Axis {
    ROWS,
    COLUMNS
  }

  public enum Readings {
    COUNTS,
    INTEGRALS
  }

  public enum AngleUnit {
    DEGREES,
    RADIANS
  }

  @Option(
      names = "--as",
      paramLabel = "KIND",
      description =
          "What the file holds: table, libsvm, jsonl, matrix (sensors by time), image, signal,"
              + " sinogram or kspace.")
  public Layout.@Nullable Kind kind;

  @Option(
      names = "--feed",
      paramLabel = "NAME",
      description = "The feed of records that name none. Default: the file's name.")
  public @Nullable String feed;

  @Option(
      names = "--stddev",
      paramLabel = "S",
      description = "The noise of each reading that states none.")
  public double stddev = Double.NaN;

  @Option(names = "--y", paramLabel = "FILE", description = "The readings, if apart from X.")
  public @Nullable String yFile;

  @Option(
      names = "--target",
      paramLabel = "COLUMN",
      description =
          "What is predicted, by name or from 1; or several, as in nox,co. Default: y, or else the last column of numbers.")
  public @Nullable String target;

  @Option(
      names = {"--columns", "--sensors"},
      paramLabel = "COLUMN",
      split = ",",
      description = "The only predictors, or sensors, to use. Default: all columns of numbers.")
  public List<String> columns = new ArrayList<>();

  @Option(
      names = "--time-column",
      paramLabel = "COLUMN",
      description = "The times' column, or none. Default: the one of dates, or named time.")
  public @Nullable String timeColumn;

  @Option(
      names = "--tag-column",
      paramLabel = "COLUMN",
      description = "In a long table of tag, time and value, the tags' column; or none.")
  public @Nullable String tagColumn;

  @Option(names = "--value-column", paramLabel = "COLUMN", description = "Likewise the values'.")
  public @Nullable String valueColumn;

  @Option(
      names = "--interval",
      paramLabel = "TIME",
      description =
          "The step, such as 1min, to which the times of a long table, or of sensors, are rounded.")
  public @Nullable String interval;

  @Option(
      names = "--feed-tag",
      paramLabel = "NAME",
      description = "The tag that names the feed, in Telegraf's JSON and line protocol.")
  public @Nullable String feedTag;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "A workbook's sheet or a TIFF's page, by name or from 1.")
  public @Nullable String sheet;

  @Option(
      names = "--dataset",
      paramLabel = "NAME",
      description = "The array to read from an HDF5, MATLAB or .npz file.")
  public @Nullable String dataset;

  @Option(
      names = "--ignore",
      paramLabel = "COLUMN",
      split = ",",
      description = "Columns to leave out.")
  List<String> ignored = new ArrayList<>();

  @Option(
      names = "--angles",
      paramLabel = "FILE|FROM:TO",
      description =
          "A scan's angles: a file, an array of the same file, or a range such as 0:180 without its end.")
  public @Nullable String angles;

  @Option(
      names = "--trajectory",
      paramLabel = "FILE",
      description = "Where radial or spiral samples of k-space lie, as .cfl or .npy.")
  public @Nullable String trajectory;

  @Option(names = "--angle-unit", paramLabel = "UNIT", description = "degrees or radians.")
  public @Nullable AngleUnit angleUnit;

  @Option(
      names = "--readings",
      paramLabel = "KIND",
      description = "Whether a scan holds a detector's counts, or line integrals.")
  public @Nullable Readings readings;

  @Option(
      names = "--slices",
      paramLabel = "ROW|FROM:TO",
      description = "The detector rows of a scan to read, from 0 and without the range's end.")
  public @Nullable String slices;

  @Option(
      names = "--time-in",
      paramLabel = "AXIS",
      description = "Whether the times, or a sinogram's angles, are the file's rows or columns.")
  public @Nullable Axis timeIn;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description =
          "What numeric times count: s, ms, us, ns, excel (a spreadsheet's days) or compact (20240408).")
  public @Nullable TimeUnit timeUnit;

  @Option(
      names = "--time-zone",
      paramLabel = "ZONE",
      description = "Of dates without an offset, such as Europe/Rome or -04:00. Default: UTC.")
  public @Nullable ZoneId zone;

  @Option(names = "--dates", paramLabel = "ORDER", description = "dmy or mdy, for 01/02/2024.")
  public @Nullable DateOrder dates;

  @Option(
      names = "--delimiter",
      paramLabel = "CHAR",
      description = "What separates cells: a character, tab or space.")
  public @Nullable String delimiter;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  public @Nullable Decimal decimal;

  @Option(
      names = "--header",
      paramLabel = "yes|no",
      description = "Whether the first row is names.")
  public @Nullable Header header;

  @Option(names = "--skip", paramLabel = "N", description = "Lines to pass over at the start.")
  int skip;

  @Option(
      names = "--missing",
      paramLabel = "TEXT",
      description =
          "A further spelling of a missing value, such as -999; none has no code guessed.")
  List<String> missing = new ArrayList<>();

  @Option(
      names = "--charset",
      paramLabel = "NAME",
      description = "The encoding of a text file. Default: found from its first bytes.")
  @Nullable Charset charset;

  @Option(
      names = "--first-index",
      paramLabel = "0|1",
      description = "Where a LIBSVM file's indices start. Default: 1, unless a 0 occurs.")
  public @Nullable Integer firstIndex;

  public Layout.Kind preferred = Layout.Kind.TABLE;

  /** Whether a table's rows may lack their target or a predictor. */
  public boolean gaps;

  /** The columns that are categories, even if they are coded as numbers. */
  public List<String> categories = List.of();

  /** Whether the cells are kept, to be written back. */
  public boolean copies;

  private final Set<String> configured = new HashSet<>();

  /** The keys of a configuration's {@code files}: the flags without their dashes. */
  public static List<String> keys() {
    return flags(new ReadOptions()).stream().map(ReadOptions::key).toList();
  }

  /** The flags that were given, as keys of {@code files}, each with its one value or its list. */
  public Map<String, List<String>> given() {
    var given = new LinkedHashMap<String, List<String>>();
    for (OptionSpec flag : flags(this)) {
      Object value = flag.getValue();
      if (value instanceof List<?> list && isSet(flag)) {
        given.put(key(flag), list.stream().map(String::valueOf).toList());
      } else if (isSet(flag)) {
        String text = String.valueOf(value);
        given.put(key(flag), List.of(value instanceof Enum ? text.toLowerCase(Locale.ROOT) : text));
      }
    }
    return given;
  }

  /**
   * These options, with a configuration's value for whatever no flag has given.
   *
   * @throws IllegalArgumentException if a value does not suit its key
   */
  public ReadOptions configured(Map<String, List<String>> files) {
    if (files.isEmpty()) {
      return this;
    }
    var both = new ReadOptions();
    both.preferred = preferred;
    both.gaps = gaps;
    both.categories = categories;
    both.copies = copies;
    Iterator<OptionSpec> own = flags(this).iterator();
    for (OptionSpec flag : flags(both)) {
      OptionSpec given = own.next();
      List<String> values = files.get(key(flag));
      if (isSet(given)) {
        flag.setValue(given.getValue());
      } else if (values != null) {
        flag.setValue(flag.isMultiValue() ? values : parse(flag.names()[0], values));
        both.configured.add(key(flag));
      }
    }
    return both;
  }

  private static Object parse(String flag, List<String> values) {
    if (values.size() != 1) {
      throw new IllegalArgumentException("must be a single value, not a list");
    }
    try {
      return new CommandLine(new ReadOptions())
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .parseArgs(flag + "=" + values.get(0))
          .matchedOption(flag)
          .getValue();
    } catch (CommandLine.ParameterException e) {
      throw new IllegalArgumentException(
          Words.printable(String.valueOf(e.getMessage()).replaceFirst("^.*?': ", "")), e);
    }
  }

  private static List<OptionSpec> flags(ReadOptions options) {
    return CommandSpec.forAnnotatedObject(options).options();
  }

  private static String key(OptionSpec flag) {
    return flag.names()[0].substring(2);
  }

  private static boolean isSet(OptionSpec flag) {
    Object value = flag.getValue();
    return value != null
        && !value.equals(List.of())
        && !value.equals(Double.NaN)
        && !(flag.type() == int.class && value.equals(0));
  }

  /** Whether the key's value is a configuration's, which was not written for this file alone. */
  public boolean isConfigured(String key) {
    return configured.contains(key);
  }

  /** Lets a table's rows lack their target or a predictor, without being rejected. */
  public void allowGaps() {
    gaps = true;
  }

  /** Has the cells kept, so that the file can be written back. */
  public void keepCells() {
    copies = true;
  }

  /** Has the file read as this kind, unless {@code --as} names another. */
  public void imply(Layout.Kind implied) {
    kind = kind == null ? implied : kind;
  }

  /** The feed that was named, if any. */
  public @Nullable String feed() {
    return feed;
  }

  /** The noise of readings that state none; NaN if it was not given. */
  public double stddev() {
    return stddev;
  }

  /** Has a grid of bare numbers read as this kind, and not as a table, unless a flag says so. */
  public void prefer(Layout.Kind grid) {
    preferred = grid;
  }

  /** The further files that these options may name. */
  public List<String> companions() {
    return Stream.of(yFile, angles, trajectory).filter(Objects::nonNull).toList();
  }

  /** Takes the readings from a second file, as {@code --y} does. */
  public void readingsFrom(String file) {
    yFile = file;
  }
}
