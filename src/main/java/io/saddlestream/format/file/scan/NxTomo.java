package io.saddlestream.format.file.scan;

import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Hdf5File;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A scan in NeXus's NXtomo layout: one stack of frames, and an {@code image_key} for what each
 * shows.
 */
final class NxTomo {
  /** By their keys. A frame with any other key is invalid, or serves to align the scanner. */
  private static final List<Exposure> EXPOSURES =
      List.of(Exposure.COUNTS, Exposure.FLAT, Exposure.DARK);

  /** A beam that magnifies the object more than this is not parallel. */
  private static final double CONE = 1.1;

  private NxTomo() {}

  /** Null if the file has another layout. */
  static @Nullable RawScan open(Hdf5File file, Source source) throws IOException {
    List<Group> entries = new ArrayList<>();
    for (Group top : groups(file.root())) {
      // An entry that holds several techniques has the scan one level further down.
      for (Group entry : Stream.concat(Stream.of(top), groups(top).stream()).toList()) {
        if (file.find(entry, "definition") instanceof Dataset definition
            && Hdf5File.text(definition.getData()).equals("NXtomophase")) {
          throw source.error(
              "is a scan for phase retrieval (NXtomophase), which is not supported; retrieve the phase first, and give its projections with --readings integrals");
        }
        if (keys(file, entry) != null) {
          entries.add(entry);
          break;
        }
      }
    }
    if (entries.size() > 1) {
      source.note(
          "the first of %d scans is read, %s; --dataset names another"
              .formatted(entries.size(), Words.quote(entries.get(0).getPath())));
    }
    return entries.isEmpty() ? null : open(file, entries.get(0), source);
  }

  private static List<Group> groups(Group parent) {
    return parent.getChildren().values().stream()
        .filter(Group.class::isInstance)
        .map(Group.class::cast)
        .sorted(Comparator.comparing(Node::getName))
        .toList();
  }

  private static @Nullable Dataset keys(Hdf5File file, Group entry) throws BadFileException {
    return file.dataset(
        entry,
        "instrument/detector/image_key_control",
        "instrument/detector/image_key",
        "data/image_key");
  }

  /** Null if the group is no such scan. */
  static @Nullable RawScan open(Hdf5File file, Group entry, Source source) throws IOException {
    Dataset keyed = keys(file, entry);
    if (keyed == null) {
      return null;
    }
    Dataset data = file.dataset(entry, "instrument/detector/data", "data/data");
    if (data == null
        || data.getDimensions().length != 3
        || data.getDimensions()[0] != keyed.getSize()) {
      throw source.error(
          "has an image_key for %d frames, but instrument/detector/data is %s"
              .formatted(
                  keyed.getSize(),
                  data == null
                      ? "missing"
                      : "of the shape " + Arrays.toString(data.getDimensions())));
    }
    Libraries.checkValues(keyed.getSize(), source);
    double[] keys = Hdf5File.doubles(keyed.getData());
    var stacks = new EnumMap<Exposure, Hdf5Frames.Stack>(Exposure.class);
    for (Exposure exposure : EXPOSURES) {
      stacks.put(
          exposure,
          new Hdf5Frames.Stack(
              data,
              IntStream.range(0, keys.length)
                  .filter(frame -> keys[frame] == EXPOSURES.indexOf(exposure))
                  .toArray()));
    }
    var frames = new Hdf5Frames(file, stacks, source);
    String given = source.options().angles;
    Dataset angles =
        given == null
            ? file.dataset(entry, "sample/rotation_angle", "data/rotation_angle")
            : file.dataset(file.root(), given);
    if (given == null && angles == null) {
      throw source.error(
          "has no sample/rotation_angle; give --angles FILE, or a range such as --angles 0:180");
    }
    double[] degrees =
        angles == null
            ? Angles.degrees(Objects.requireNonNull(given), frames.frames(Exposure.COUNTS), source)
            : Hdf5Frames.degrees(
                angles, frame -> angles.getSize() != keys.length || keys[frame] == 0, source);
    var scan = new RawScan(frames, degrees, source);
    lengths(file, entry, scan.slices(), source);
    return scan;
  }

  private static void lengths(Hdf5File file, Group entry, int slices, Source source)
      throws BadFileException {
    double before = Hdf5Frames.millimetres(file.dataset(entry, "instrument/source/distance"));
    double behind = Hdf5Frames.millimetres(file.dataset(entry, "instrument/detector/distance"));
    boolean cone = before + behind > CONE * before;
    if (cone && slices > 1) {
      throw source.error(
          "is a cone beam, by its distances, and cone beams are not supported; the detector's middle row alone is a fan beam, which --slices ROW takes");
    }
    if (cone) {
      source.findings().sourceMillimetres = new double[] {before, before + behind};
    }
    source.findings().binMillimetres =
        Hdf5Frames.millimetres(file.dataset(entry, "instrument/detector/x_pixel_size"));
  }
}
