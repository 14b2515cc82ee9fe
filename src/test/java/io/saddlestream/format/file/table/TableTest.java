package io.saddlestream.format.file.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.format.file.Reading;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.Layout;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One table, saved in many ways, gives the same rows. */
class TableTest {
  private static final String PLAIN = "Größe,b,y\n1.5,-2,3\n1234.25,0.5,6\n7,8,-9.75\n";
  private static final double[][] ROWS = {{1.5, -2, 3}, {1234.25, 0.5, 6}, {7, 8, -9.75}};

  private static void assertIsTheTable(Reading reading) {
    assertThat(reading.rejects()).isEmpty();
    assertThat(reading.rows()).isDeepEqualTo(ROWS);
    assertThat(reading.layout().columnNames()).containsExactly("Größe", "b");
  }

  static Stream<String> spellings() {
    return Stream.of(
        PLAIN,
        PLAIN.strip(),
        PLAIN.replace("\n", "\r\n"),
        PLAIN.replace("\n", "\r"),
        PLAIN.replace(',', '\t'),
        PLAIN.replace(',', '|'),
        PLAIN.replace(",", "   "),
        PLAIN.replace(",", " , "),
        PLAIN.replace(',', ';'),
        PLAIN.replace(',', ';').replace('.', ','),
        PLAIN.replace(',', ';').replace('.', ',').replace("1234", "1.234"),
        "sep=;\n" + PLAIN.replace(',', ';'),
        PLAIN.replaceAll("[^,\n]+", "\"$0\""),
        PLAIN.replaceAll("[^,\n]+", " \"$0\" "),
        PLAIN.replace("1234.25", "\"1,234.25\""),
        PLAIN.replace("1234.25", "1.23425E+03").replace("-2", "\u22122"),
        PLAIN.replace("\n", ",,\n"),
        PLAIN.replace("\n", "\n,,\n\n"),
        PLAIN.replace(",y", ",Y"),
        "Run of 3 May\n\n" + PLAIN,
        "Run of 3 May,,\nSamples,3,\n" + PLAIN,
        "# saved by NumPy\n# " + PLAIN,
        PLAIN.replace("y\n", "y\n[m],[kg],[s]\n"),
        PLAIN.replace("\n7,", "\nGröße,b,y\n7,"),
        "site\tGröße\tb\ty\nPit 1\t1.5\t-2\t3\nPit 2\t1234.25\t0.5\t6\nPit 3\t7\t8\t-9.75\n",
        PLAIN.replace("1.5", "１.５"),
        "y,Größe,b\n3,1.5,-2\n6,1234.25,0.5\n-9.75,7,8\n",
        ",Größe,b,y\n0,1.5,-2,3\n1,1234.25,0.5,6\n2,7,8,-9.75\n",
        "name,Größe,b,y\nAda,1.5,-2,3\nBo,1234.25,0.5,6\n\"Cy, jr\",7,8,-9.75\n");
  }

