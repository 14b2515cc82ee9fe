package io.saddlestream.feed;

import java.math.BigDecimal;
import java.util.Optional;

/**
 * One value of a category, such as a product's grade. It is a column of 0 and 1 whose name is the
 * category's, an equals sign and the value: {@code grade=rich}.
 */
public record Level(String category, String value) {
  /** Empty unless the column's name has this form. */
  public static Optional<Level> named(String column) {
    int sign = column.indexOf('=');
    return sign < 1
        ? Optional.empty()
        : Optional.of(new Level(column.substring(0, sign), column.substring(sign + 1)));
  }

  public String column() {
    return category + "=" + value;
  }

  /** Whether this text is the value, in any case. */
  public boolean is(String text) {
    return text.strip().equalsIgnoreCase(value);
  }

  /** Whether this number is the value, where a category is coded as numbers. */
  public boolean is(double code) {
    return Double.isFinite(code) && value.equals(spell(code));
  }

  /** The value for a code. */
  public static String spell(double code) {
    return BigDecimal.valueOf(code).stripTrailingZeros().toPlainString();
  }
}
