package io.saddlestream.format.file.source;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** What reading a file has shown beyond its messages, for a configuration or a table to save. */
public final class Findings {
  final MissingValues missing = new MissingValues();
  public final Map<String, String> settled = new LinkedHashMap<>();

  /** Records that were refused before the file's first message could be made. */
  public final List<Entry> refused = new ArrayList<>();

  /** The keys of {@code messages} with which a topic of such records is read. */
  public final Map<String, String> messages = new LinkedHashMap<>();

  public @Nullable TableCopy table;
  public @Nullable MatrixCopy matrix;
  public List<String> configuredNames = List.of();
  public List<String> targets = List.of();

  /** How many of a table's last columns came from a laboratory's file. */
  public int joinedTargets;

  public long intervalMillis;

  /** The distance between a CT detector's bins; NaN unless the file gives it. */
  public double binMillimetres = Double.NaN;

  /** From a point source to the axis and to the detector; empty unless the file gives them. */
  public double[] sourceMillimetres = new double[0];

  public boolean named;

  /** How much of a text file has been read; NaN for a pipe or another kind of file. */
  public DoubleSupplier readShare = () -> Double.NaN;

  /** The numbers and words that stand for no reading, beyond the usual words. */
  public List<String> missing() {
    return missing.spellings().stream().filter(word -> !word.equalsIgnoreCase("none")).toList();
  }

  /** The flags, without their dashes, that a shorter file of the same kind might need. */
  public Map<String, String> settled() {
    return new TreeMap<>(settled);
  }

  public Map<String, String> messages() {
    return new LinkedHashMap<>(messages);
  }

  /** Null unless the file is a table whose cells were kept, and may have gaps. */
  public @Nullable TableCopy table() {
    return table;
  }

  /** Null unless the file is a matrix whose cells were kept. */
  public @Nullable MatrixCopy matrix() {
    return matrix;
  }

  /** Whether each column or sensor has a name of its own, by which another file can give it. */
  public boolean named() {
    return named;
  }

  /** The names of a table's targets; empty if they have none. */
  public List<String> targets() {
    return targets;
  }

  /** The step of a matrix's times; 0 unless it gives each time a column of its own. */
  public long intervalMillis() {
    return intervalMillis;
  }
}
