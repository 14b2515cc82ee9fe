package io.saddlestream.format.file.scan;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.file.container.NumericArray;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.Row;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A grid of k-space from several coils, as one message for each row that has samples. */
final class CoilSamples {
  record Sample(int row, int column, double[] y) {}

  private CoilSamples() {}

  /** The columns row, col, re0, im0, re1, im1 and so on, or numbered from 1. */
  static DataFile read(Sheet sheet, int rowColumn, int columnColumn) throws IOException {
    Source source = sheet.source();
    var parts = new ArrayList<Integer>();
    for (int coil = sheet.find("re0") == Columns.NONE ? 1 : 0;
        sheet.find("re" + coil) != Columns.NONE;
        coil++) {
      parts.addAll(List.of(sheet.find("re" + coil), sheet.find("im" + coil)));
    }
    if (rowColumn == Columns.NONE || columnColumn == Columns.NONE || parts.contains(Columns.NONE)) {
      throw source.error(
          "k-space from several coils needs the columns row, col, re0, im0, re1, im1 and so on");
    }
    var samples = new ArrayList<Sample>();
    var refused = new ArrayList<Entry>();
    for (Row row = sheet.next(); row != null; row = sheet.next()) {
      try {
        sheet.check(row);
        var y = new double[parts.size()];
        for (int i = 0; i < y.length; i++) {
          y[i] = sheet.required(row, parts.get(i));
        }
        samples.add(
            new Sample(frequency(sheet, row, rowColumn), frequency(sheet, row, columnColumn), y));
      } catch (BadRecordException e) {
        refused.add(sheet.refuse(row, e));
      }
    }
    boolean signed = samples.stream().anyMatch(each -> each.row < 0 || each.column < 0);
    int height = side(samples.stream().mapToInt(Sample::row), signed);
    int width = side(samples.stream().mapToInt(Sample::column), signed);
    var unused = NumericArray.size(new int[] {height, width}, source);
    if (!signed) {
      source.note(
          "zero frequency is taken to be in the middle, at row %d and column %d"
              .formatted(height / 2, width / 2));
      samples.replaceAll(
          each -> new Sample(each.row - height / 2, each.column - width / 2, each.y));
    }
    return messages(samples, Shape.matrix(height, width), refused, source);
  }

  /** The least even length that holds these. */
  private static int side(IntStream indices, boolean signed) {
    long least =
        indices
            .asLongStream()
            .map(i -> signed ? 2 * Math.max(-i, i + 1) : i + 2 - i % 2)
            .max()
            .orElse(2);
    return (int) Math.min(least, Integer.MAX_VALUE);
  }

  static DataFile messages(List<Sample> samples, Shape shape, List<Entry> refused, Source source) {
    var messages = new ArrayList<Entry>();
    for (List<Sample> line :
        samples.stream()
            .collect(Collectors.groupingBy(Sample::row, TreeMap::new, Collectors.toList()))
            .values()) {
      var design =
          new Design.Fourier(
              line.stream().mapToInt(Sample::row).toArray(),
              line.stream().mapToInt(Sample::column).toArray());
      double[] y = line.stream().flatMapToDouble(each -> Arrays.stream(each.y)).toArray();
      messages.add(source.measurement(messages.size() + 1L, Message.NO_TIME, design, y));
    }
    return Loaded.of(Layout.of(Layout.Kind.KSPACE, shape), refused, messages);
  }

  static int frequency(Sheet sheet, Row row, int column) throws BadRecordException {
    double frequency = sheet.required(row, column);
    if (frequency != (int) frequency) {
      throw new BadRecordException(sheet.describe(column) + ": a frequency must be whole");
    }
    return (int) frequency;
  }
}
