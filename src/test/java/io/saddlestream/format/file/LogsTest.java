package io.saddlestream.format.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.InputStream;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Logs whose plain reading would be wrong without a word. */
class LogsTest {
  private static final String LONG = "tag,time,value\n";

  private static long at(String time) {
    return Instant.parse(time).toEpochMilli();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time                | 2024051223        | 2024051224
      time                | 12.05.2024 23:00  | 12.05.2024 24:00
      date,hour           | 2024-05-12,23     | 2024-05-12,24
      YYYYMMDD,HH         | 20240512,23       | 20240513,0
      year,day,hour       | 2024,133,2300     | 2024,133,2400
      Year,Month,Day,Hour | 2024,5,12,23      | 2024,5,13,0
      """)
  void aTimeMayComeInPartsAndEndItsDay(String names, String first, String second) throws Exception {
    Reading reading = Reading.of("%s,a,y\n%s,1.5,2\n%s,3.5,4\n".formatted(names, first, second));
    assertThat(reading.times())
        .containsExactly(at("2024-05-12T23:00:00Z"), at("2024-05-13T00:00:00Z"));
    assertThat(reading.layout().columnNames()).containsExactly("a");
  }

  @Test
  void anHourThatIsAskedForStaysAPredictor() throws Exception {
    assertThat(
            Reading.of("date,hour,y\n2024-05-12,1,2\n2024-05-12,2,4\n", "--columns", "hour").rows())
        .isDeepEqualTo(new double[][] {{1, 2}, {2, 4}});
  }

  @ParameterizedTest
  @CsvSource({
    "a_quality,Good,Bad",
    "QC,OK,Bad: sensor failure",
    "state,good,bad",
    "a quality,192,24",
    "a_flag,'',Bad"
  })
  void aReadingThatIsFlaggedBadIsAGap(String name, String good, String bad) throws Exception {
    Reading reading =
        Reading.of(
            "time,a,%s,b\n2024-05-12,1,%s,2\n2024-05-13,3,%s,4\n2024-05-14,5,%2$s,6\n"
                .formatted(name, good, bad),
            "--as",
            "matrix");
    assertThat(reading.readings()).isDeepEqualTo(new double[][] {{1, 2}, {4}, {5, 6}});
  }

  @Test
  void aDeadSensorIsNoFlagOfItsNeighbour() throws Exception {
    assertThat(
            Reading.of("time,a,b\n2024-05-12,1,Bad\n2024-05-13,3,Bad\n", "--as", "matrix")
                .readings())
        .isDeepEqualTo(new double[][] {{1}, {3}});
  }

  @Test
  void rowsGoByTheHeaderAboveThem() throws Exception {
    Reading reading = Reading.of("a,b,y\n1,2,3\n1,2,3\n1,2,3\ny,new,a,b\n6,0,4,5\na,b,y\n7,8,9\n");
    assertThat(reading.rows())
        .isDeepEqualTo(new double[][] {{1, 2, 3}, {1, 2, 3}, {1, 2, 3}, {4, 5, 6}, {7, 8, 9}});
    assertThat(reading.notes()).anyMatch(note -> note.contains("'new' begins in line 5"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "predicted,low,high",
        "y_predicted,y_low,y_high",
        "a filled,y filled,__index_level_0__"
      })
  void whatAProgramAddedIsNoReading(String names) throws Exception {
    assertThat(Reading.of("a,y," + names + "\n1,2,3,4,5\n6,7,8,9,9\n").rows())
        .isDeepEqualTo(new double[][] {{1, 2}, {6, 7}});
  }

  @Test
  void dashesUnderTheHeaderAreItsUnits() throws Exception {
    assertThat(Reading.of("a,b,y\n,-,-\n1,2,3\n").rejects()).isEmpty();
  }

  @Test
  void stationsMayGoByNumbers() throws Exception {
    assertThat(
            Reading.of("time,001001,001002\n2024-05-12,1.5,2\n2024-05-13,3,4\n", "--as", "matrix")
                .layout()
                .rowNames())
        .containsExactly("001001", "001002");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 1", "2.5, 2"})
  void ninetyNineIsACodeOnlyFarAboveTheReadings(double step, int readings) throws Exception {
    String rows =
        IntStream.range(0, 38)
            .mapToObj(i -> i + "," + (i % 10 == 0 ? 99.0 : step * i))
            .collect(Collectors.joining("\n"));
    assertThat(Reading.of("a,b\n" + rows, "--as", "matrix").readings()[0]).hasSize(readings);
  }

  @Test
  void aTagWhoseUnitChangesIsRefused() throws Exception {
    String table =
        "tag,time,value,unit\nT,2024-05-12,20,degC\nF,2024-05-12,3,l/s\nT,2024-05-13,68,%s\nF,2024-05-13,4,l/s\n";
    assertThatThrownBy(() -> Reading.of(table.formatted("degF")))
        .hasMessageContainingAll("line 4", "'T'", "degC", "degF");
    assertThat(Reading.of(table.formatted("°C")).rejects()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void theHourThatRepeatsIsTwoHours(boolean newestFirst) throws Exception {
    var rows = new ArrayList<String>();
    List<String> clocks = List.of("01:30", "02:00", "02:30", "02:00", "02:30", "03:00");
    for (int i = 0; i < clocks.size(); i++) {
      rows.add(
          newestFirst ? 0 : i,
          "a,2024-10-27 %s,%d\nb,2024-10-27 %1$s,0\n".formatted(clocks.get(i), i));
    }
    Reading reading = Reading.of(LONG + String.join("", rows), "--time-zone", "Europe/Rome");
    assertThat(reading.measurements())
        .extracting(each -> each.y()[0])
        .containsExactly(0.0, 1.0, 2.0, 3.0, 4.0, 5.0);
    assertThat(reading.times()[5] - reading.times()[3]).isEqualTo(Duration.ofHours(1).toMillis());
  }

  @Test
  void withoutGuessesACodeIsAReadingInALongTable() throws Exception {
    assertThat(
            Reading.of(
                    LONG + "a,2024-05-12,999\na,2024-05-12,1001\nb,2024-05-12,1\n",
                    "--missing",
                    "none")
                .readings())
        .isDeepEqualTo(new double[][] {{1000, 1}});
  }

  @ParameterizedTest
  @ValueSource(strings = {"1904.xlsx", "iso-dates.xlsx"})
  void aWorkbooksDatesAreRightInEitherSystemAndType(String name) throws Exception {
    try (InputStream in = LogsTest.class.getResourceAsStream(name)) {
      assertThat(Reading.of(in.readAllBytes()).times())
          .startsWith(at("2024-03-25T14:30:00Z"), at("2024-03-25T14:31:00Z"));
    }
  }
}
