package io.saddlestream.feed;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Instrument;
import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a feed's readings are called, and whether it answers rows without a target. Supported API.
 *
 * @param columns a regression's predictors, in the order of w; empty if they have no names
 * @param target the name of y; empty without {@code columns}
 * @param sensors a rolling matrix's rows; empty if they have no names
 * @param intervalMillis the time from one column of that matrix to the next
 * @param missing the numbers and words that stand for no reading
 * @param standardErrors whether estimates carry them, which takes a pass over their rows
 * @param targets all that the messages may have, of which this feed learns {@code target}
 */
public record Naming(
    List<String> columns,
    String target,
    List<String> sensors,
    long intervalMillis,
    List<String> missing,
    boolean predict,
    boolean standardErrors,
    Join join,
    Features features,
    List<String> targets)
    implements Serializable {
  /** What a prediction rests on. */
  public enum Features {
    /** Earlier rows, curves and earlier targets, as far as they predict better. */
    AUTO,
    /** The linear estimate on the row itself. */
    LINEAR
  }

  /**
   * How a target that comes on its own finds its row.
   *
   * @param rows how many rows without a target are kept
   * @param withinMillis how far apart their times may be; -1 for about half the rows' spacing
   */
  public record Join(int rows, long withinMillis) implements Serializable {
    /** More than a day, at one row a second. */
    public static final Join DEFAULT = new Join(100_000, -1);
  }

  private static final String TARGET_MARK = "#target-";

  public static final Naming NONE =
      new Naming(List.of(), "", List.of(), 0, List.of(), false, false, Join.DEFAULT);

  public Naming {
    columns = List.copyOf(columns);
    sensors = List.copyOf(sensors);
    missing = List.copyOf(missing);
    targets = List.copyOf(targets);
    if (columns.isEmpty() != target.isEmpty()
        || sensors.isEmpty() != (intervalMillis <= 0)
        || (!columns.isEmpty() && !sensors.isEmpty())) {
      throw new IllegalArgumentException(
          "give either columns and a target, or sensors and an interval");
    }
  }

  /** With one target at most, and all features that help. */
  public Naming(
      List<String> columns,
      String target,
      List<String> sensors,
      long intervalMillis,
      List<String> missing,
      boolean predict,
      boolean standardErrors,
      Join join) {
    this(
        columns,
        target,
        sensors,
        intervalMillis,
        missing,
        predict,
        standardErrors,
        join,
        Features.AUTO,
        target.isEmpty() ? List.of() : List.of(target));
  }

  /** That of the feed which learns another of its targets. */
  public Naming learning(String other) {
    return new Naming(
        columns,
        other,
        sensors,
        intervalMillis,
        missing,
        predict,
        standardErrors,
        join,
        features,
        targets);
  }

  /**
   * What the name of the feed that learns its target ends in. The first target's feed is the
   * messages' own.
   */
  public String suffix() {
    return targets.indexOf(target) > 0 ? TARGET_MARK + target : "";
  }

  /** The feed that the messages name, from which this one has them if it learns this target. */
  public static String source(String feed, String target) {
    return feed.endsWith(TARGET_MARK + target)
        ? feed.substring(0, feed.lastIndexOf(TARGET_MARK + target))
        : feed;
  }

  /** The names that a message may have, with all of the targets. */
  public List<String> withAllTargets() {
    return columns.isEmpty() ? sensors : Stream.concat(columns.stream(), targets.stream()).toList();
  }

  /** A regression that predicts. */
  public static Naming of(List<String> columns, String target) {
    return new Naming(columns, target, List.of(), 0, List.of(), true, false, Join.DEFAULT);
  }

  /** Likewise with several targets, of which it learns the first. */
  public static Naming of(List<String> columns, List<String> targets) {
    return new Naming(
        columns,
        targets.get(0),
        List.of(),
        0,
        List.of(),
        true,
        false,
        Join.DEFAULT,
        Features.AUTO,
        targets);
  }

  /** The names of w's entries, or of its rows; empty if there are none. */
  public List<String> names() {
    return columns.isEmpty() ? sensors : columns;
  }

  /** The names that a message may have: those of w, and then any target. */
  public List<String> listed() {
    return columns.isEmpty()
        ? sensors
        : Stream.concat(columns.stream(), Stream.of(target)).toList();
  }

  void check(Instrument instrument) {
    Shape shape = instrument.shape();
    if (!columns.isEmpty() && !shape.equals(Shape.vector(columns.size()))) {
      throw new IllegalArgumentException(
          "there are " + columns.size() + " columns, and the shape is " + shape);
    }
    if (!sensors.isEmpty() && !(instrument.rolling() && shape.height() == sensors.size())) {
      throw new IllegalArgumentException(
          "its " + sensors.size() + " sensors need a rolling matrix with as many rows");
    }
    if (predict && instrument.rolling()) {
      throw new IllegalArgumentException("a rolling feed has no rows of x to predict from");
    }
  }
}
