package io.saddlestream.format;

import com.fasterxml.jackson.core.io.NumberInput;
import com.fasterxml.jackson.core.io.NumberOutput;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The spellings of numbers and of missing values. */
public final class Cells {
  /** The mark between a number's whole part and its fraction. */
  public enum Decimal {
    POINT,
    COMMA
  }

  private static final Set<String> MISSING =
      Set.of(
          "", "na", "n/a", "n.a.", "nan", "-nan", "null", "none", "nil", "missing", "#n/a", "#na",
          "#nv", "#null!", "<na>", "(blank)", "\\n", "?", ".", "..", "-", "--", "---", "\u2013",
          "\u2014");

  /** What historians, loggers and laboratories write where they have no reading. */
  private static final Set<String> STATUSES =
      Set.of(
          "i/o timeout",
          "bad input",
          "bad",
          "bad data",
          "comm fail",
          "no data",
          "calc failed",
          "scan off",
          "shutdown",
          "intf shut",
          "pt created",
          "not connect",
          "no sample",
          "offline",
          "nat");

  /** A reading below the limit of detection, or above the range. */
  private static final Pattern CENSORED =
      Pattern.compile(
          "(?i)[<>\u2264\u2265]=? ?(-?[\\d.,]{1,20}|lo[dqr]|m?dl)|bdl|nd|n\\.d\\.|(over|under) range");

  /** In words, or as an OPC UA status code, whose top bit means bad. */
  private static final Pattern BAD_QUALITY =
      Pattern.compile(
          "(?is)(status)?(bad|invalid|fail|fault|error).*|(.*\\()?0x[89a-f][0-9a-f]{7}\\)?");

  /** Negative numbers as accountants and SAP write them. */
  private static final Pattern NEGATED = Pattern.compile("\\((\\d[^()]*)\\)|(\\d.*\\d|\\d)-");

