package io.saddlestream.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Solution;
import io.saddlestream.format.Encoding;
import io.saddlestream.format.EstimateWriter;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.SheetWriter;
import io.saddlestream.linalg.Shape;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import javax.imageio.ImageIO;

/** Saves an estimate in the terms of the file that it came from: its names, and its way round. */
public final class EstimateFiles {
  private EstimateFiles() {}

  /** The record that the job would emit. Sensors are rows in it, whatever they were in the file. */
  public static void json(OutputStream out, Estimate estimate) throws IOException {
    out.write(EstimateWriter.whole(estimate, Encoding.PLAIN));
    out.write('\n');
  }

  /** w alone, as doubles; NaN where the data cannot determine an entry. */
  public static void npy(OutputStream out, Estimate estimate, Layout layout) throws IOException {
    Npy.write(out, savedShape(estimate, layout), saved(estimate, layout));
  }

  /** A vector as names and values, or a matrix as a grid whose undetermined entries are empty. */
  public static void csv(OutputStream out, Estimate estimate, Layout layout) throws IOException {
    try (CsvWriter csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .build(new OutputStreamWriter(out, UTF_8))) {
      if (estimate.shape().isMatrix()) {
        writeGrid(csv, estimate, layout);
      } else {
        writeVector(csv, estimate.solution(), layout);
      }
    }
  }

  /** A matrix in 16-bit grey. A picture keeps its levels; anything else spans black to white. */
  public static void png(OutputStream out, Estimate estimate, Layout layout) throws IOException {
    png(out, savedShape(estimate, layout), saved(estimate, layout), layout);
  }

  /** Likewise of bare values, row by row. */
  public static void png(OutputStream out, Shape shape, double[] values, Layout layout)
      throws IOException {
    DoubleSummaryStatistics range =
        Arrays.stream(values).filter(Double::isFinite).summaryStatistics();
    // Sharpening overshoots a picture's range a little.
    boolean levels =
        layout.kind() == Layout.Kind.IMAGE && range.getMin() > -0.5 && range.getMax() < 1.5;
    double black = levels ? 0 : range.getMin();
    double span = levels ? 1 : range.getMax() - black;
    int[] grey =
        Arrays.stream(values)
            .mapToInt(v -> (int) Math.round(65_535 * Math.min(1, Math.max(0, (v - black) / span))))
            .toArray();
    var image = new BufferedImage(shape.width(), shape.height(), BufferedImage.TYPE_USHORT_GRAY);
    image.getRaster().setPixels(0, 0, shape.width(), shape.height(), grey);
    ImageIO.write(image, "png", out);
  }

  private static void writeVector(CsvWriter csv, Solution solution, Layout layout) {
    csv.writeRecord(layout.columnNames().isEmpty() ? "index" : "name", "value");
    if (solution.intercept() != 0) {
      csv.writeRecord("(intercept)", number(solution.intercept()));
    }
    for (int i = 0; i < solution.w().length; i++) {
      csv.writeRecord(SheetWriter.text(layout.name(i)), number(solution.w()[i]));
    }
  }

  private static void writeGrid(CsvWriter csv, Estimate estimate, Layout layout) {
    Shape shape = savedShape(estimate, layout);
    double[] values = saved(estimate, layout);
    boolean named = estimate.shape().equals(layout.shape());
    List<String> rows = layout.transposed() ? layout.columnNames() : layout.rowNames();
    List<String> columns = layout.transposed() ? layout.rowNames() : layout.columnNames();
    boolean labelled = named && !rows.isEmpty();
    if (named && !columns.isEmpty()) {
      var header = new ArrayList<String>(labelled ? List.of("") : List.of());
      columns.forEach(name -> header.add(SheetWriter.text(name)));
      csv.writeRecord(header);
    }
    for (int row = 0; row < shape.height(); row++) {
      var cells =
          new ArrayList<String>(labelled ? List.of(SheetWriter.text(rows.get(row))) : List.of());
      for (int column = 0; column < shape.width(); column++) {
        cells.add(number(values[row * shape.width() + column]));
      }
      csv.writeRecord(cells);
    }
  }

  private static Shape savedShape(Estimate estimate, Layout layout) {
    Shape shape = estimate.shape();
    return layout.transposed()
        ? Shape.matrix(/* height= */ shape.width(), /* width= */ shape.height())
        : shape;
  }

  private static double[] saved(Estimate estimate, Layout layout) {
    return layout.asSaved(estimate.solution(), estimate.shape());
  }

  private static String number(double value) {
    return Double.isNaN(value) ? "" : value == 0 ? "0" : Double.toString(value);
  }
}