  @ParameterizedTest
  @MethodSource("spellings")
  void anySpelling(String text) throws Exception {
    assertIsTheTable(Reading.of(text));
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8,true",
    "UTF-16LE,true",
    "UTF-16BE,true",
    "UTF-16LE,false",
    "UTF-32LE,true",
    "windows-1252,false"
  })
  void anyEncoding(Charset charset, boolean marked) throws Exception {
    assertIsTheTable(Reading.of(((marked ? "\uFEFF" : "") + PLAIN).getBytes(charset)));
  }

  @Test
  void aGuessedCodePageIsSaidAndCanBeNamed() throws Exception {
    Charset western = Charset.forName("windows-1252");
    assertThat(Reading.of("Temp °C,débit,y\n1,2,3\n".getBytes(western)).layout().columnNames())
        .containsExactly("Temp °C", "débit");
    assertThat(
            Reading.of("Außentemperatur;Rücklauf;Höhe;y\n1;2;3;4\n".getBytes(western))
                .layout()
                .columnNames())
        .containsExactly("Außentemperatur", "Rücklauf", "Höhe");
    byte[] cyrillic = "вес,y\n1,2\n".getBytes(Charset.forName("windows-1251"));
    assertThat(Reading.of(cyrillic).notes()).anyMatch(note -> note.contains("--charset"));
    assertThat(Reading.of(cyrillic, "--charset", "windows-1251").layout().columnNames())
        .containsExactly("вес");
  }

  @Test
  void gzipWholeAndCutOff() throws Exception {
    var zipped = new ByteArrayOutputStream();
    try (var out = new GZIPOutputStream(zipped)) {
      out.write(PLAIN.getBytes(UTF_8));
    }
    assertIsTheTable(Reading.of(zipped.toByteArray()));
    assertThatThrownBy(() -> Reading.of(Arrays.copyOf(zipped.toByteArray(), zipped.size() - 12)))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining("gzip");
  }

  @Test
  void withoutAColumnNamedYTheLastIsTakenAndThatIsSaid() throws Exception {
    String text = PLAIN.replace(",y", ",price");
    assertIsTheTable(Reading.of(text));
    assertThat(Reading.of(text).notes()).anyMatch(note -> note.contains("'price'; --target"));
    assertThat(Reading.of(text, "--target", "B", "--ignore", "1").rows()[0]).containsExactly(3, -2);
  }

  @Test
  void columnsOfWordsOrOfNothingAreLeftOutAndThatIsSaid() throws Exception {
    Reading reading =
        Reading.of("Größe,city,b,spare,y\n1.5,Oslo,-2,,3\n1234.25,Rome,0.5,,6\n7,Oslo,8,,-9.75\n");
    assertIsTheTable(reading);
    assertThat(String.join("\n", reading.notes())).contains("'city' holds words", "'spare' has no");
  }

  @ParameterizedTest
  @ValueSource(strings = {"inf", "#DIV/0!", "ca. 1.5"})
  void aBadFirstRowIsNotTakenForAHeader(String cell) throws Exception {
    Reading reading = Reading.of(PLAIN.replace("Größe,b,y", cell + ",2.5,3.5"));
    assertThat(reading.rejects()).singleElement().asString().startsWith("1: column 1");
    assertThat(reading.rows()).isDeepEqualTo(ROWS);
  }

  @Test
  void aQuoteThatSwallowsTheFileIsNamed() {
    assertThatThrownBy(() -> Reading.of(PLAIN.replace("1.5", "\"1.5")))
        .hasMessageContaining("line 2: a quote is not closed");
  }

  @Test
  void oneGapDoesNotTurnADatedTableIntoAMatrix() throws Exception {
    Reading reading = Reading.of("day,a,b\n2024-01-01,1,2\n2024-01-02,,3\n2024-01-03,4,5\n");
    assertThat(reading.layout().kind()).isEqualTo(Layout.Kind.TABLE);
    assertThat(reading.rejects()).hasSize(1);
  }

  @Test
  void readingsInAFileOfTheirOwn(@TempDir Path dir) throws Exception {
    String x = "Größe;b\n1,5;-2\n1234,25;0,5\n7;8\n";
    Path y = Files.writeString(dir.resolve("y.csv"), "octane\n3\n6\n-9,75\n");
    assertIsTheTable(Reading.of(x, "--y", y.toString()));
    assertThatThrownBy(() -> Reading.of(x + "1;1\n", "--y", y.toString()))
        .hasMessageContaining("ends after 3 rows");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1,NA,3|column 'b': the value is missing",
        "1,,3|column 'b': the value is missing",
        "1,2x,3|column 'b': '2x' is not a number",
        "1,1e999,3|column 'b': the number is infinite",
        "1,2|the row has 2 cells, and the table has 3",
        "1,2,3,4|the row has 4 cells, and the table has 3",
        "Total,6.5,-0.75|the row 'Total' sums up other rows"
      })
  void aBadRowIsRejectedWithItsLineAndTheOthersStay(String row, String reason) throws Exception {
    Reading reading = Reading.of(PLAIN.replace("\n7,", "\n" + row + "\n7,"));
    assertThat(reading.rejects()).containsExactly("4: " + reason);
    assertThat(reading.rows()).isDeepEqualTo(ROWS);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-03-25T14:30:00Z",
        "2024-03-25 15:30:00+01:00",
        "25.03.2024 14:30",
        "25/03/2024 14:30:00",
        "3/25/24 2:30 PM",
        "25-Mar-2024 14:30",
        "45376.6041666667",
        "1711377000",
        "1711377000000"
      })
  void anySpellingOfATime(String time) throws Exception {
    assertThat(Reading.of("time,a,y\n" + time + ",1.5,2\n").times())
        .containsExactly(Instant.parse("2024-03-25T14:30:00Z").toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a;y/1.234;2/5.678;3|--decimal|comma",
        "a;y/1,5;2.5/0,25;3.5|--decimal|comma",
        "date,a,y/01-02-2024,1,2/03-02-2024,2,3|--dates|dmy",
        "time,a,y/45000.5,1,2/45001.5,2,3|--time-unit|excel",
        "a,rent,y/1,$9.50,2/2,$7.25,3|--ignore|2"
      })
  void whatIsAmbiguousNamesTheFlagThatSettlesIt(String lines, String flag, String value)
      throws Exception {
    String text = lines.replace('/', '\n');
    assertThatThrownBy(() -> Reading.of(text))
        .isInstanceOf(BadFileException.class)
        .hasMessageContaining(flag);
    assertThat(Reading.of(text, flag, value).layout().columnNames()).containsExactly("a");
  }

  @Test
  void columnsMayGiveEachRowItsFeedAndNoise() throws Exception {
    Reading reading = Reading.of("Feed,a,y,stddev\nnorth,1,2,0.5\nsouth,3,4,\n", "--stddev", "9");
    assertThat(reading.measurements())
        .extracting(row -> row.feed() + " " + row.stddev())
        .containsExactly("north 0.5", "south 9.0");
  }
}
