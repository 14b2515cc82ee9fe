package io.saddlestream.format.file.guess;

import io.saddlestream.format.Cells;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.source.TextRows;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes over the lines that data loggers write around their tables, by their own formats. */
public final class LoggerRows implements TextRows {
  static final String LABVIEW = "LabVIEW Measurement";

  private enum Format {
    OTHER,
    /** Campbell Scientific: the station, the names, the units, the processing, then data. */
    TOA5,
    /** LabVIEW: a heading for the file and one for each segment, which ends with the names. */
    LVM,
    /** Onset: an event, such as a download, has a row of its own. */
    HOBO
  }

  private final TextRows rows;
  private final Source source;
  private Format format = Format.OTHER;
  private long count;
  private boolean inHeading;
  private boolean noted;

  public LoggerRows(TextRows rows, Source source) {
    this.rows = rows;
    this.source = source;
  }

  @Override
  public @Nullable Fields next() throws IOException {
    Fields row = rows.next();
    while (row != null && !belongs(row.cells())) {
      if (!noted) {
        noted = true;
        source.note(
            "the %s logger's own lines, from line %d, are left out".formatted(format, row.line()));
      }
      row = rows.next();
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    rows.close();
  }

  private boolean belongs(List<String> cells) {
    String first = cells.isEmpty() ? "" : cells.get(0);
    if (first.equals("TOA5") && (count == 0 || format == Format.TOA5)) {
      format = Format.TOA5;
      count = 0;
    } else if (count == 0 && first.equals(LABVIEW)) {
      format = Format.LVM;
    } else if (count < 3 && cells.stream().anyMatch(cell -> cell.contains("LGR S/N"))) {
      format = Format.HOBO;
    }
    count++;
    inHeading =
        (inHeading || first.equals(LABVIEW) || first.equals("Channels"))
            && !first.equals("X_Value");
    return switch (format) {
      case TOA5 -> count == 2 || count > 4;
      case LVM -> !inHeading;
      case HOBO -> !cells.contains("Logged") || cells.stream().skip(1).anyMatch(Cells::isNumber);
      case OTHER -> true;
    };
  }
}
