package io.saddlestream.experiment;

import io.saddlestream.feed.Measurement;
import io.saddlestream.format.file.source.BadFileException;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.SparseOperator;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A regression problem with sparse rows. */
public record SparseTable(String name, int columns, List<Row> rows) {
  /** Enough for two in each fold. */
  private static final int FEWEST_ROWS = 8;

  /** One equation; its indices are distinct. */
  public record Row(int[] indices, double[] values, double y) {}

  /** Reads a LIBSVM file whole, and refuses it at its first bad line. */
  public static SparseTable read(String name, DataFile file) throws IOException {
    var rows = new ArrayList<Row>();
    for (Entry entry = file.next(); entry != null; entry = file.next()) {
      if (entry instanceof Entry.Refused refused) {
        throw new BadFileException(
            name + ", line " + refused.position().line() + ": " + refused.reason());
      }
      if (!(entry instanceof Entry.Parsed parsed
          && parsed.message() instanceof Measurement measurement
          && measurement.design() instanceof Design.Sparse sparse)) {
        throw new BadFileException(name + ": is not in the LIBSVM format (y index:value ...)");
      }
      var entries = new TreeMap<Integer, Double>();
      for (int i = 0; i < sparse.indices().length; i++) {
        entries.merge(sparse.indices()[i], sparse.values()[i], Double::sum);
      }
      rows.add(row(entries, measurement.y()[0]));
    }
    if (rows.size() < FEWEST_ROWS) {
      throw new BadFileException(
          name + ": has " + rows.size() + " rows, and validation needs " + FEWEST_ROWS);
    }
    int last = rows.stream().flatMapToInt(row -> Arrays.stream(row.indices())).max().orElse(0);
    return new SparseTable(name, last + 1, rows);
  }

  /**
   * Like labelled text: rows of unit length with tf-idf weights, words by Zipf's law, and as y the
   * sign of a noisy linear score in which the commoner words count most often.
   */
  static SparseTable generated(int count, int columns, Random random) {
    int wordsInARow = 100;
    double[] weights = new double[columns];
    Arrays.setAll(weights, j -> random.nextDouble() < 30 / (j + 150.0) ? random.nextGaussian() : 0);
    var unlabelled = new ArrayList<Row>();
    for (int i = 0; i < count; i++) {
      var entries = new TreeMap<Integer, Double>();
      for (int word = 0; word < wordsInARow; word++) {
        int rank = Math.min(columns - 1, (int) Math.pow(columns + 1, random.nextDouble()) - 1);
        entries.put(rank, Math.log(2.0 + rank));
      }
      Row row = row(entries, 0);
      Vectors.scale(row.values(), 1 / Vectors.norm(row.values()));
      unlabelled.add(row);
    }
    double[] scores = Planted.apply(new SparseTable("", columns, unlabelled).x(), weights);
    double mean = Vectors.mean(scores);
    Arrays.setAll(scores, i -> scores[i] - mean);
    double noise = 0.2 * Vectors.norm(scores) / Math.sqrt(count);
    var rows = new ArrayList<Row>();
    for (Row row : unlabelled) {
      double label = Math.copySign(1, scores[rows.size()] + noise * random.nextGaussian());
      rows.add(new Row(row.indices(), row.values(), label));
    }
    return new SparseTable("generated text", columns, rows);
  }

  private static Row row(TreeMap<Integer, Double> entries, double y) {
    return new Row(
        entries.keySet().stream().mapToInt(j -> j).toArray(),
        entries.values().stream().mapToDouble(value -> value).toArray(),
        y);
  }

  SparseTable select(IntPredicate wanted) {
    return new SparseTable(
        name, columns, IntStream.range(0, rows.size()).filter(wanted).mapToObj(rows::get).toList());
  }

  double[] y() {
    return rows.stream().mapToDouble(Row::y).toArray();
  }

  SparseOperator x() {
    int[] offsets = new int[rows.size() + 1];
    for (int i = 0; i < rows.size(); i++) {
      offsets[i + 1] = offsets[i] + rows.get(i).indices().length;
    }
    return new SparseOperator(
        columns,
        offsets,
        rows.stream().flatMapToInt(row -> Arrays.stream(row.indices())).toArray(),
        rows.stream().flatMapToDouble(row -> Arrays.stream(row.values())).toArray());
  }
}
