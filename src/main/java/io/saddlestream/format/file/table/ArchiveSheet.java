package io.saddlestream.format.file.table;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Archive;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.guess.KindGuess;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Makes one grid of an archive's arrays: one matrix, X beside y, or vectors side by side. */
final class ArchiveSheet {
  private static final int LISTED = 12;

  private ArchiveSheet() {}

  static Sheet of(Archive archive, Source source) throws IOException {
    Map<String, int[]> shapes = new LinkedHashMap<>(archive.shapes());
    shapes
        .values()
        .removeIf(
            shape ->
                NumericArray.squeezed(shape).length == 0
                    || Arrays.stream(shape).anyMatch(side -> side == 0));
    String given = source.options().dataset;
    List<String> names = given == null ? usual(shapes, source) : named(given, shapes, source);
    long values = 0;
    for (String name : names) {
      values += NumericArray.size(shape(shapes, name), source);
    }
    Libraries.checkValues(values, source);
    if (given == null && names.size() < shapes.size()) {
      source.note("the arrays " + list(names, shapes) + " are read; --dataset names others");
    }
    return names.size() == 1
        ? Sheet.ofNumbers(source, archive.read(names.get(0)).rows(source))
        : sideBySide(archive, names, source);
  }

  private static List<String> usual(Map<String, int[]> shapes, Source source)
      throws BadFileException {
    List<String> all = List.copyOf(shapes.keySet());
    String y = Objects.requireNonNullElse(source.options().target, "y");
    for (String readings : all) {
      int[] length = sides(shapes, readings);
      List<String> designs =
          all.stream()
              .filter(
                  name -> sides(shapes, name).length == 2 && sides(shapes, name)[0] == length[0])
              .toList();
      if (last(readings).equalsIgnoreCase(y) && length.length == 1 && designs.size() == 1) {
        return List.of(designs.get(0), readings);
      }
    }
    if (all.size() == 1
        || (!all.isEmpty()
            && all.stream()
                .allMatch(
                    name ->
                        Arrays.equals(
                            sides(shapes, name), new int[] {sides(shapes, all.get(0))[0]})))) {
      // Arrays have no order of their own, and a table's last column is its y.
      return all.stream()
          .sorted(Comparator.comparing(name -> KindGuess.isTarget(last(name))))
          .toList();
    }
    throw source.error(
        all.isEmpty()
            ? "holds no array of real numbers"
            : "holds "
                + list(all, shapes)
                + "; name those to read with --dataset, as in --dataset A,b");
  }

  /** A name may be an array's whole path, its last part, or a group of arrays. */
  private static List<String> named(String given, Map<String, int[]> shapes, Source source)
      throws BadFileException {
    var names = new ArrayList<String>();
    for (String each : given.split(",", -1)) {
      String name = each.strip().replaceAll("^/|/$", "");
      List<String> found =
          shapes.containsKey(name)
              ? List.of(name)
              : shapes.keySet().stream()
                  .filter(path -> ("/" + path + "/").contains("/" + name + "/"))
                  .toList();
      if (found.isEmpty()) {
        throw source.error(
            "--dataset: there is no array of real numbers named "
                + Words.quote(each)
                + "; there are "
                + list(List.copyOf(shapes.keySet()), shapes));
      }
      names.addAll(found);
    }
    return names;
  }

  private static Sheet sideBySide(Archive archive, List<String> names, Source source)
      throws IOException {
    var header = new ArrayList<String>();
    var blocks = new ArrayList<double[][]>();
    for (String name : names) {
      NumericArray array = archive.read(name);
      double[][] block =
          new NumericArray(NumericArray.squeezed(array.shape()), array.values()).rows(source);
      if (!blocks.isEmpty() && block.length != blocks.get(0).length) {
        throw source.error(
            "the arrays " + list(names, archive.shapes()) + " differ in their numbers of rows");
      }
      blocks.add(block);
      IntStream.rangeClosed(1, block[0].length)
          .forEach(j -> header.add(last(name) + (block[0].length == 1 ? "" : j)));
    }
    double[][] rows = new double[blocks.get(0).length][];
    Arrays.setAll(
        rows, row -> blocks.stream().flatMapToDouble(block -> Arrays.stream(block[row])).toArray());
    return Sheet.ofNumbers(source, header, rows);
  }

  private static String list(List<String> names, Map<String, int[]> shapes) {
    return names.stream()
        .limit(LISTED)
        .map(name -> Words.quote(name) + " " + Arrays.toString(shapes.get(name)))
        .collect(Collectors.joining(", ", "", names.size() > LISTED ? " and more" : ""));
  }

  private static int[] shape(Map<String, int[]> shapes, String name) {
    return Objects.requireNonNull(shapes.get(name));
  }

  private static int[] sides(Map<String, int[]> shapes, String name) {
    return NumericArray.squeezed(shape(shapes, name));
  }

  private static String last(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
