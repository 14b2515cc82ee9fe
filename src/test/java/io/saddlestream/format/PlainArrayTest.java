package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.saddlestream.feed.Measurement;
import io.saddlestream.operator.Design;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The short cut for long arrays gives the bits that the JDK's parser gives. */
class PlainArrayTest {
  private static final MessageReader READER = new MessageReader(Limits.DEFAULT);
  private static final String LONG = "0.125,".repeat(100);

  private static void assertParsesLikeTheJdk(List<String> numbers) throws Exception {
    byte[] json = ("[" + String.join(", ", numbers) + "]").getBytes(UTF_8);
    double[] parsed = new PlainArray(json, 0).read("x").finite();
    assertThat(parsed).hasSize(numbers.size());
    for (int i = 0; i < parsed.length; i++) {
      if (Double.compare(parsed[i], Double.parseDouble(numbers.get(i))) != 0) {
        throw new AssertionError(numbers.get(i) + " was read as " + parsed[i]);
      }
    }
  }

  private static List<String> draw(Function<SplittableRandom, String> number) {
    var random = new SplittableRandom(1);
    return Stream.generate(() -> number.apply(random)).limit(40_000).toList();
  }

  private static double anySize(SplittableRandom random) {
    return random.nextGaussian() * Math.pow(10, random.nextInt(-80, 80));
  }

  @Test
  void numbersAsProgramsWriteThem() throws Exception {
    assertParsesLikeTheJdk(draw(r -> Double.toString(r.nextGaussian())));
    assertParsesLikeTheJdk(draw(r -> Double.toString(anySize(r))));
    assertParsesLikeTheJdk(draw(r -> Long.toString(r.nextLong() >> r.nextInt(64))));
    assertParsesLikeTheJdk(
        draw(r -> String.format(Locale.ROOT, "%." + r.nextInt(25) + "f", r.nextGaussian() / 50)));
  }

  @Test
  void numbersNearlyHalfWayBetweenTwoDoubles() throws Exception {
    assertParsesLikeTheJdk(
        draw(
            random -> {
              double below = anySize(random);
              return new BigDecimal(below)
                  .add(new BigDecimal(Math.ulp(below) / 2))
                  .round(new MathContext(random.nextInt(16, 22)))
                  .toString();
            }));
  }

  @Test
  void numbersAtTheEdges() throws Exception {
    assertParsesLikeTheJdk(
        List.of(
            "0 -0.0 0e5 9007199254740993 9007199254740995 0.99999999999999999 1e23 1E+2 4.9e-324 1e-999 1.7976931348623157e308 9223372036854775808 0.000000000000000000000000001 1.5"
                .split(" ")));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"01", "1.", ".5", "+1", "-", "1e", "1e+", "1 2", "", "1e999", "[1]", "0x1"})
  void whatIsNotAFiniteJsonNumberIsRefusedInALongArrayToo(String number) {
    byte[] record = ("{\"x\":[" + LONG + number + "],\"y\":1}").getBytes(UTF_8);
    assertThatThrownBy(() -> READER.read(record, "a", 0)).isInstanceOf(BadRecordException.class);
  }

  @Test
  void theShortCutTakesTheMessagesOwnArrayOnly() throws Exception {
    String row = "[" + LONG + "2]";
    byte[] record =
        "{\"meta\":{\"x\":[7]},\"y\":[5,6],\"x\" : [%s, %s],\"stddev\":3}"
            .formatted(row, row)
            .getBytes(UTF_8);
    assertThat(LongArrays.read(record, Dates.DEFAULT)).isNotNull();
    var block = (Measurement) READER.read(record, "a", 0);
    assertThat(((Design.Dense) block.design()).values()).hasSize(202).endsWith(0.125, 2);
    assertThat(block.y()).containsExactly(5, 6);
    assertThat(block.stddev()).isEqualTo(3);
  }

  @Test
  void aLongFrameMayHaveGaps() throws Exception {
    byte[] record = ("{\"frame\":true,\"y\":[" + LONG + "null]}").getBytes(UTF_8);
    assertThat(((Measurement) READER.read(record, "a", 0)).y()[100]).isNaN();
  }
}
