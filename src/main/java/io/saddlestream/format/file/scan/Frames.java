package io.saddlestream.format.file.scan;

import io.saddlestream.feed.Message;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Loaded;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Images and signals, which are read whole as frames. */
public final class Frames {
  private Frames() {}

  public static DataFile image(Sheet sheet) throws IOException {
    Grid grid = Grid.read(sheet, Columns.NONE);
    Source source = sheet.source();
    Entry frame = source.measurement(1, Message.NO_TIME, new Design.Frame(), grid.flat());
    var layout = Layout.of(Layout.Kind.IMAGE, Shape.matrix(grid.height(), grid.width()));
    return Loaded.of(layout, grid.refused(), List.of(frame));
  }

  /**
   * One column or one row of samples.
   *
   * @param expected the feed's shape, into whose length the signal is cut; or null for one frame
   */
  public static DataFile signal(Sheet sheet, @Nullable Shape expected) throws IOException {
    Grid grid = Grid.read(sheet, Columns.NONE);
    Source source = sheet.source();
    if (grid.width() > 1 && grid.height() > 1) {
      throw source.error(
          "a signal is one column, and this has "
              + grid.width()
              + "; leave others out with --ignore");
    }
    for (int row = 1; row < grid.height(); row++) {
      if (grid.line(row) > grid.line(row - 1) + 1) {
        source.note(
            "line %d holds no sample, and is passed over; write NA for a gap"
                .formatted(grid.line(row - 1) + 1));
        break;
      }
    }
    double[] samples = grid.flat();
    int length = expected == null ? samples.length : expected.size();
    var frames = new ArrayList<Entry>();
    for (int from = 0; from < samples.length; from += length) {
      double[] y = Arrays.copyOfRange(samples, from, from + length);
      // The last frame is filled up with missing readings.
      Arrays.fill(y, Math.min(length, samples.length - from), length, Double.NaN);
      long line = grid.line(grid.width() == 1 ? from : 0);
      frames.add(source.measurement(line, Message.NO_TIME, new Design.Frame(), y));
    }
    List<String> names = grid.width() == 1 ? grid.rowNames() : grid.columnNames();
    var layout = new Layout(Layout.Kind.SIGNAL, Shape.vector(length), List.of(), names, false, 0);
    return Loaded.of(layout, grid.refused(), frames);
  }
}
