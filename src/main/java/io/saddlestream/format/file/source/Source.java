package io.saddlestream.format.file.source;

import io.saddlestream.feed.Measurement;
import io.saddlestream.format.Limits;
import io.saddlestream.format.Position;
import io.saddlestream.format.Words;
import io.saddlestream.operator.Design;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One file as it is being read: its name for messages, and what the user asked.
 *
 * @param timed whether times matter; if not, dates are mere labels and cannot be ambiguous
 * @param notes hears each assumption that is made
 */
public record Source(
    String name,
    ReadOptions options,
    Limits limits,
    boolean timed,
    Consumer<String> notes,
    Findings findings) {
  public static final String STDIN = "-";

  private static final Pattern EXTENSIONS =
      Pattern.compile("(?i)(\\.(?!gz$)[a-z0-9]{1,8})?(\\.gz)?$");

  public Source(
      String name, ReadOptions options, Limits limits, boolean timed, Consumer<String> notes) {
    this(name, options, limits, timed, notes, new Findings());
    options.missing.forEach(findings.missing::add);
  }

  /** A file that goes with this one, such as its y or its angles. */
  public Source companion(String file) {
    var inherited = new ReadOptions();
    inherited.decimal = options.decimal;
    inherited.missing = findings.missing.spellings();
    inherited.charset = options.charset;
    inherited.zone = options.zone;
    inherited.dates = options.dates;
    inherited.timeUnit = options.timeUnit;
    return new Source(file, inherited, limits, false, notes);
  }

  /** The same file, of which nothing is noted. */
  public Source quiet() {
    return new Source(name, options, limits, timed, note -> {}, findings);
  }

  /** What the flags and the feed call the columns, in plain form. */
  public Set<String> expectedNames() {
    return Stream.of(
            List.of(Objects.requireNonNullElse(options.target, "y")),
            List.of(Objects.requireNonNullElse(options.target, "y").split(",", -1)),
            options.columns,
            findings.configuredNames)
        .flatMap(List::stream)
        .map(Words::fold)
        .filter(name -> !name.matches("\\d*"))
        .collect(Collectors.toSet());
  }

  public MissingValues missing() {
    return findings.missing;
  }

  public BadFileException error(String fault) {
    return new BadFileException(label() + ": " + fault);
  }

  public BadFileException error(long line, String fault) {
    return new BadFileException(label() + ", line " + line + ": " + fault);
  }

  public void note(String assumption) {
    notes.accept(label() + ": " + assumption);
  }

  public Position.Line at(long line) {
    return new Position.Line(name, line);
  }

  public Entry measurement(long line, long time, Design design, double[] y) {
    return new Entry.Parsed(new Measurement(feed(), time, design, y, options.stddev), at(line));
  }

  /** The feed that was asked for, or else the file's name up to its extensions. */
  public String feed() {
    if (options.feed != null) {
      return options.feed;
    }
    String path = name.replaceFirst("(?<=.)/+$", "");
    String file = name.equals(STDIN) ? "stdin" : path.substring(path.lastIndexOf('/') + 1);
    String stem = EXTENSIONS.matcher(file).replaceFirst("");
    return stem.isEmpty() ? file : stem;
  }

  public boolean hasExtension(String pattern) {
    return name.toLowerCase(Locale.ROOT).matches("(?s).*\\.(" + pattern + ")(\\.gz)?");
  }

  private String label() {
    return name.equals(STDIN) ? "stdin" : name;
  }
}
