package io.saddlestream.format.file.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.input.BoundedInputStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's bytes, unzipped, and the container that its first bytes show.
 *
 * @param file that holds just these bytes; null for a pipe, or if they were compressed
 */
public record Input(InputStream bytes, Container container, byte[] head, @Nullable Path file) {
  public enum Container {
    TEXT(),
    NPY("\u0093NUMPY"),
    PNG("\u0089PNG"),
    PGM(),
    JPEG("\u00FF\u00D8\u00FF"),
    TIFF("II*\0", "MM\0*"),
    ZIP("PK\3\4"),
    HDF5("\u0089HDF", "MATLAB 7"),
    MATLAB("MATLAB 5"),
    PARQUET("PAR1\u0015");

    @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
    private final List<String> starts;

    Container(String... starts) {
      this.starts = List.of(starts);
    }

    public boolean isPicture() {
      return this == PNG || this == PGM || this == JPEG || this == TIFF;
    }
  }

  private static final int BUFFER = 1 << 16;

  /** Formats that people have at hand, by their first bytes, and what to do with each. */
  private static final Map<String, String> FOREIGN =
      Map.of(
          "\u00D0\u00CF\u0011\u00E0",
              "an Excel 97 or encrypted workbook; save it as .xlsx without a password, or as CSV",
          "II+\0", "a BigTIFF image; save it as a plain TIFF",
          "MM\0+", "a BigTIFF image; save it as a plain TIFF",
          "ARROW1", "an Arrow or Feather file; save it as Parquet",
          "CDF\1", "a classic NetCDF file; save it as NetCDF-4, which is HDF5",
          "CDF\2", "a classic NetCDF file; save it as NetCDF-4, which is HDF5",
          "\u00FD7zXZ", "compressed with xz; unpack it, or use gzip",
          "(\u00B5/\u00FD", "compressed with zstd; unpack it, or use gzip");

  public static Input open(Source source) throws IOException {
    if (source.name().equals(Source.STDIN)) {
      return of(System.in, source);
    }
    BoundedInputStream file = BoundedInputStream.builder().setInputStream(openFile(source)).get();
    try {
      Path path = Path.of(source.name());
      Input input = of(file, Files.isRegularFile(path) ? path : null, source);
      if (input.container == Container.TEXT && Files.isRegularFile(path)) {
        double size = (double) Files.size(path);
        source.findings().readShare = () -> Math.min(1, (double) file.getCount() / size);
      }
      return input;
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  public static Input of(InputStream raw, Source source) throws IOException {
    return of(raw, null, source);
  }

  private static Input of(InputStream raw, @Nullable Path file, Source source) throws IOException {
    InputStream bytes = new BufferedInputStream(raw, BUFFER);
    boolean zipped = start(bytes).startsWith("\u001F\u008B");
    if (zipped) {
      bytes = new BufferedInputStream(unzipped(bytes, source), BUFFER);
    }
    String start = start(bytes);
    return new Input(
        bytes, container(start, source), start.getBytes(ISO_8859_1), zipped ? null : file);
  }

  private static InputStream unzipped(InputStream zipped, Source source) throws IOException {
    String damaged = "is a damaged or cut-off gzip file";
    try {
      return new GZIPInputStream(zipped, BUFFER) {
        @Override
        public int read(byte[] buffer, int offset, int length) throws IOException {
          try {
            return super.read(buffer, offset, length);
          } catch (ZipException | EOFException e) {
            throw source.error(damaged);
          }
        }
      };
    } catch (ZipException | EOFException e) {
      throw source.error(damaged);
    }
  }

  public static InputStream openFile(Source source) throws IOException {
    try {
      Path path = Path.of(source.name());
      if (Files.isDirectory(path)) {
        throw source.error("is a folder, not a file");
      }
      // A channel's stream cannot tell what a named pipe has available, and fails when asked.
      return Files.isRegularFile(path) || !Files.exists(path)
          ? Files.newInputStream(path)
          : new FileInputStream(path.toFile());
    } catch (NoSuchFileException | InvalidPathException e) {
      throw source.error("there is no such file");
    } catch (AccessDeniedException e) {
      throw source.error("permission to read it is denied");
    }
  }

  private static String start(InputStream bytes) throws IOException {
    bytes.mark(8);
    byte[] start = bytes.readNBytes(8);
    bytes.reset();
    return new String(start, ISO_8859_1);
  }

  private static Container container(String start, Source source) throws BadFileException {
    for (Map.Entry<String, String> foreign : FOREIGN.entrySet()) {
      if (start.startsWith(foreign.getKey())) {
        throw source.error("is " + foreign.getValue());
      }
    }
    for (Container container : Container.values()) {
      if (container.starts.stream().anyMatch(start::startsWith)) {
        return container;
      }
    }
    // P2 alone on its line could head a column, too.
    boolean pgm = start.matches("(?s)P[25]\\s+[#\\d].*") && !source.hasExtension("csv|tsv|txt");
    return pgm ? Container.PGM : Container.TEXT;
  }
}
