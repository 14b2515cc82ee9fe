package io.saddlestream.config;

import io.saddlestream.feed.SensorKind;
import io.saddlestream.feed.screen.sensor.Sensors;
import io.saddlestream.format.Words;
import java.math.BigDecimal;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The key {@code sensor-kinds}, as it is read and as {@code init} writes it. */
public final class SensorKindKey {
  public static final String NAME = "sensor-kinds";

  private SensorKindKey() {}

  /**
   * The kinds by their place among these names. Without names, a key is the place itself.
   *
   * @param count how many sensors or columns there are
   */
  static Map<Integer, SensorKind> read(Value kinds, List<String> names, int count) {
    List<String> known =
        names.isEmpty() ? IntStream.range(0, count).mapToObj(String::valueOf).toList() : names;
    var read = new HashMap<Integer, SensorKind>();
    kinds
        .entries()
        .forEach(
            (key, kind) -> {
              String name = key.text();
              // A category's levels are its columns.
              if (!known.contains(name)
                  && known.stream().anyMatch(column -> column.startsWith(name + "="))
                  && kind(kind).type() == SensorKind.Type.CATEGORY) {
                return;
              }
              if (!known.contains(name)) {
                throw key.error(Words.quote(name) + " is no sensor or column of this feed");
              }
              read.put(known.indexOf(name), kind(kind));
            });
    return read;
  }

  private static SensorKind kind(Value value) {
    if (value.isScalar()) {
      return SensorKind.of(value.oneOf(SensorKind.Type.values()));
    }
    var section = new Section(value, "type", "min", "max");
    SensorKind plain =
        SensorKind.of(
            section.get(
                "type", type -> type.oneOf(SensorKind.Type.values()), SensorKind.Type.QUANTITY));
    double min = section.get("min", Value::number, plain.min());
    double max = section.get("max", Value::number, plain.max());
    return value.blamedFor(() -> new SensorKind(plain.type(), min, max));
  }

  /** The key's value in YAML, from each name and its kind in YAML. */
  public static String write(Map<String, String> kinds) {
    return kinds.entrySet().stream()
        .map(each -> FeedKeys.text(each.getKey()) + ": " + each.getValue())
        .collect(Collectors.joining(", ", "{", "}"));
  }

  /**
   * By name and in YAML, the kinds that the readings have shown, but for those of these sensors.
   */
  public static Map<String, String> found(
      Sensors sensors, Set<Integer> given, IntFunction<String> names) {
    var found = new LinkedHashMap<String, String>();
    for (int sensor = 0; sensor < sensors.profiles().size(); sensor++) {
      SensorKind kind = sensors.profiles().get(sensor).kind();
      if (!given.contains(sensor) && !kind.equals(SensorKind.ANY)) {
        found.put(names.apply(sensor), write(kind));
      }
    }
    return found;
  }

  /** One kind in YAML. */
  public static String write(SensorKind kind) {
    String type = kind.type().name().toLowerCase(Locale.ROOT);
    if (kind.equals(SensorKind.of(kind.type()))) {
      return type;
    }
    var fields = new StringJoiner(", ", "{", "}");
    if (kind.type() != SensorKind.Type.QUANTITY) {
      fields.add("type: " + type);
    }
    if (Double.isFinite(kind.min())) {
      fields.add("min: " + plain(kind.min()));
    }
    if (Double.isFinite(kind.max())) {
      fields.add("max: " + plain(kind.max()));
    }
    return fields.toString();
  }

  private static String plain(double number) {
    return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
  }
}
