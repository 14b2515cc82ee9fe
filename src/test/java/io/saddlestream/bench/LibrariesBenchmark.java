package io.saddlestream.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.NumberInput;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Limits;
import io.saddlestream.format.MessageReader;
import io.saddlestream.regularizer.MatrixWork;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleFunction;

/** What is written by hand although a library does the job, against that library. */
final class LibrariesBenchmark implements Benchmark {
  @Override
  public String name() {
    return "libraries";
  }

  @Override
  public List<Row> run(Bench bench) {
    return List.of(
        parsing("with four decimals", x -> Row.format("%.4f", x)),
        parsing("in full", Double::toString),
        cells(),
        row("The product of 200 × 500 and 500 × 200", MatrixWork.product()),
        row("A Cholesky factorization, 200 × 200", MatrixWork.cholesky()),
        row("The singular values of 200 × 500, of rank 5", MatrixWork.singularValues()),
        row("The eigenvectors of 10 × 10", MatrixWork.spectrum()));
  }

  private static Row cells() {
    List<String> cells =
        new Random(1).doubles(500, -2, 2).mapToObj(x -> Row.format("%.4f", x)).toList();
    var numbers = new double[cells.size()];
    return Row.faster(
        "Telling and parsing 500 cells of a table",
        Timing.seconds(
            () -> Arrays.setAll(numbers, i -> Cells.parse(cells.get(i), Cells.Decimal.POINT))),
        "Jackson's fast parser",
        Timing.seconds(
            () -> Arrays.setAll(numbers, i -> NumberInput.parseDouble(cells.get(i), true))),
        Double.NaN);
  }

  private static Row row(String work, MatrixWork both) {
    return Row.faster(
        work, Timing.seconds(both.ours()), "EJML", Timing.seconds(both.ejml()), Double.NaN);
  }

  private static Row parsing(String how, DoubleFunction<String> text) {
    String row = new Random(1).doubles(500, -2, 2).mapToObj(text).collect(joining(","));
    // Keys are read in any case, but only the usual spelling takes the short cut.
    return Row.faster(
        "Parsing a row of 500 numbers " + how,
        parsing("{\"feed\":\"a\",\"x\":[" + row + "],\"y\":1}"),
        "Jackson's fast parser",
        parsing("{\"feed\":\"a\",\"X\":[" + row + "],\"y\":1}"),
        Double.NaN);
  }

  private static double parsing(String message) {
    var reader = new MessageReader(Limits.DEFAULT);
    byte[] json = message.getBytes(UTF_8);
    return Timing.seconds(
        () -> {
          try {
            reader.read(json, null, 0);
          } catch (BadRecordException e) {
            throw new AssertionError(e);
          }
        });
  }
}
