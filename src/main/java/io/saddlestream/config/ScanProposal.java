package io.saddlestream.config;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.screen.Scan;
import io.saddlestream.feed.stream.FlatField;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.format.file.source.Findings;
import io.saddlestream.operator.Design;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The keys that CT views suggest: an image of the detector's resolution, over the field that it
 * sees.
 */
final class ScanProposal {
  /** A finer image of a stream has to be asked for. */
  private static final int WIDEST_LIVE_IMAGE = 512;

  private static final int LIVE_WINDOW = 8;
  private static final int TRIED_SLICES = 5;

  /** An axis is near an edge if it is further than this share of the detector from its middle. */
  private static final double OFFSET = 0.125;

  private final List<Measurement> rows;
  private final Findings findings;
  private final FeedKeys keys;
  private final boolean stream;

  ScanProposal(List<Measurement> rows, Findings findings, FeedKeys keys, boolean stream) {
    this.rows = rows;
    this.findings = findings;
    this.keys = keys;
    this.stream = stream;
  }

  void propose() {
    int slices =
        rows.get(0).design() instanceof Design.Projection projection ? projection.slices() : 1;
    int bins = rows.get(0).y().length / slices;
    boolean plain = rows.get(0).design() instanceof Design.View;
    if (slices > 1) {
      keys.propose("slices", Integer.toString(slices), "the detector's rows");
    }
    keys.propose("regularizer", "tv", "flat regions and sharp edges");
    keys.propose("nonnegative", "true", "matter only absorbs");
    beam();
    List<Measurement> views = fullestSlice(slices);
    OptionalDouble axis = Scan.axis(views);
    double centre = keys.number("geometry.centre", axis.orElse(Double.NaN));
    double off = Math.abs(centre - (bins - 1) / 2.0);
    boolean offset = off > OFFSET * bins && off < bins / 2.0 && Scan.isFullTurn(views);
    lengths(
        offset ? (int) Math.round(bins + 2 * off) : bins,
        offset ? "the field that a full turn sees" : "the detector");
    if (stream && !plain) {
      keys.propose("geometry.centre", "auto", "the axis is found from the views");
    }
    axis.ifPresent(
        bin ->
            keys.propose(
                "geometry.centre",
                String.format(Locale.ROOT, "%.1f", bin),
                "the bin of the axis, as the views show it"));
    if (stream) {
      int window = Math.max(1, Math.min(views.size() / 4, plain ? views.size() : LIVE_WINDOW));
      keys.propose("window", "{messages: " + window + "}", "an estimate after so many views");
      keys.propose(
          "horizon", "{messages: " + Math.max(1, views.size()) + "}", "from one whole scan");
    }
  }

  /** A file's lengths count only if the user gives none, whose unit might be another. */
  private void beam() {
    if (Stream.of("pixel-size", "bin-width", "source-to-axis", "source-to-detector")
            .noneMatch(key -> keys.has("geometry." + key))
        && findings.binMillimetres > 0) {
      keys.propose(
          "geometry.bin-width", brief(findings.binMillimetres), "in mm, as the file has it");
      if (findings.sourceMillimetres.length > 0 && !keys.has("geometry.beam")) {
        keys.propose(
            "geometry.source-to-axis",
            brief(findings.sourceMillimetres[0]),
            "in mm, as the file has it");
        keys.propose(
            "geometry.source-to-detector", brief(findings.sourceMillimetres[1]), "likewise");
      }
    }
    boolean fan = keys.has("geometry.source-to-axis");
    keys.propose(
        "geometry.beam",
        fan ? "fan" : "parallel",
        fan ? "the source has a distance" : "or fan, with its two distances");
  }

  /**
   * Whichever of the shape, the pixel's size and the bin's width is open is fitted to so many bins.
   */
  private void lengths(int bins, String field) {
    double shrinks =
        keys.number("geometry.source-to-axis", 1)
            / keys.number("geometry.source-to-detector", keys.number("geometry.source-to-axis", 1));
    double width = keys.number("geometry.bin-width", Double.NaN) * shrinks * bins;
    double pixel = keys.number("geometry.pixel-size", Double.NaN);
    boolean open = !keys.has("shape") || keys.wasProposed("geometry.bin-width");
    long side =
        width / pixel > 0
            ? Math.max(1, Math.round(width / pixel))
            : stream ? Math.min(bins, WIDEST_LIVE_IMAGE) : bins;
    keys.propose(
        "shape", "[" + side + ", " + side + "]", "the image, in pixels, which spans " + field);
    int pixels = keys.shape().width();
    if (open && width > 0 && width != pixels) {
      keys.propose(
          "geometry.pixel-size",
          brief(width / pixels),
          "in the unit of bin-width, per which w is the attenuation");
    }
    keys.propose(
        "geometry.bin-width",
        brief((pixel > 0 ? pixel : 1) * pixels / bins / shrinks),
        (pixel > 0 ? "so that " : "in pixels: ") + field + " spans the image");
  }

  /**
   * The views of the slice that has the most matter in it, of a few. A row of air shows no axis.
   */
  private List<Measurement> fullestSlice(int slices) {
    return IntStream.rangeClosed(1, TRIED_SLICES)
        .map(i -> slices * i / (TRIED_SLICES + 1))
        .distinct()
        .mapToObj(index -> views(new Slice("", index, slices)))
        .max(
            Comparator.comparingDouble(
                views ->
                    views.stream()
                        .flatMapToDouble(view -> Arrays.stream(view.y()))
                        .filter(Double::isFinite)
                        .sum()))
        .orElseThrow();
  }

  private List<Measurement> views(Slice slice) {
    var views = new ArrayList<Measurement>();
    FlatField field = FlatField.NONE;
    for (Measurement row : rows) {
      try {
        FlatField.Taken taken = field.take(slice.of(row));
        field = taken.field();
        if (taken.message() instanceof Measurement view) {
          views.add(view);
        }
      } catch (IllegalArgumentException unfit) { // The solve will report it.
      }
    }
    return views;
  }

  private static String brief(double number) {
    return Double.isFinite(number)
        ? new BigDecimal(number, new MathContext(6)).stripTrailingZeros().toPlainString()
        : "1";
  }
}
