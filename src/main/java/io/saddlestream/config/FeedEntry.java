package io.saddlestream.config;

import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Naming;
import io.saddlestream.format.Encoding;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * One entry of {@code feeds}.
 *
 * @param match a name, in which {@code *} stands for any text and {@code ?} for one character
 * @param encoding of w in the estimates
 * @param files how its files are read: the flags without their dashes
 */
public record FeedEntry(
    String match, FeedSettings settings, Encoding encoding, Map<String, List<String>> files)
    implements Serializable {
  public FeedEntry(String match, FeedSettings settings, Encoding encoding) {
    this(match, settings, encoding, Map.of());
  }

  /** One entry for each further target, which is a feed of its own, and then this one. */
  public List<FeedEntry> byTarget() {
    Naming naming = settings.naming();
    return Stream.concat(
            naming.targets().stream()
                .skip(1)
                .map(naming::learning)
                .map(
                    own ->
                        new FeedEntry(match + own.suffix(), settings.with(own), encoding, files)),
            Stream.of(this))
        .toList();
  }

  public boolean matches(String name) {
    return matches(match, name);
  }

  /** Retries from the last star only, so no name can make matching slow, as it could a regex. */
  public static boolean matches(String match, String name) {
    int inPattern = 0;
    int inName = 0;
    int afterStar = -1;
    int starEnd = 0;
    while (inName < name.length()) {
      int wanted = inPattern < match.length() ? match.codePointAt(inPattern) : -1;
      int found = name.codePointAt(inName);
      if (wanted == '*') {
        afterStar = ++inPattern;
        starEnd = inName;
      } else if (wanted == '?' || wanted == found) {
        inPattern += Character.charCount(wanted);
        inName += Character.charCount(found);
      } else if (afterStar >= 0) {
        starEnd += Character.charCount(name.codePointAt(starEnd));
        inName = starEnd;
        inPattern = afterStar;
      } else {
        return false;
      }
    }
    while (inPattern < match.length() && match.charAt(inPattern) == '*') {
      inPattern++;
    }
    return inPattern == match.length();
  }
}
