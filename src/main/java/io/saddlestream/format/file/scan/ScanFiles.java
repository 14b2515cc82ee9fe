package io.saddlestream.format.file.scan;

import io.jhdf.api.Group;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Archive;
import io.saddlestream.format.file.container.Hdf5Archive;
import io.saddlestream.format.file.container.Hdf5File;
import io.saddlestream.format.file.container.MatlabArchive;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.format.file.container.NpzArchive;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.container.Pictures;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.ReadOptions;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** Finds the scan in a file of arrays: a known layout, a stack of projections, or k-space. */
public final class ScanFiles {
  private static final String ANGLES =
      "(?is)(.*/)?(angles?|thetas?|angles?_deg|rotation_angles?|degrees)";
  private static final String SINOGRAM = "(?is)(.*/)?(sino|proj)[^/]*";
  private static final Map<Exposure, String> FRAMES =
      Map.of(
          Exposure.DARK,
          "(?is)(.*[/_])?darks?(_?fields?)?",
          Exposure.FLAT,
          "(?is)(.*[/_])?(flat|white)s?(_?fields?)?");

  private ScanFiles() {}

  /** BART's pair of files, by the name of either. */
  public static DataFile readCfl(Source source) throws IOException {
    return KSpaceArray.readCfl(source);
  }

  /** Null if the file holds no scan, or a plain sinogram. The input's stream is not touched. */
  public static @Nullable DataFile open(Input input, Source source) throws IOException {
    Path path = input.file();
    DataFile scan =
        path == null
            ? null
            : switch (input.container()) {
              case HDF5 ->
                  Libraries.call(
                          Hdf5Frames.FORMAT,
                          source,
                          () -> hdf5(path, input.head()[0] == 'M', source))
                      .orElse(null);
              case MATLAB ->
                  Libraries.call(
                          "MATLAB file",
                          source,
                          () -> among(new MatlabArchive(path, source), source))
                      .orElse(null);
              case ZIP ->
                  source.hasExtension("npz")
                      ? Libraries.call("zip archive", source, () -> npz(path, source)).orElse(null)
                      : null;
              case NPY -> npy(source);
              case TIFF -> tiff(source);
              default -> null;
            };
    if (source.options().trajectory != null
        && (scan == null || scan.layout().kind() != Layout.Kind.KSPACE)) {
      throw source.error("holds no complex k-space, which --trajectory goes with");
    }
    return scan;
  }

  private static Optional<DataFile> hdf5(Path path, boolean matlab, Source source)
      throws IOException {
    var file = new Hdf5File(path, source);
    RawScan scan = null;
    try {
      String named = source.options().dataset;
      if (named == null) {
        scan = DataExchange.open(file, source);
        scan = scan == null ? NxTomo.open(file, source) : scan;
      } else if (file.find(file.root(), named) instanceof Group entry) {
        scan = NxTomo.open(file, entry, source);
      }
      return scan == null
          ? among(new Hdf5Archive(file, matlab, source), source)
          : Optional.of(scan);
    } finally {
      if (scan == null) {
        file.close();
      }
    }
  }

  private static Optional<DataFile> npz(Path path, Source source) throws IOException {
    try (var zip = new ZipFile(path.toFile())) {
      return among(new NpzArchive(zip, source), source);
    }
  }

  private static @Nullable DataFile npy(Source source) throws IOException {
    try (InputStream head = Input.openFile(source);
        InputStream whole = Input.openFile(source)) {
      Npy.Header header = Npy.header(head, source);
      if (header.isComplex()) {
        return KSpaceArray.read(Npy.read(whole, source), source);
      }
      return header.isReal()
              && NumericArray.squeezed(header.shape()).length == 3
              && source.options().angles != null
          ? stack(Npy.read(whole, source), Map.of(), null, source)
          : null;
    }
  }

  /** With angles, several pages are projections, unless one of them is asked for. */
  private static @Nullable DataFile tiff(Source source) throws IOException {
    if (source.options().angles == null || source.options().sheet != null) {
      return null;
    }
    List<double[][]> pages = Pictures.pages(Input.open(source), source);
    int[] shape = {pages.size(), pages.get(0).length, pages.get(0)[0].length};
    if (pages.stream().anyMatch(page -> page.length != shape[1] || page[0].length != shape[2])) {
      throw source.error("has pages of different sizes; --sheet picks one");
    }
    return pages.size() == 1
        ? null
        : stack(
            new NumericArray(
                shape,
                pages.stream().flatMap(Arrays::stream).flatMapToDouble(Arrays::stream).toArray()),
            Map.of(),
            null,
            source);
  }

