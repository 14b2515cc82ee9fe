package io.saddlestream.imaging;

import io.saddlestream.linalg.Medians;
import java.util.List;

/**
 * Tells the views that show no object, as a dropped frame or a closed shutter gives them: they are
 * flat, at another level than the rest.
 *
 * @param level the usual view's mean reading
 * @param spread the standard deviation of its readings
 */
public record LostViews(double level, double spread) {
  public static final LostViews NONE = new LostViews(0, 0);

  // As shares of the usual view's.
  private static final double FLAT = 0.25;
  private static final double OFF = 0.5;

  /** If more of the views are like that, it is the object that has gone. */
  private static final double MOST = 0.1;

  /** From views of one length. */
  public static LostViews of(List<Profile> sample) {
    List<LostViews> views = sample.stream().map(LostViews::like).toList();
    var usual =
        new LostViews(
            Medians.of(views.stream().mapToDouble(LostViews::level).toArray()),
            Medians.of(views.stream().mapToDouble(LostViews::spread).toArray()));
    long lost = views.stream().filter(usual::excludes).count();
    return lost > MOST * views.size() ? NONE : usual;
  }

  /** With this one view as the usual. */
  private static LostViews like(Profile view) {
    double sum = 0;
    double squares = 0;
    int count = 0;
    for (double reading : view.y()) {
      if (!Double.isNaN(reading)) {
        sum += reading;
        squares += reading * reading;
        count++;
      }
    }
    double mean = sum / count;
    return new LostViews(mean, Math.sqrt(Math.max(0, squares / count - mean * mean)));
  }

  public boolean contains(Profile view) {
    return excludes(like(view));
  }

  private boolean excludes(LostViews view) {
    return view.spread < FLAT * spread && Math.abs(view.level - level) > OFF * Math.abs(level);
  }
}
