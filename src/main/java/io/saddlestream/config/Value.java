package io.saddlestream.config;

import io.saddlestream.format.Times;
import io.saddlestream.format.Words;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/**
 * One YAML node that knows its place. Scalars are typed by what their key expects, and not by
 * YAML's own guesses, which would make a feed named {@code no} false and {@code 1e-3} text.
 *
 * @param file empty if the text came from flags, so that its lines mean nothing to the user
 * @param path such as {@code feeds[0].stop}; empty for the whole document
 */
record Value(String file, String path, Node node) {
  private static final Pattern QUANTITY = Pattern.compile("([\\d.]{1,20})\\s*([a-z]*)");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,400}+\\.?\\d{0,400}+|\\.\\d{1,400})([eE][-+]?\\d{1,3})?");

  ConfigException error(String fault) {
    String where =
        file.isEmpty() ? "" : file + ", line " + (node.getStartMark().getLine() + 1) + ": ";
    return new ConfigException(where + (path.isEmpty() ? "" : path + ": ") + fault);
  }

  /** Makes something whose own checks throw IllegalArgumentException, and blames this value. */
  <T> T blamedFor(Supplier<T> maker) {
    try {
      return maker.get();
    } catch (IllegalArgumentException e) {
      throw error(String.valueOf(e.getMessage()));
    }
  }

  boolean isNull() {
    return node.getTag().equals(Tag.NULL);
  }

  boolean isScalar() {
    return node instanceof ScalarNode;
  }

  String text() {
    if (node instanceof ScalarNode scalar) {
      return scalar.getValue();
    }
    throw error("must be a single value, not " + describe());
  }

  /** A word of a fixed vocabulary, in which case and the kind of dash do not count. */
  String word() {
    return text().strip().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  String oneOf(Collection<String> choices) {
    if (!choices.contains(word())) {
      throw error(describe() + " is unknown; " + Words.suggest(word(), choices));
    }
    return word();
  }

  <E extends Enum<E>> E oneOf(E[] choices) {
    List<String> words =
        Arrays.stream(choices)
            .map(choice -> choice.name().toLowerCase(Locale.ROOT).replace('_', '-'))
            .toList();
    return choices[words.indexOf(oneOf(words))];
  }

  boolean flag() {
    return switch (word()) {
      case "true", "yes", "on" -> true;
      case "false", "no", "off" -> false;
      default -> throw error("must be true or false, not " + describe());
    };
  }

  double number() {
    String digits = text().strip().replace("_", "");
    if (!NUMBER.matcher(digits).matches() || Double.isInfinite(Double.parseDouble(digits))) {
      String hint = digits.contains(",") ? "; write it with a decimal point and no commas" : "";
      throw error("must be a number, not " + describe() + hint);
    }
    return Double.parseDouble(digits);
  }

  double positive() {
    if (number() <= 0) {
      throw error("must be above 0, not " + describe());
    }
    return number();
  }

  int integer(int least, int most) {
    double number = number();
    if (number != Math.rint(number) || number < least || number > most) {
      String range = most == Integer.MAX_VALUE && number <= most ? " on" : " to " + most;
      throw error("must be a whole number from " + least + range + ", not " + describe());
    }
    return (int) number;
  }

  int count() {
    return integer(1, Integer.MAX_VALUE);
  }

  /** From a millisecond to a hundred years. */
  Duration duration() {
    String advice = "must be a time with its unit, such as 500ms, 1.5s, 2min, 1h or 7d";
    double millis = Times.parseDuration(text());
    if (Double.isNaN(millis)) {
      throw error(advice + ", not " + describe());
    }
    return Duration.ofMillis(within(millis, 1, Duration.ofDays(36_525).toMillis(), "ms"));
  }

  long bytes(long least, long most) {
    String advice = "must be a size, such as 900000, 900kB or 32MiB";
    Matcher parts = quantity(advice);
    long unit =
        switch (parts.group(2)) {
          case "", "b" -> 1;
          case "kb" -> 1000;
          case "mb" -> 1_000_000;
          case "gb" -> 1_000_000_000;
          case "kib" -> 1 << 10;
          case "mib" -> 1 << 20;
          case "gib" -> 1 << 30;
          default -> throw error(advice + ", not " + describe());
        };
    BigDecimal bytes = new BigDecimal(parts.group(1)).multiply(BigDecimal.valueOf(unit));
    return within(bytes.doubleValue(), least, most, "bytes");
  }

  List<Value> list() {
    if (!(node instanceof SequenceNode sequence)) {
      throw error("must be a list, not " + describe());
    }
    var items = new ArrayList<Value>();
    for (Node item : sequence.getValue()) {
      items.add(new Value(file, path + "[" + items.size() + "]", item));
    }
    return items;
  }

  /** A list's items, or a single value as a list of one. */
  List<String> texts() {
    return isScalar() ? List.of(text()) : list().stream().map(Value::text).toList();
  }

  /** A mapping's entries, from each key to its value. */
  Map<Value, Value> entries() {
    if (!(node instanceof MappingNode mapping)) {
      throw error("must be a mapping of keys to values, not " + describe());
    }
    var entries = new LinkedHashMap<Value, Value>();
    for (NodeTuple entry : mapping.getValue()) {
      var key = new Value(file, path, entry.getKeyNode());
      String inner = (path.isEmpty() ? "" : path + ".") + Words.shorten(key.text());
      entries.put(key, new Value(file, inner, entry.getValueNode()));
    }
    return entries;
  }

  /**
   * Options for another program, with any keys. Nested keys are joined by dots, and lists by the
   * separator. Values may be secrets, so no error shows them.
   */
  Map<String, String> options(String separator) {
    var options = new LinkedHashMap<String, String>();
    addOptions("", separator, options);
    return options;
  }

  private void addOptions(String prefix, String separator, Map<String, String> options) {
    if (!(node instanceof MappingNode mapping)
        || prefix.length() > 500
        || options.size() > 10_000) {
      throw error("must be a mapping of names to values");
    }
    // Aliases of empty mappings could double the work at each level, and add no option to count.
    if (mapping.getValue().isEmpty() && !prefix.isEmpty()) {
      throw error("has no value");
    }
    entries()
        .forEach(
            (key, value) -> {
              String name = prefix + key.text();
              if (value.node instanceof MappingNode) {
                value.addOptions(name + ".", separator, options);
              } else if (options.put(name, value.joined(separator)) != null) {
                throw key.error(Words.quote(name) + " is given twice");
              }
            });
  }

  private String joined(String separator) {
    return isScalar() ? text() : String.join(separator, list().stream().map(Value::text).toList());
  }

  private Matcher quantity(String advice) {
    Matcher parts = QUANTITY.matcher(text().strip().replace("_", "").toLowerCase(Locale.ROOT));
    if (!parts.matches() || !NUMBER.matcher(parts.group(1)).matches()) {
      throw error(advice + ", not " + describe());
    }
    return parts;
  }

  private long within(double amount, long least, long most, String unitName) {
    if (amount < least || amount > most) {
      throw error("must be from %d to %d %s, not %s".formatted(least, most, unitName, describe()));
    }
    return Math.round(amount);
  }

  private String describe() {
    if (node instanceof ScalarNode scalar) {
      return Words.quote(scalar.getValue());
    }
    return node instanceof SequenceNode ? "a list" : "a mapping";
  }
}
