package io.saddlestream.format.file.scan;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.Closeable;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A detector's frames, as messages: the dark ones, the flat ones and then the projections. Each is
 * read when its turn comes, and cut to the rows that were asked for.
 */
public final class RawScan implements DataFile {
  private static final Pattern ROWS = Pattern.compile("(\\d{1,9})(?::(\\d{1,9}))?");

  /** Where the frames are kept. */
  interface Detector extends Closeable {
    int rows();

    int frames(Exposure exposure);

    /** So many of a frame's rows, one after the other. */
    double[] read(Exposure exposure, int frame, int firstRow, int rows) throws IOException;
  }

  private final Detector detector;
  private final double[] degrees;
  private final Source source;
  private final boolean counts;
  private final int firstRow;
  private final int rows;
  private int sent;

  RawScan(Detector detector, double[] degrees, Source source) throws BadFileException {
    this(detector, degrees, source.options().readings != ReadOptions.Readings.INTEGRALS, source);
  }

  /**
   * @param counts whether the projections are counts, and not line integrals
   */
  RawScan(Detector detector, double[] degrees, boolean counts, Source source)
      throws BadFileException {
    this.detector = detector;
    this.degrees = degrees;
    this.source = source;
    int views = detector.frames(Exposure.COUNTS);
    if (degrees.length != views) {
      throw source.error(
          "has %d projections, which does not go with %d angles".formatted(views, degrees.length));
    }
    this.counts = counts;
    if (counts && detector.frames(Exposure.FLAT) == 0) {
      throw source.error(
          "has no flat frame, taken with the beam on and no object; add one, or give --readings integrals if the logarithm has been taken");
    }
    String wanted = Objects.requireNonNullElse(source.options().slices, "0:" + detector.rows());
    Matcher range = ROWS.matcher(wanted);
    firstRow = range.matches() ? Integer.parseInt(range.group(1)) : -1;
    rows = firstRow < 0 || range.group(2) == null ? 1 : Integer.parseInt(range.group(2)) - firstRow;
    if (firstRow < 0 || rows < 1 || firstRow + rows > detector.rows()) {
      throw source.error(
          "--slices must be a detector row, or a range without its end, within 0:%d, not %s"
              .formatted(detector.rows(), Words.quote(wanted)));
    }
    source.note(
        "%s, %d flat and %d dark frames, and %d of the detector's %s; --slices chooses others"
            .formatted(
                Words.count(views, "projection"),
                frames(Exposure.FLAT),
                frames(Exposure.DARK),
                rows,
                Words.count(detector.rows(), "row")));
  }

  /** The detector's rows that are read. */
  int slices() {
    return rows;
  }

  private int frames(Exposure exposure) {
    return counts || exposure == Exposure.COUNTS ? detector.frames(exposure) : 0;
  }

  @Override
  public Layout layout() {
    return Layout.of(Layout.Kind.SINOGRAM, null);
  }

  @Override
  public @Nullable Entry next() throws IOException {
    int frame = sent;
    for (Exposure exposure : Exposure.values()) {
      if (frame < frames(exposure)) {
        double angle = exposure == Exposure.COUNTS ? degrees[frame] : 0;
        Design each = counts ? new Design.Counts(exposure, angle) : new Design.View(angle);
        double[] y = detector.read(exposure, frame, firstRow, rows);
        Arrays.setAll(y, i -> Double.isFinite(y[i]) ? y[i] : Double.NaN);
        sent++;
        return source.measurement(
            sent,
            exposure == Exposure.COUNTS ? frame : 0,
            rows == 1 ? each : new Design.Projection(rows, each),
            y);
      }
      frame -= frames(exposure);
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    detector.close();
  }
}
