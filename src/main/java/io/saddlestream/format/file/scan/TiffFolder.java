package io.saddlestream.format.file.scan;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Pictures;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design.Counts.Exposure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A scan as one TIFF for each frame. A file's name, or its subfolder's, tells what it shows. */
public final class TiffFolder implements RawScan.Detector {
  private static final Pattern DARK =
      Pattern.compile("(?is).*(dark|(?<![a-z])(di|df|dc)(?![a-z])).*");
  private static final Pattern FLAT =
      Pattern.compile("(?is).*(flat|white|(?<![a-z])(io|i0|ff|ob|ref)(?![a-z])).*");
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  private final Source source;
  private final Map<Exposure, List<Path>> files;
  private final int height;
  private final int width;

  private TiffFolder(Source source, Map<Exposure, List<Path>> files) throws IOException {
    this.source = source;
    this.files = files;
    double[][] first = picture(files(Exposure.COUNTS).get(0));
    height = first.length;
    width = first[0].length;
  }

  public static RawScan open(Path folder, Source source) throws IOException {
    List<Path> all;
    try (Stream<Path> walk = Files.walk(folder.toRealPath(), 2)) {
      Path root = folder.toRealPath();
      all =
          walk.filter(Files::isRegularFile)
              .map(root::relativize)
              .filter(file -> !file.getFileName().toString().startsWith("."))
              .sorted(Comparator.comparing(TiffFolder::byNumber))
              .toList();
    } catch (UncheckedIOException e) {
      throw source.error("cannot be listed: " + Words.printable(String.valueOf(e.getCause())));
    }
    var files = new EnumMap<Exposure, List<Path>>(Exposure.class);
    for (Path file : all) {
      String name = file.toString();
      if (name.matches("(?is).*\\.tiff?")) {
        Exposure exposure =
            DARK.matcher(name).matches()
                ? Exposure.DARK
                : FLAT.matcher(name).matches() ? Exposure.FLAT : Exposure.COUNTS;
        files.computeIfAbsent(exposure, unused -> new ArrayList<>()).add(folder.resolve(file));
      }
    }
    if (!files.containsKey(Exposure.COUNTS)) {
      throw source.error("is a folder, and holds no projections as .tif files");
    }
    String angles =
        source.options().angles != null
            ? source.options().angles
            : all.stream()
                .filter(file -> file.toString().matches("(?i)(angles|theta)\\.(txt|csv)"))
                .map(file -> folder.resolve(file).toString())
                .findFirst()
                .orElseThrow(
                    () ->
                        source.error(
                            "the projections need their angles: add angles.txt, or give a range such as --angles 0:180"));
    var detector = new TiffFolder(source, files);
    return new RawScan(
        detector, Angles.degrees(angles, detector.frames(Exposure.COUNTS), source), source);
  }

  /** By which view_9 comes before view_10. */
  private static String byNumber(Path file) {
    return DIGITS
        .matcher(file.toString())
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 20 - digits.group().length())) + digits.group());
  }

  private List<Path> files(Exposure exposure) {
    return files.getOrDefault(exposure, List.of());
  }

  private double[][] picture(Path file) throws IOException {
    Source own = source.companion(file.toString());
    Input input = Input.open(own);
    try (var unused = input.bytes()) {
      if (input.container() != Input.Container.TIFF) {
        throw own.error("is not a TIFF image");
      }
      List<double[][]> pages = Pictures.pages(input, own);
      if (pages.size() != 1) {
        throw own.error("has " + pages.size() + " pages; save one file for each frame");
      }
      return pages.get(0);
    }
  }

  @Override
  public int rows() {
    return height;
  }

  @Override
  public int frames(Exposure exposure) {
    return files(exposure).size();
  }

  @Override
  public double[] read(Exposure exposure, int frame, int firstRow, int rows) throws IOException {
    Path file = files(exposure).get(frame);
    double[][] picture = picture(file);
    if (picture.length != height || picture[0].length != width) {
      throw source
          .companion(file.toString())
          .error(
              "has %d x %d pixels, and the first projection has %d x %d"
                  .formatted(picture.length, picture[0].length, height, width));
    }
    return Arrays.stream(picture, firstRow, firstRow + rows)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  @Override
  public void close() {}
}
