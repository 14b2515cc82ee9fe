package io.saddlestream.format.file.table;

import io.saddlestream.format.Words;
import io.saddlestream.format.file.container.Hdf5Archive;
import io.saddlestream.format.file.container.Hdf5File;
import io.saddlestream.format.file.container.MatlabArchive;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.format.file.container.NpzArchive;
import io.saddlestream.format.file.container.ParquetRows;
import io.saddlestream.format.file.container.Pictures;
import io.saddlestream.format.file.container.Seekable;
import io.saddlestream.format.file.container.SparseMatrix;
import io.saddlestream.format.file.container.WorkbookRows;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Columns;
import io.saddlestream.format.file.source.Grid;
import io.saddlestream.format.file.source.Input;
import io.saddlestream.format.file.source.Libraries;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Sheet;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.format.file.text.DelimitedText;
import io.saddlestream.format.file.text.MatrixMarket;
import io.saddlestream.format.file.text.Tabulation;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/** Finds the grid in a file that is not text, and in any file that goes with another. */
public final class Sheets {
  /** A grid, or else a matrix of which only some entries are listed. */
  public record Found(@Nullable Sheet sheet, @Nullable SparseMatrix sparse) {
    Found(Sheet sheet) {
      this(sheet, null);
    }

    /** The grid, with this value in the entries that are not listed. */
    public Sheet whole(double unlisted, Source source) throws BadFileException {
      return sheet != null ? sheet : Objects.requireNonNull(sparse).sheet(unlisted, source);
    }
  }

  private Sheets() {}

  /** The sheet of a file that goes with another, and is expected to be one column. */
  public static Sheet companion(Source source) throws IOException {
    Input input = Input.open(source);
    try {
      if (input.container() != Input.Container.TEXT) {
        return read(input, source).whole(0, source);
      }
      var lines = new Lines(input, source);
      return MatrixMarket.recognises(lines)
          ? MatrixMarket.read(lines, source).sheet(0, source)
          : DelimitedText.open(lines, true, source);
    } catch (IOException e) {
      input.bytes().close();
      throw e;
    }
  }

  /** The numbers of a file that goes with another, as one column or one row. */
  public static double[] vector(Source source, String noun) throws IOException {
    try (Sheet sheet = companion(source)) {
      Grid grid = Grid.read(sheet, Columns.NONE);
      if (grid.width() > 1 && grid.height() > 1) {
        throw source.error("must be one column or one row of " + noun);
      }
      return grid.flat();
    }
  }

  public static Found read(Input input, Source source) throws IOException {
    if (input.container().isPicture()) {
      return new Found(Sheet.ofNumbers(source, Pictures.read(input, source)));
    }
    if (input.container() == Input.Container.NPY) {
      try (InputStream bytes = input.bytes()) {
        return new Found(Sheet.ofNumbers(source, Npy.read(bytes, source).rows(source)));
      }
    }
    Seekable file = Seekable.of(input, source);
    try {
      return switch (input.container()) {
        case PARQUET -> Libraries.call(ParquetRows.FORMAT, source, () -> parquet(file, source));
        case HDF5 ->
            Libraries.call("HDF5 file", source, () -> hdf5(file, input.head()[0] == 'M', source));
        case MATLAB -> Libraries.call("MATLAB file", source, () -> matlab(file, source));
        default -> Libraries.call("zip archive", source, () -> zip(file, source));
      };
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  private static Found parquet(Seekable file, Source source) throws IOException {
    var rows = new ParquetRows(file, source);
    return new Found(Tabulation.ofColumns(rows.header(), rows, source));
  }

  private static Found hdf5(Seekable file, boolean matlab, Source source) throws IOException {
    try (file;
        var hdf = new Hdf5File(file.path(), source)) {
      return new Found(ArchiveSheet.of(new Hdf5Archive(hdf, matlab, source), source));
    }
  }

  private static Found matlab(Seekable file, Source source) throws IOException {
    try (file) {
      return new Found(ArchiveSheet.of(new MatlabArchive(file.path(), source), source));
    }
  }

  private static Found zip(Seekable file, Source source) throws IOException {
    try (var zip = new ZipFile(file.path().toFile())) {
      if (zip.stream().anyMatch(entry -> entry.getName().endsWith(".npy"))) {
        try (file) {
          var archive = new NpzArchive(zip, source);
          SparseMatrix sparse = archive.sparse();
          return sparse == null
              ? new Found(ArchiveSheet.of(archive, source))
              : new Found(null, sparse);
        }
      }
      if (zip.stream().noneMatch(entry -> entry.getName().matches("xl/workbook\\d*\\.xml"))) {
        throw source.error(
            "is a zip archive, but neither .xlsx nor .npz; unzip it, or save the sheet as CSV or .xlsx");
      }
      checkExpansion(zip, source);
    }
    return new Found(
        Tabulation.ofWorkbook(
            Libraries.call(WorkbookRows.FORMAT, source, () -> new WorkbookRows(file, source)),
            source));
  }

  /** The sizes that an archive declares may be false, so each entry is unpacked and counted. */
  private static void checkExpansion(ZipFile zip, Source source) throws IOException {
    Libraries.checkBytes((long) zip.stream().mapToDouble(ZipEntry::getSize).sum(), source);
    for (ZipEntry entry : zip.stream().toList()) {
      try (InputStream in = zip.getInputStream(entry)) {
        if (IOUtils.skip(in, entry.getSize() + 1) > entry.getSize()) {
          throw source.error(
              "is damaged: "
                  + Words.quote(entry.getName())
                  + " expands beyond the size that it declares");
        }
      }
    }
  }
}
