package io.saddlestream.feed.stream;

import io.saddlestream.feed.Level;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.NamedValues;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Question;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.kind.Designs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Puts readings by name in their places, and takes out the codes for no reading. */
public final class Names {
  private static final double LARGEST = 1e50;

  private final Naming naming;
  private final List<String> listed;
  private final Map<String, Integer> places = new HashMap<>();

  /** By the name in lower case; -1 where two differ in case alone. */
  private final Map<String, Integer> foldedPlaces = new HashMap<>();

  /** The places of each category's levels, by its name in lower case. */
  private final Map<String, List<Integer>> categories = new HashMap<>();

  private final Set<String> words = new HashSet<>();
  private final double[] codes;

  public Names(Naming naming) {
    this.naming = naming;
    listed = naming.listed();
    for (int place = 0; place < listed.size(); place++) {
      places.put(listed.get(place), place);
      foldedPlaces.merge(fold(listed.get(place)), place, (first, second) -> -1);
    }
    for (String column : naming.columns()) {
      Level.named(column)
          .filter(level -> !foldedPlaces.containsKey(fold(level.category())))
          .ifPresent(
              level ->
                  categories
                      .computeIfAbsent(fold(level.category()), unused -> new ArrayList<>())
                      .add(places.get(column)));
    }
    naming.missing().forEach(word -> words.add(fold(word)));
    codes =
        words.stream()
            .filter(word -> word.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?"))
            .mapToDouble(Double::parseDouble)
            .toArray();
  }

  static String fold(String name) {
    return name.strip().toLowerCase(Locale.ROOT);
  }

  /** Throws IllegalArgumentException, with the reason for users, if no such feed could take it. */
  public void check(Message message, Instrument instrument) {
    if (message instanceof NamedValues values) {
      double[] unused = place(values, new BitSet());
      if (!naming.sensors().isEmpty() && values.time() < 0) {
        throw new IllegalArgumentException("a sensor's time cannot be before 1970");
      }
    } else if (message instanceof Question question) {
      if (!naming.predict()) {
        throw new IllegalArgumentException(
            "x has no y beside it; with predict: true the feed would answer it");
      }
      Design design = question.design();
      if (question.rows() < 1) {
        throw new IllegalArgumentException("a question needs dense or sparse rows of x");
      }
      if (design instanceof Design.Dense dense) {
        design =
            new Design.Dense(
                dense.count(),
                Arrays.stream(dense.values())
                    .map(value -> Double.isNaN(value) ? 0 : value)
                    .toArray());
      }
      Designs.check(instrument, design, question.rows());
    }
  }

  /**
   * The readings in the order of the feed's names, with NaN for each that is missing. Marks the
   * places that are named.
   */
  double[] place(NamedValues values, BitSet seen) {
    if (listed.isEmpty()) {
      throw new IllegalArgumentException(
          "values need a feed with columns and a target, or with sensors");
    }
    if (values.numbers().length != values.names().size()) {
      throw new IllegalArgumentException("there must be one number for each name");
    }
    if (!Double.isNaN(values.stddev())) {
      Messages.checkLevel(values.stddev());
    }
    double[] placed = new double[listed.size()];
    Arrays.fill(placed, Double.NaN);

    for (int i = 0; i < values.numbers().length; i++) {
      Integer place = places.get(values.names().get(i));
      if (place != null) {
        if (seen.get(place)) {
          throw new IllegalArgumentException("'" + listed.get(place) + "' is given twice");
        }
        seen.set(place);
        placed[place] = reading(values, i, place);
      }
    }
    for (int i = 0; i < values.numbers().length && !categories.isEmpty(); i++) {
      List<Integer> levels = categories.get(fold(values.names().get(i)));
      if (levels != null) {
        indicate(values, i, levels, placed);
        levels.forEach(seen::set);
      }
    }
    // Only a name that is not there as it is listed may be there in another case.
    for (int i = 0; i < values.numbers().length && seen.cardinality() < placed.length; i++) {
      String name = values.names().get(i);
      int place = places.containsKey(name) ? -1 : foldedPlaces.getOrDefault(fold(name), -1);
      if (place >= 0 && !seen.get(place)) {
        seen.set(place);
        placed[place] = reading(values, i, place);
      }
    }
    if (seen.isEmpty() && !values.names().isEmpty()) {
      throw new IllegalArgumentException(
          "the values have none of the feed's names, such as '" + listed.get(0) + "'");
    }
    return placed;
  }

  /**
   * Puts 1 in the place of a category's level and 0 in the others. An unknown level is no reading.
   */
  private void indicate(NamedValues values, int index, List<Integer> levels, double[] placed) {
    String word = values.words().get(values.names().get(index));
    for (int own : levels) {
      Level level = Level.named(listed.get(own)).orElseThrow();
      if (word == null ? level.is(values.numbers()[index]) : level.is(word)) {
        levels.forEach(place -> placed[place] = place == own ? 1 : 0);
      }
    }
  }

  private double reading(NamedValues values, int index, int place) {
    double number = values.numbers()[index];
    String word = values.words().get(values.names().get(index));
    if (word != null && !words.contains(fold(word))) {
      throw new IllegalArgumentException(
          "'%s' is '%s', which is neither a number nor listed under missing"
              .formatted(listed.get(place), word.substring(0, Math.min(word.length(), 60))));
    }
    if (word != null || isCode(number)) {
      return Double.NaN;
    }
    if (Math.abs(number) > LARGEST) {
      throw new IllegalArgumentException(
          "'" + listed.get(place) + "' must be finite and at most 1e50 in size");
    }
    return number;
  }

  /** The cells of one column of the rolling matrix; or null if no sensor has a reading. */
  @Nullable Measurement cells(NamedValues values) {
    double[] placed = place(values, new BitSet());
    int[] rows =
        IntStream.range(0, placed.length).filter(row -> !Double.isNaN(placed[row])).toArray();
    long[] columns = new long[rows.length];
    Arrays.fill(columns, values.time() / naming.intervalMillis());
    double[] y = Arrays.stream(rows).mapToDouble(row -> placed[row]).toArray();
    return rows.length == 0
        ? null
        : new Measurement(
            values.feed(), values.time(), new Design.Cells(rows, columns), y, values.stddev());
  }

  /** With NaN in the place of each code; the same array if it has none. */
  double[] withoutCodes(double[] numbers) {
    return codes.length == 0 || Arrays.stream(numbers).noneMatch(this::isCode)
        ? numbers
        : Arrays.stream(numbers).map(number -> isCode(number) ? Double.NaN : number).toArray();
  }

  private boolean isCode(double number) {
    for (double code : codes) {
      if (number == code || number == (float) code) {
        return true;
      }
    }
    return false;
  }
}
