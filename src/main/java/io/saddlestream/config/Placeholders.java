package io.saddlestream.config;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Fills in {@code ${VAR}}, {@code ${VAR:-default}} and {@code ${file:PATH}}. */
final class Placeholders {
  private static final Pattern PLACEHOLDER =
      Pattern.compile("\\$\\{(?:file:([^}]+)|([A-Za-z_]\\w*)(?::-([^}]*))?)}");

  private Placeholders() {}

  /** Errors name the key and the variable, and never a value. */
  static String fill(String key, String value, Environment environment) {
    return PLACEHOLDER
        .matcher(value)
        .replaceAll(found -> Matcher.quoteReplacement(lookUp(key, found, environment)));
  }

  private static String lookUp(String key, MatchResult found, Environment variables) {
    if (found.group(1) != null) {
      try {
        // Editors and `echo` end a file with a line break that is no part of the secret.
        return Files.readString(Path.of(found.group(1))).replaceFirst("\r?\n\\z", "");
      } catch (IOException | InvalidPathException e) {
        throw new ConfigException(key + ": cannot read the file " + found.group(1));
      }
    }
    String value = variables.get(found.group(2));
    if (value == null && found.group(3) == null) {
      throw new ConfigException(
          key + ": the environment variable " + found.group(2) + " is not set");
    }
    return value == null ? found.group(3) : value;
  }

  interface Environment {
    @Nullable String get(String variable);
  }
}