  private static Optional<DataFile> among(Archive archive, Source source) throws IOException {
    ReadOptions options = source.options();
    List<String> complex = chosen(archive.complexShapes(), options.dataset);
    boolean table =
        options.target != null || options.yFile != null || options.kind == Layout.Kind.TABLE;
    if (!complex.isEmpty() && !table && options.angles == null) {
      return Optional.of(KSpaceArray.read(read(archive, only(complex, source), source), source));
    }
    Map<String, int[]> shapes = archive.shapes();
    if (options.dataset == null
        && shapes.keySet().stream().anyMatch(name -> name.matches("(?s)(.*/)?image_key"))) {
      throw source.error(
          "has an image_key, but not the layout of NXtomo, with instrument/detector/data and sample/rotation_angle; name the arrays to read with --dataset");
    }
    String given = options.angles;
    String angles =
        shapes.keySet().stream()
            .filter(name -> given == null ? name.matches(ANGLES) : isNamed(name, given))
            .findFirst()
            .orElse(null);
    var beside = new EnumMap<Exposure, String>(Exposure.class);
    FRAMES.forEach(
        (exposure, pattern) ->
            shapes.keySet().stream()
                .filter(name -> name.matches(pattern))
                .findFirst()
                .ifPresent(name -> beside.put(exposure, name)));
    List<String> views =
        chosen(shapes, options.dataset).stream()
            .filter(name -> !beside.containsValue(name))
            .filter(
                name ->
                    given != null
                        || name.matches(SINOGRAM)
                        || NumericArray.squeezed(Objects.requireNonNull(shapes.get(name))).length
                            == 3)
            .toList();
    if (views.isEmpty() || table || (given == null && angles == null)) {
      return Optional.empty();
    }
    NumericArray saved = read(archive, only(views, source), source);
    double[] degrees =
        angles == null
            ? null
            : Angles.degrees(read(archive, angles, source).values(), null, source);
    if (NumericArray.squeezed(saved.shape()).length == 2 && !beside.containsKey(Exposure.FLAT)) {
      try (Sheet sheet = Sheet.ofNumbers(source, saved.rows(source))) {
        return Optional.of(
            degrees == null
                ? Sinogram.read(sheet)
                : Sinogram.read(Grid.read(sheet, Columns.NONE), degrees, source));
      }
    }
    var frames = new EnumMap<Exposure, NumericArray>(Exposure.class);
    for (var each : beside.entrySet()) {
      frames.put(each.getKey(), read(archive, each.getValue(), source));
    }
    return Optional.of(stack(saved, frames, degrees, source));
  }

  /** The arrays of two or more dimensions, of the name that was given if any. */
  private static List<String> chosen(Map<String, int[]> shapes, @Nullable String given) {
    return shapes.entrySet().stream()
        .filter(each -> NumericArray.squeezed(each.getValue()).length >= 2)
        .map(Map.Entry::getKey)
        .filter(name -> given == null || isNamed(name, given))
        .toList();
  }

  private static boolean isNamed(String path, String given) {
    return ("/" + path).endsWith(given.startsWith("/") ? given : "/" + given);
  }

  private static String only(List<String> names, Source source) throws BadFileException {
    if (names.size() > 1) {
      throw source.error(
          "%s and %s may each be the scan; name one with --dataset"
              .formatted(Words.quote(names.get(0)), Words.quote(names.get(1))));
    }
    return names.get(0);
  }

  private static NumericArray read(Archive archive, String name, Source source) throws IOException {
    var unused =
        NumericArray.size(
            Objects.requireNonNull(
                archive.shapes().getOrDefault(name, archive.complexShapes().get(name))),
            source);
    return archive.read(name);
  }

  private static RawScan stack(
      NumericArray saved,
      Map<Exposure, NumericArray> frames,
      double @Nullable [] degrees,
      Source source)
      throws IOException {
    int[] sides = saved.shape().length == 3 ? saved.shape() : NumericArray.squeezed(saved.shape());
    if (sides.length > 3) {
      throw source.error(
          "has the shape %s; save one scan, as views by rows by bins"
              .formatted(Arrays.toString(sides)));
    }
    double[] angles =
        degrees != null
            ? degrees
            : Angles.degrees(Objects.requireNonNull(source.options().angles), sides[0], source);
    return ArrayFrames.open(
        sides.length == 2 ? saved.reshaped(sides[0], 1, sides[1]) : saved.reshaped(sides),
        frames,
        angles,
        source);
  }
}
