package io.saddlestream.format.file;

import static java.lang.Double.NaN;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.format.Limits;
import io.saddlestream.format.file.container.Npy;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Design;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every kind of file but the table. */
class OtherKindsTest {
  private static byte[] npy(String header, byte[] data) {
    String start = "\u0093NUMPY\1\0" + (char) header.length() + "\0" + header;
    return ByteBuffer.allocate(start.length() + data.length)
        .put(start.getBytes(ISO_8859_1))
        .put(data)
        .array();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "+1 1:0.5 3:2\n-1 2:1\n",
        "+1 0:0.5 2:2\r\n-1 1:1\r\n",
        "# spam\n1 qid:7 1:.5\t3:2e0 # a note\n\n-1  2:1"
      })
  void libsvmCountsFromOneUnlessAZeroOccurs(String text) throws Exception {
    Reading reading = Reading.of(text.getBytes(UTF_8));
    var first = (Design.Sparse) reading.measurements().get(0).design();
    assertThat(first.indices()).containsExactly(0, 2);
    assertThat(first.values()).containsExactly(0.5, 2);
    assertThat(reading.readings()).isDeepEqualTo(new double[][] {{1}, {-1}});
  }

  @Test
  void libsvmRejectsABadLineAndKeepsARowWithoutFeatures() throws Exception {
    Reading reading = Reading.of("1 1:2\n1 1:2 2:3\n1 1:x\n-1\n".getBytes(UTF_8));
    assertThat(reading.measurements()).hasSize(3);
    assertThat(reading.rejects()).singleElement().asString().startsWith("3: 'x'");
  }

  @Test
  void jsonLinesRejectsALongLineAndGoesOn() throws Exception {
    var limits = new Limits(1024, 256, 100, 100, 1 << 20, 10, 900_000);
    String row = "{\"x\":[1],\"y\":2}\n";
    byte[] text = (row + "\n{\"x\":[" + "1,".repeat(600) + "1],\"y\":2}\n" + row).getBytes(UTF_8);
    Reading reading = Reading.of("rows.jsonl", text, limits);
    assertThat(reading.measurements()).hasSize(2);
    assertThat(reading.rejects()).singleElement().asString().startsWith("3: the line is longer");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "date,north,south\n2024-01-13,1,\n2024-01-14,2,5\n2024-01-15,NA,6\n",
        "Datum;north;south\n15.01.2024;-;6\n14.01.2024;2;5\n13.01.2024;1;#N/A\n",
        "sensor,2024-01-13,2024-01-14,2024-01-15\nnorth,1,2,nan\nsouth,,5,6\n"
      })
  void sensorsByTimeEitherWayRoundAndInAnyOrder(String text) throws Exception {
    Reading reading = Reading.of(text);
    assertThat(reading.layout().shape()).isEqualTo(Shape.matrix(2, 3));
    assertThat(reading.layout().rowNames()).containsExactly("north", "south");
    assertThat(reading.layout().columnNames().get(0)).contains("13");
    assertThat(reading.readings()).isDeepEqualTo(new double[][] {{1}, {2, 5}, {6}});
    var last = (Design.Cells) reading.measurements().get(2).design();
    assertThat(last.rows()).containsExactly(1);
    assertThat(last.columns()).containsExactly(2);
  }

  @Test
  void aSinogramEitherWayRound(@TempDir Path dir) throws Exception {
    String angles = Files.writeString(dir.resolve("angles.txt"), "0\n90\n").toString();
    for (Reading reading :
        new Reading[] {
          Reading.of("5,1,7\n4,9,6\n", "--angles", angles),
          Reading.of("5\t4\n1\t9\n7\t6\n", "--angles", angles),
          Reading.of("5,1,7\n4,9,6\n", "--angles", "0:180"),
          Reading.of("angle,a,b,c\n0,5,1,7\n90,4,9,6\n", "--as", "sinogram")
        }) {
      assertThat(reading.readings()).isDeepEqualTo(new double[][] {{5, 1, 7}, {4, 9, 6}});
      assertThat(reading.measurements().get(1).design()).isEqualTo(new Design.View(90));
    }
  }

  @Test
  void anglesThatMayBeRadiansAreNotGuessedAt() {
    assertThatThrownBy(() -> Reading.of("5,1,7\n4,9,6\n1,1,1\n", "--angles", "0:3.14"))
        .hasMessageContaining("--angle-unit");
  }

  @Test
  void aSignalKeepsThePlacesOfItsGaps() throws Exception {
    assertThat(Reading.of("mV\n0,5\nNA\n-1,25\n").readings()[0]).containsExactly(0.5, NaN, -1.25);
    assertThat(Reading.of("mV\ninf\n0.5\n\"\"\n2\n").readings()[0])
        .containsExactly(NaN, 0.5, NaN, 2);
    assertThat(Reading.of("0.5\n\n2\n").notes()).anyMatch(note -> note.contains("line 2 holds no"));
  }

  @Test
  void kspace() throws Exception {
    Reading reading = Reading.of("row,col,re,im\n3,-2,0.5,1.5\n");
    assertThat(((Design.Fourier) reading.measurements().get(0).design()).columns())
        .containsExactly(-2);
    assertThat(reading.readings()[0]).containsExactly(0.5, 1.5);
  }

  @Test
  void npyInEitherOrderOfBytesAndAxes() throws Exception {
    double[][] rows = {{1, 2, 3}, {4, 5, -6}};
    var written = new ByteArrayOutputStream();
    Npy.write(written, Shape.matrix(2, 3), new double[] {1, 2, 3, 4, 5, -6});
    assertThat(Reading.of(written.toByteArray()).rows()).isDeepEqualTo(rows);
    byte[] byColumn =
        npy(
            "{'descr': '>i2', 'fortran_order': True, 'shape': (2, 3), }",
            new byte[] {0, 1, 0, 4, 0, 2, 0, 5, 0, 3, -1, -6});
    assertThat(Reading.of(byColumn).rows()).isDeepEqualTo(rows);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "<f8;10000, 10000;is cut off",
        "<f8;100000, 100000;2^27",
        "<f8;2, 2, 2;two-dimensional",
        "<c16;2,;holds complex numbers",
        "|O;2,;save numbers of single or double precision"
      })
  void aBadNpyIsRefusedBeforeMemoryIsTaken(String type, String shape, String cause) {
    byte[] file = npy("{'descr': '%s', 'shape': (%s), }".formatted(type, shape), new byte[64]);
    assertThatThrownBy(() -> Reading.of(file))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void picturesAreGreyLevelsFromZeroToOne() throws Exception {
    var image = new BufferedImage(3, 1, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, 3, 1, new int[] {0, 51, 255});
    var png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    for (byte[] file :
        new byte[][] {
          png.toByteArray(),
          "P5\n# a note\n3 1\n255\n\0\63\377".getBytes(ISO_8859_1),
          "P2 3 1 1000\n0 200 1000\n".getBytes(ISO_8859_1)
        }) {
      Reading reading = Reading.of(file);
      assertThat(reading.layout().shape()).isEqualTo(Shape.matrix(1, 3));
      assertThat(reading.readings()[0]).containsExactly(0, 0.2, 1);
    }
  }

  @Test
  void aTransparentPixelIsAGap() throws Exception {
    var image = new BufferedImage(2, 1, BufferedImage.TYPE_INT_ARGB);
    image.setRGB(1, 0, 0xFFFF0000);
    var png = new ByteArrayOutputStream();
    ImageIO.write(image, "png", png);
    assertThat(Reading.of(png.toByteArray()).readings()[0]).containsExactly(NaN, 0.299);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      ignoreLeadingAndTrailingWhitespace = false,
      value = {
        "PK\3\4...;damaged or unsupported zip",
        "P5 99999 99999 255 ;limits.unknowns",
        "[{\"y\":1},2];must hold objects",
        "only,names;no rows of numbers"
      })
  void whatCannotBeReadSaysWhy(String start, String cause) {
    assertThatThrownBy(() -> Reading.of(start.getBytes(ISO_8859_1)))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(cause);
  }
}
