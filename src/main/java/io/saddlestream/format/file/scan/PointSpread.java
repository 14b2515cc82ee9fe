package io.saddlestream.format.file.scan;

import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.table.Sheets;
import io.saddlestream.format.file.text.DelimitedText;
import java.io.IOException;
import java.util.Arrays;

/** A blur's kernel from an array or a picture, such as that of a bead or a star. */
public final class PointSpread {
  /** A border is dropped if none of its entries has this share of the light. */
  private static final double FAINT = 1e-6;

  private PointSpread() {}

  /** With odd sides and a sum of 1. The middle of an even side is the entry after its half. */
  public static double[][] read(Source source) throws IOException {
    double[][] saved;
    Input input = Input.open(source);
    try (var unused = input.bytes();
        Sheet sheet =
            input.container() == Input.Container.TEXT
                ? DelimitedText.open(new Lines(input, source), false, source)
                : Sheets.read(input, source).whole(0, source)) {
      Grid grid = Grid.read(sheet, Columns.NONE);
      saved = grid.width() == 1 ? grid.transposed().values() : grid.values();
    }
    double sum = Arrays.stream(saved).flatMapToDouble(Arrays::stream).sum();
    if (!(sum > 0 && Double.isFinite(sum))) {
      throw source.error("is no kernel: its entries must be numbers, with a sum above zero");
    }
    int top = saved.length / 2;
    int left = saved[0].length / 2;
    int down = 0;
    int across = 0;
    for (int row = 0; row < saved.length; row++) {
      for (int column = 0; column < saved[row].length; column++) {
        if (Math.abs(saved[row][column]) > FAINT * sum) {
          down = Math.max(down, Math.abs(row - top));
          across = Math.max(across, Math.abs(column - left));
        }
      }
    }
    var kernel = new double[2 * down + 1][2 * across + 1];
    for (int row = top - down; row <= Math.min(saved.length - 1, top + down); row++) {
      for (int column = left - across;
          column <= Math.min(saved[row].length - 1, left + across);
          column++) {
        kernel[row - top + down][column - left + across] = saved[row][column] / sum;
      }
    }
    if (Math.abs(sum - 1) > 1e-3) {
      source.note("the kernel is divided by its sum, so that the result keeps the input's scale");
    }
    return kernel;
  }
}
