package io.saddlestream.feed.screen;

import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.rows.Horizon;
import io.saddlestream.imaging.Detector;
import io.saddlestream.imaging.LostViews;
import io.saddlestream.imaging.OppositeRays;
import io.saddlestream.imaging.Overhang;
import io.saddlestream.imaging.Profile;
import io.saddlestream.imaging.RotationAxis;
import io.saddlestream.linalg.Medians;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Geometry;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * What a horizon's CT views say about their scanner.
 *
 * @param centre the axis's bin; NaN if it was to be found, and the views cannot tell yet
 * @param stddev the noise that the views show; NaN if they show none
 * @param stride the usual angle from one view to the next, in degrees
 * @param gap the widest sector of a half turn that has no view, in degrees
 * @param overhang null if the detector sees all of the object
 * @param flaw what the views show to be wrong with the scan or with its geometry; or null
 */
public record Scan(
    double centre,
    double stddev,
    Detector detector,
    double stride,
    double gap,
    @Nullable Overhang overhang,
    @Nullable Flaw flaw) {
  /** Why a scan cannot give a true image. */
  public enum Flaw {
    FEW_VIEWS,
    WEDGE,
    AXIS,
    GEOMETRY
  }

  /** A sample has one view from each of so many sectors of the full turn. */
  private static final int SECTORS = 128;

  /** The stride is that of so many of the newest views. */
  private static final int RECENT = 16;

  /** Edges along a wider sector than this, in degrees, are guesswork. */
  private static final double WIDEST_GAP = 50;

  /** A sector is a missing wedge if it is this wide, and as wide as so many of the usual gaps. */
  private static final double WEDGE = 30;

  private static final double USUAL_GAPS = 4;

  /** Rays that miss the image may read this share of the peak, in the usual view. */
  private static final double OUTSIDE = 0.15;

  /** A horizon's segments without their faults, and the numbers of the rows that were zingers. */
  public record Cleaned(List<Horizon.Segment> segments, long[] zingers, int badBins) {}

  /** The axis's bin; empty if the views span too small an angle to tell. */
  public static OptionalDouble axis(List<Measurement> views) {
    return RotationAxis.of(sample(Horizon.of(views).segments()));
  }

  /** Whether the views come from all round the object. */
  public static boolean isFullTurn(List<Measurement> views) {
    List<Profile> sample = sample(Horizon.of(views).segments());
    return !sample.isEmpty() && gap(sample, 360) <= WIDEST_GAP;
  }

  /** Whether the fresh views lie outside the sector of the older ones. */
  public static boolean reachesNewAngles(Horizon horizon) {
    List<Horizon.Segment> all = horizon.segments();
    List<Profile> older = sample(all.subList(0, all.size() - horizon.fresh().size()));
    return older.isEmpty() || gap(sample(all), 180) < gap(older, 180);
  }

  /** Null if the measurement is no view. */
  public static @Nullable Profile profile(Measurement measurement) {
    return measurement.design() instanceof Design.View view
        ? new Profile(view.degrees(), measurement.y(), view.noise())
        : null;
  }

  /**
   * The newest view in each sector, of those as long as the very newest. What is learned from these
   * costs the same for any horizon, and no direction outweighs another.
   */
  private static List<Profile> sample(List<Horizon.Segment> segments) {
    var sectors = new TreeMap<Integer, Profile>();
    int bins = -1;
    for (int i = segments.size() - 1; i >= 0; i--) {
      Profile view = profile(segments.get(i).measurement());
      if (view != null && (bins < 0 || view.y().length == bins)) {
        bins = view.y().length;
        sectors.putIfAbsent((int) ((view.degrees() % 360 + 360) % 360 * SECTORS / 360), view);
      }
    }
    return List.copyOf(sectors.values());
  }

  public static boolean findsCentre(Model model) {
    Geometry geometry = model.instrument().geometry();
    return geometry != null && geometry.findsCentre();
  }

  /** Of the views among these segments, of which there must be one. */
  public static Scan of(Model model, List<Horizon.Segment> segments) {
    List<Profile> all = sample(segments);
    LostViews lost = model.formulation().screens() ? LostViews.of(all) : LostViews.NONE;
    List<Profile> sample = all.stream().filter(view -> !lost.contains(view)).toList();
    Geometry geometry = Objects.requireNonNull(model.instrument().geometry());
    double middle = (sample.get(0).y().length - 1) / 2.0;
    double centre =
        geometry.findsCentre()
            ? RotationAxis.of(sample).orElse(Double.NaN)
            : Double.isNaN(geometry.centre()) ? middle : geometry.centre();
    double axis = Double.isNaN(centre) ? middle : centre;
    double stddev = Profile.stddev(sample);
    Detector detector =
        model.formulation().screens() ? Detector.of(sample, axis, stddev, lost) : Detector.SOUND;
    List<Profile> sound = sample.stream().map(detector::corrected).toList();
    double gap = gap(sample, 180);
    boolean fullTurn = gap(sample, 360) <= WIDEST_GAP;
    Overhang overhang =
        model.formulation().adapts() ? Overhang.of(sound, axis, stddev, fullTurn) : null;
    Flaw flaw =
        gap > WEDGE && gap > USUAL_GAPS * 180 / sample.size()
            ? Flaw.WEDGE
            : gap > WIDEST_GAP || Double.isNaN(centre)
                ? Flaw.FEW_VIEWS
                : !geometry.findsCentre() && RotationAxis.contradicts(sound, centre)
                    ? Flaw.AXIS
                    : (fullTurn
                                && OppositeRays.contradict(
                                    sound,
                                    centre,
                                    geometry instanceof Geometry.Fan fan
                                        ? fan.binWidth() / fan.sourceToDetector()
                                        : 0))
                            || (overhang == null
                                && overflows(sound, model.shape(), geometry.about(centre)))
                        ? Flaw.GEOMETRY
                        : null;
    return new Scan(
        centre,
        flaw == Flaw.WEDGE ? Profile.misfit(sound, stddev) : stddev,
        detector,
        stride(segments),
        gap,
        overhang,
        flaw);
  }

  /** Whether matter shows on rays that pass beyond the image's corners. */
  private static boolean overflows(List<Profile> views, Shape shape, Geometry geometry) {
    double radius = Math.hypot(shape.height(), shape.width()) / 2 / geometry.raySpacing();
    return radius < Math.max(geometry.centre(), views.get(0).y().length - 1 - geometry.centre())
        && Medians.of(
                views.stream()
                    .mapToDouble(
                        view ->
                            IntStream.range(0, view.y().length)
                                .filter(bin -> Math.abs(bin - geometry.centre()) > radius)
                                .mapToDouble(bin -> view.y()[bin])
                                .filter(Double::isFinite)
                                .map(Math::abs)
                                .average()
                                .orElse(0))
                    .toArray())
            > OUTSIDE * Profile.usualPeak(views);
  }

  /** Of views that are not continued. */
  Scan asMeasured() {
    return new Scan(centre, stddev, detector, stride, gap, null, flaw);
  }

  /** Of the same views once they are cleaned, and begin so many bins earlier. */
  Scan continued(int before) {
    return new Scan(
        (Double.isNaN(centre) && overhang != null ? overhang.centre() : centre) + before,
        stddev,
        Detector.SOUND,
        stride,
        gap,
        overhang,
        flaw);
  }

  /**
   * The segments without their faults. Raw counts get at least the noise that the views show: the
   * counting statistics know nothing of uneven gains, nor of detail that is finer than a pixel.
   */
  public Cleaned clean(List<Horizon.Segment> segments) {
    var cleaned = new ArrayList<Horizon.Segment>(segments.size());
    LongStream.Builder zingers = LongStream.builder();
    int badBins = 0;
    for (Horizon.Segment segment : segments) {
      Measurement m = segment.measurement();
      Profile raw = profile(m);
      if (raw == null) {
        cleaned.add(segment);
        continue;
      }
      Detector.Cleaned view = detector.clean(raw);
      badBins += view.badBins();
      for (int bin : view.zingers()) {
        zingers.add(segment.firstRow() + bin);
      }
      var sound = new Measurement(m.feed(), m.time(), m.design(), view.y(), m.stddev());
      double level =
          (raw.noise() != null || flaw == Flaw.WEDGE) && stddev > segment.stddev()
              ? stddev
              : segment.stddev();
      cleaned.add(new Horizon.Segment(segment.firstRow(), sound, level));
    }
    return new Cleaned(cleaned, zingers.build().toArray(), badBins);
  }

  private static double stride(List<Horizon.Segment> segments) {
    double[] angles =
        segments.subList(Math.max(0, segments.size() - RECENT), segments.size()).stream()
            .map(each -> profile(each.measurement()))
            .filter(Objects::nonNull)
            .mapToDouble(Profile::degrees)
            .toArray();
    double[] turns =
        IntStream.range(1, angles.length)
            .mapToDouble(i -> Math.abs(Math.IEEEremainder(angles[i] - angles[i - 1], 180)))
            .filter(turn -> turn > 0)
            .toArray();
    return turns.length == 0 ? 180 : Medians.of(turns);
  }

  private static double gap(List<Profile> sample, int turn) {
    double[] angles =
        sample.stream()
            .mapToDouble(view -> (view.degrees() % turn + turn) % turn)
            .sorted()
            .toArray();
    double widest = angles[0] + turn - angles[angles.length - 1];
    for (int i = 1; i < angles.length; i++) {
      widest = Math.max(widest, angles[i] - angles[i - 1]);
    }
    return widest;
  }
}
