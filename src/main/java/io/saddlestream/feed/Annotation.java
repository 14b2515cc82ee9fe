package io.saddlestream.feed;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What goes with an estimate so that it can be read, and applied elsewhere. Supported API.
 *
 * @param names of w's entries, or of its rows; empty if they have none
 * @param target the name of y; or empty
 * @param standardErrors of the weights and then of any intercept; or empty
 * @param margin half the width of a 90 % interval for a complete row; or NaN
 * @param plant what a soft sensor has learned besides w; or null
 */
public record Annotation(
    List<String> names,
    String target,
    double[] standardErrors,
    double margin,
    @Nullable PlantModel plant) {
  public static final Annotation NONE = new Annotation(List.of(), "", new double[0], Double.NaN);

  /** Of an estimate that is w alone. */
  public Annotation(List<String> names, String target, double[] standardErrors, double margin) {
    this(names, target, standardErrors, margin, null);
  }

  public Annotation withMargin(double other) {
    return new Annotation(names, target, standardErrors, other, plant);
  }

  /** With this model of the plant. */
  public Annotation with(PlantModel other) {
    return new Annotation(names, target, standardErrors, margin, other);
  }
}
