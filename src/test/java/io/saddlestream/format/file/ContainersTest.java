package io.saddlestream.format.file;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The binary formats, on files that other programs wrote; make.py beside them says how. */
class ContainersTest {
  private static final double[][] ROWS = {{1.5, -2, 3}, {1234.25, 0.5, 6}, {7, 8, -9.75}};
  private static final long FIRST = Instant.parse("2024-03-25T14:30:00Z").toEpochMilli();

  private static byte[] bytes(String name) throws IOException {
    try (InputStream in = ContainersTest.class.getResourceAsStream(name)) {
      return in.readAllBytes();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "table.xlsx",
        "table.npz",
        "table.mat",
        "table-7.3.mat",
        "table.h5",
        "snappy.parquet",
        "zstd.parquet",
        "gzip.parquet"
      })
  void oneTableInAnyFormatAndUnderGzip(String name) throws Exception {
    var zipped = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(zipped)) {
      out.write(bytes(name));
    }
    assertThat(Reading.of(bytes(name)).rows()).isDeepEqualTo(ROWS);
    assertThat(Reading.of(zipped.toByteArray()).rows()).isDeepEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(strings = {"table.xlsx", "snappy.parquet", "zstd.parquet", "gzip.parquet"})
  void namesAndTimesAreKept(String name) throws Exception {
    Reading reading = Reading.of(bytes(name));
    assertThat(reading.layout().columnNames()).containsExactly("a", "b");
    assertThat(reading.times()).containsExactly(FIRST, FIRST + 60_000, FIRST + 120_000);
  }

  @Test
  void flagsChooseTheSheetTheArraysAndThePage() throws Exception {
    assertThat(Reading.of(bytes("table.xlsx")).notes())
        .anyMatch(note -> note.contains("'Log' is read; --sheet"));
    assertThatThrownBy(() -> Reading.of(bytes("table.xlsx"), "--sheet", "Logs"))
        .hasMessageContaining("did you mean 'Log'");
    assertThat(Reading.of(bytes("table.h5"), "--dataset", "b,/log/y").rows()[0])
        .containsExactly(-2, 3);
    assertThatThrownBy(() -> Reading.of(bytes("table.npz"), "--dataset", "Z"))
        .hasMessageContaining("'X' [3, 2]");
    assertThat(Reading.of(bytes("16-bit.tif"), "--sheet", "2").readings()[0])
        .containsExactly(65535, 0, 0);
  }

  @Test
  void chunksThatWereNeverWrittenHoldTheFillValue() throws Exception {
    assertThat(Reading.of(bytes("unwritten.h5"), "--as", "image").readings()[0])
        .containsExactly(1, 2, Double.NaN, 3, 4, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  @Test
  void picturesKeepTheirDepth() throws Exception {
    assertThat(Reading.of(bytes("16-bit.tif")).readings()[0]).containsExactly(0, 13107, 65535);
    assertThat(Reading.of(bytes("half.tif")).readings()[0]).containsExactly(0.75, -2, 1000);
    assertThat(Reading.of(bytes("uint32.tif")).readings()[0]).containsExactly(3.2e9, 1, 0);
    assertThat(Reading.of(bytes("int8.tif")).readings()[0]).containsExactly(-30, 1, 127);
    assertThat(Reading.of(bytes("int16.tif")).readings()[0]).containsExactly(-1000, 1, 3000);
    assertThat(Reading.of(bytes("predictor.tif")).readings()[0]).containsExactly(500, 40000, 7);
    assertThat(Reading.of("P5 3 1 1000\n\0\0\1\0\3\0".getBytes(UTF_8)).readings()[0])
        .containsExactly(new double[] {0, 0.256, 0.768}, within(2e-5));
    assertThat(Reading.of("P2\n# made by hand\n3 1\n15\n0 3 15\n".getBytes(UTF_8)).readings()[0])
        .containsExactly(0, 0.2, 1);
    assertThat(Reading.of(bytes("float.tif")).readings()[0])
        .containsExactly(-1.5, Double.NaN, 1000);
    assertThat(Reading.of(bytes("grey.jpg")).readings()[0]).hasSize(64).containsOnly(0.2);
  }

  @Test
  void aSparseMatrixIsCellsAloneAndRowsWithAY(@TempDir Path dir) throws Exception {
    String y =
        Files.writeString(
                dir.resolve("y.mtx"), "%%MatrixMarket matrix array real general\n2 1\n10\n20\n")
            .toString();
    byte[] market =
        "%%MatrixMarket matrix coordinate real general\n% a note\n2 2 3\n1 1 5\n2 1 6\n2 2 7\n"
            .getBytes(UTF_8);
    for (byte[] file : List.of(market, bytes("sparse.npz"))) {
      Reading alone = Reading.of(file);
      assertThat(alone.layout().shape()).isEqualTo(Shape.matrix(2, 2));
      assertThat(alone.readings()).isDeepEqualTo(new double[][] {{5, 6}, {7}});
      Reading rows = Reading.of(file, "--y", y);
      assertThat(((Design.Sparse) rows.measurements().get(1).design()).values())
          .containsExactly(6, 7);
      assertThat(rows.readings()).isDeepEqualTo(new double[][] {{10}, {20}});
    }
    assertThat(Reading.of("%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n").readings())
        .isDeepEqualTo(new double[][] {{1, 2}, {2, 3}});
    assertThatThrownBy(() -> Reading.of(Arrays.copyOf(market, market.length - 6)))
        .hasMessageContaining("cut off");
  }

  @Test
  void aSmallFileThatWouldExpandTooFarIsRefused() throws Exception {
    assertThatThrownBy(() -> Reading.of(bytes("huge.h5"))).hasMessageContaining("2^27");
    var zipped = new ByteArrayOutputStream();
    try (var out = new ZipOutputStream(zipped)) {
      out.putNextEntry(new ZipEntry("xl/workbook.xml"));
      out.write(new byte[1 << 20]);
    }
    // The directory's one entry has its size 24 bytes in, and the last record says where it is.
    ByteBuffer zip = ByteBuffer.wrap(zipped.toByteArray()).order(ByteOrder.LITTLE_ENDIAN);
    int size = zip.getInt(zip.limit() - 6) + 24;
    assertThatThrownBy(() -> Reading.of(zip.putInt(size, Integer.MAX_VALUE).array()))
        .hasMessageContaining("more than 1 GiB");
    assertThatThrownBy(() -> Reading.of(zip.putInt(size, 100).array()))
        .hasMessageContaining("beyond the size that it declares");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "table.xlsx",
        "table.npz",
        "table.mat",
        "table.h5",
        "snappy.parquet",
        "float.tif",
        "grey.jpg"
      })
  void aFileThatIsCutOffIsRefusedInWords(String name) throws Exception {
    byte[] whole = bytes(name);
    assertThatThrownBy(() -> Reading.of(Arrays.copyOf(whole, whole.length / 2)))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining("damaged");
  }
}
