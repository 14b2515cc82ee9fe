package io.saddlestream.config;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Model;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Words;
import io.saddlestream.linalg.Shape;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** One entry of {@code feeds} in the making: the keys that a user gave, and proposed ones. */
public final class FeedKeys {
  /**
   * One key.
   *
   * @param name such as {@code shape}, or {@code geometry.centre} for one inside another
   * @param value in YAML
   * @param reason why it was proposed; empty if it was given
   */
  public record Key(String name, String value, String reason) {
    private String outer() {
      return name.split("\\.", 2)[0];
    }
  }

  private static final int COMMENT_COLUMN = 30;

  private final Map<String, Key> keys = new LinkedHashMap<>();

  FeedKeys(Map<String, String> given) {
    given.forEach(
        (name, value) -> {
          if (!name.matches("[\\w-]+(\\.[\\w-]+)?") || value.isBlank() || value.contains("\n")) {
            throw new ConfigException(
                "--set needs KEY=VALUE on one line, as in geometry.centre=296, not "
                    + Words.quote(name + "=" + value));
          }
          keys.put(name, new Key(name, value, ""));
        });
  }

  /** The keys that were not given. */
  public List<Key> proposed() {
    return keys.values().stream().filter(key -> !key.reason().isEmpty()).toList();
  }

  /**
   * The model that the keys describe.
   *
   * @throws ConfigException naming the key at fault
   */
  public Model model() {
    return settings().model();
  }

  /** Likewise the whole feed. */
  public FeedSettings settings() {
    return SettingsReader.entry(String.join("\n", lines()), Limits.DEFAULT).settings();
  }

  /** The keys that say what is estimated, without those that say when. */
  public List<Key> modelKeys() {
    return keys.values().stream().filter(key -> !key.outer().matches("window|horizon")).toList();
  }

  /** The keys as YAML, each proposed one with its reason as a comment. */
  List<String> lines() {
    var order =
        new ArrayList<>(
            List.of("columns", "target", "sensors", "interval", "shape", "regularizer"));
    keys.values().forEach(key -> order.add(key.outer()));
    var sorted = new ArrayList<>(keys.values());
    sorted.sort(Comparator.comparingInt(key -> order.indexOf(key.outer())));
    var lines = new ArrayList<String>();
    String section = "";
    for (Key key : sorted) {
      boolean inner = key.name().contains(".");
      if (inner && !key.outer().equals(section)) {
        lines.add(key.outer() + ":");
      }
      section = inner ? key.outer() : "";
      String name = inner ? "  " + key.name().substring(section.length() + 1) : key.name();
      String line = name + ": " + key.value();
      String gap = " ".repeat(Math.max(1, COMMENT_COLUMN - line.length()));
      lines.add(key.reason().isEmpty() ? line : line + gap + "# " + key.reason());
    }
    return lines;
  }

  /** JSON's strings are YAML's too, once the characters that YAML forbids are escaped. */
  static String quoted(String name) {
    var text = new StringBuilder("\"");
    for (char c : JsonStringEncoder.getInstance().quoteAsString(name)) {
      boolean unsafe = (c >= 0x7F && c <= 0xA0) || c == 0x2028 || c == 0x2029 || c >= 0xFEFF;
      text.append(unsafe ? "\\u%04X".formatted((int) c) : String.valueOf(c));
    }
    return text.append('"').toString();
  }

  /** In quotes unless it is a plain word or number. */
  static String text(String value) {
    return value.matches("(?i)(?!null$)[a-z][\\w.-]*|-?\\d[\\w.]*") ? value : quoted(value);
  }

  static String list(List<String> values) {
    return values.stream().map(FeedKeys::text).collect(Collectors.joining(", ", "[", "]"));
  }

  /** Whether the key is there, on its own or because the mapping around it was given whole. */
  boolean has(String name) {
    return keys.containsKey(name)
        || keys.containsKey(name.split("\\.", 2)[0])
        || keys.keySet().stream().anyMatch(other -> other.startsWith(name + "."));
  }

  /**
   * The key's value if that is a number. What is wrong with any other is said when the model is
   * read.
   */
  double number(String name, double otherwise) {
    try {
      return Double.parseDouble(value(name));
    } catch (NumberFormatException e) {
      return otherwise;
    }
  }

  boolean wasProposed(String name) {
    return proposed().stream().anyMatch(key -> key.name().equals(name));
  }

  /** The shape that was given or proposed. */
  Shape shape() {
    return SettingsReader.entry("regularizer: l1\nshape: " + value("shape"), Limits.DEFAULT)
        .settings()
        .model()
        .shape();
  }

  String value(String name) {
    Key key = keys.get(name);
    return key == null ? "" : key.value();
  }

  void propose(String name, String value, String reason) {
    if (!has(name)) {
      keys.put(name, new Key(name, value, reason));
    }
  }
}