  private static final Pattern WITH_POINT = number("\\.", ",");
  private static final Pattern WITH_COMMA = number(",", "\\.");
  private static final Pattern EITHER = Pattern.compile("[-+\u2212]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern SPOILT =
      Pattern.compile(
          "(?i)[-+]?(inf|infinity|\u221E)|#[A-Z/0]+[!?]|.*\\d[.,]\\d.*|\\W{0,3}\\d+\\D{0,6}");
  private static final String GROUP_MARKS = " '\u00A0\u202F\u2019";
  private static final int LONGEST_NUMBER = 400;
  private static final int DIGITS_OF_A_LONG = 18;

  private Cells() {}

  private static Pattern number(String decimal, String group) {
    // Indian grouping has twos before its last three.
    String mark = "[" + group + " '\u00A0\u202F\u2019]";
    String whole = "(?:\\d+|[1-9]\\d{0,2}(?:" + mark + "\\d{3})+|[1-9]\\d?(?:,\\d\\d)+,\\d{3})";
    String digits = "(?:" + whole + "(?:" + decimal + "\\d*)?|" + decimal + "\\d+)";
    return Pattern.compile("[-+\u2212]?" + digits + "(?:[eEdD][-+\u2212]?\\d+)?");
  }

  /** Without the spaces around it, of any kind, and the marks that keep text in a spreadsheet. */
  public static String trim(String cell) {
    int from = 0;
    int to = cell.length();
    while (from < to && isSpace(cell.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(cell.charAt(to - 1))) {
      to--;
    }
    if (to - from > 3 && cell.startsWith("=\"", from) && cell.charAt(to - 1) == '"') {
      return cell.substring(from + 2, to - 1);
    }
    return cell.substring(from, to);
  }

  public static boolean isMissing(String cell) {
    if (cell.isEmpty() || cell.length() > 24 || Character.isDigit(cell.charAt(0))) {
      return cell.isEmpty();
    }
    String word = cell.toLowerCase(Locale.ROOT);
    return MISSING.contains(word) || STATUSES.contains(word) || isCensored(word);
  }

  /**
   * Whether it says that the reading lies below or above a limit, which no estimate may replace.
   */
  public static boolean isCensored(String cell) {
    return !cell.isEmpty() && cell.charAt(0) != '-' && CENSORED.matcher(cell).matches();
  }

  /** Whether a flag of quality says that its reading is not to be used. */
  public static boolean isBadQuality(String flag) {
    return BAD_QUALITY.matcher(flag).matches();
  }

  /** Whether it is a number with either decimal mark. */
  public static boolean isNumber(String cell) {
    return !Double.isNaN(parse(cell, Decimal.POINT)) || !Double.isNaN(parse(cell, Decimal.COMMA));
  }

  /** The shortest text that reads as this number; empty for NaN. */
  public static String spell(double number) {
    if (Double.isNaN(number)) {
      return "";
    }
    return number == Math.rint(number) && Math.abs(number) < 1e19
        ? new BigDecimal(number).toPlainString()
        : NumberOutput.toString(number, true);
  }

  /** Whether its one mark may as well group thousands as start a fraction, as in 1,234. */
  public static boolean isAmbiguous(String cell) {
    return EITHER.matcher(cell).matches();
  }

  /** A number that has no others beside it to show its decimal mark; or NaN if that is unclear. */
  static double parseAlone(String cell) {
    if (cell.contains(",") && isAmbiguous(cell)) {
      return Double.NaN;
    }
    double number = parse(cell, Decimal.POINT);
    return Double.isNaN(number) ? parse(cell, Decimal.COMMA) : number;
  }

  /** Whether a cell that is no number was meant as one, as "$28.5", "12 kg" and "#DIV/0!" are. */
  public static boolean isSpoiltNumber(String cell) {
    return cell.length() <= 40 && SPOILT.matcher(cell).matches();
  }

  /** The value, which may have overflowed to infinity; or NaN if the cell is no number. */
  public static double parse(String cell, Decimal decimal) {
    if (cell.isEmpty() || cell.length() > LONGEST_NUMBER) {
      return Double.NaN;
    }
    double plainly = parsePlain(cell, decimal == Decimal.POINT ? '.' : ',');
    if (!Double.isNaN(plainly)) {
      return plainly;
    }
    if (cell.chars().anyMatch(c -> c >= '\uFF10' && c <= '\uFF19')) {
      // Full-width digits, as East Asian keyboards type them.
      return parse(Normalizer.normalize(cell, Normalizer.Form.NFKC), decimal);
    }
    if (cell.endsWith(")") || cell.endsWith("-")) {
      Matcher negated = NEGATED.matcher(cell);
      return negated.matches() && !cell.endsWith("--")
          ? -parse(negated.group(cell.endsWith(")") ? 1 : 2), decimal)
          : Double.NaN;
    }
    if (cell.equalsIgnoreCase("true") || cell.equalsIgnoreCase("false")) {
      return cell.equalsIgnoreCase("true") ? 1 : 0;
    }
    if (!(decimal == Decimal.POINT ? WITH_POINT : WITH_COMMA).matcher(cell).matches()) {
      return Double.NaN;
    }
    var plain = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c == '.' || c == ',') {
        plain.append((c == '.') == (decimal == Decimal.POINT) ? "." : "");
      } else if (GROUP_MARKS.indexOf(c) < 0) {
        plain.append(c == '\u2212' ? '-' : Character.isLetter(c) ? 'e' : c);
      }
    }
    return plain.indexOf(".") == plain.lastIndexOf(".")
        ? NumberInput.parseDouble(plain.toString(), true)
        : Double.NaN;
  }

  /**
   * Digits, perhaps with a decimal mark and an exponent, as nearly every cell is, read without a
   * regex; or NaN.
   */
  private static double parsePlain(String cell, char mark) {
    boolean negative = cell.charAt(0) == '-';
    long digits = 0;
    int count = 0;
    int point = -1;
    int at = negative ? 1 : 0;
    for (; at < cell.length(); at++) {
      char c = cell.charAt(at);
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
        count++;
      } else if (c == mark && point < 0) {
        point = count;
      } else if ((c == 'e' || c == 'E') && isExponent(cell, at + 1)) {
        break;
      } else {
        return Double.NaN;
      }
    }
    if (count == 0) {
      return Double.NaN;
    }
    double size =
        at == cell.length() && count <= DIGITS_OF_A_LONG
            ? Decimals.toDouble(digits, point < 0 ? 0 : point - count)
            : Double.NaN;
    return Double.isNaN(size)
        ? NumberInput.parseDouble(cell.replace(',', '.'), true)
        : negative ? -size : size;
  }

  private static boolean isExponent(String cell, int from) {
    int start = cell.startsWith("-", from) || cell.startsWith("+", from) ? from + 1 : from;
    for (int i = start; i < cell.length(); i++) {
      if (cell.charAt(i) < '0' || cell.charAt(i) > '9') {
        return false;
      }
    }
    return start < cell.length();
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c > 127 && (Character.isSpaceChar(c) || c == '\u200B' || c == '\uFEFF'));
  }
}
