package io.saddlestream.format;

import java.text.Normalizer;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Users' words inside messages for users. */
public final class Words {
  private static final int SHOWN = 60;

  private Words() {}

  /** The start of a text, with nothing in it that a terminal would act on. */
  public static String shorten(String text) {
    if (text.length() <= SHOWN) {
      return printable(text);
    }
    int end = Character.isLowSurrogate(text.charAt(SHOWN)) ? SHOWN - 1 : SHOWN;
    return printable(text.substring(0, end)) + "...";
  }

  /** The text with a question mark for each control character. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}]", "?");
  }

  public static String quote(String text) {
    return "'" + shorten(text) + "'";
  }

  /** Such as "1 row" or "3 rows". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** The choice of which the word is most likely a misspelling, if any is close. */
  public static Optional<String> nearest(String word, Collection<String> choices) {
    String typed = shorten(word).toLowerCase(Locale.ROOT);
    return choices.stream()
        .filter(choice -> isClose(typed, choice.toLowerCase(Locale.ROOT)))
        .min(Comparator.comparingInt(choice -> distance(typed, choice.toLowerCase(Locale.ROOT))));
  }

  /** A hint at the nearest choice, or else a list of them. */
  public static String suggest(String word, Collection<String> choices) {
    return nearest(word, choices)
        .map(choice -> "did you mean " + quote(choice) + "?")
        .orElse("the choices are " + String.join(", ", choices));
  }

  private static boolean isClose(String typed, String choice) {
    return distance(typed, choice) <= Math.max(1, choice.length() / 3)
        || (typed.length() >= 3 && choice.contains(typed))
        || (choice.length() >= 4 && typed.contains(choice));
  }

  static int distance(String a, String b) {
    return new DamerauLevenshteinDistance().apply(a, b);
  }

  /** The name without its case, its outer spaces and Unicode's variant forms, for comparisons. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
  }
}
