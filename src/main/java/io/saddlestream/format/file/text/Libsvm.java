package io.saddlestream.format.file.text;

import io.saddlestream.feed.Message;
import io.saddlestream.format.BadRecordException;
import io.saddlestream.format.Cells;
import io.saddlestream.format.Cells.Decimal;
import io.saddlestream.format.Words;
import io.saddlestream.format.file.source.DataFile;
import io.saddlestream.format.file.source.Entry;
import io.saddlestream.format.file.source.Layout;
import io.saddlestream.format.file.source.Lines;
import io.saddlestream.format.file.source.Lines.Line;
import io.saddlestream.format.file.source.Source;
import io.saddlestream.operator.Design;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sparse rows as LIBSVM writes them: {@code y index:value index:value # comment}. */
public record Libsvm(Lines lines, int firstIndex, Source source) implements DataFile {
  private static final Pattern ROW =
      Pattern.compile(
          "\\s*[-+]?[\\d.]+([eE][-+]?\\d+)?\\s+(qid:\\d+\\s+)?\\d+:[-+\\d.eE]+(\\s+(\\d+:|#)|\\s*$)");
  private static final Pattern INDEX_ZERO = Pattern.compile("^[^#]*\\s0:");
  private static final int SAMPLE_BYTES = 16 << 20;

  /** Whether at least half of the first lines that have more than a label look like its rows. */
  public static boolean recognises(List<Line> head) {
    List<String> rows =
        head.stream()
            .map(Line::text)
            .filter(t -> !t.startsWith("#") && t.strip().matches("(?s).*\\s.*"))
            .toList();
    return !rows.isEmpty()
        && 2 * rows.stream().filter(t -> ROW.matcher(t).lookingAt()).count() >= rows.size();
  }

  public static Libsvm open(Lines lines, Source source) throws IOException {
    Integer given = source.options().firstIndex;
    if (given != null && given != 0 && given != 1) {
      throw source.error("--first-index must be 0 or 1, not " + given);
    }
    if (given != null) {
      return new Libsvm(lines, given, source);
    }
    boolean fromZero =
        lines.peek(Integer.MAX_VALUE, SAMPLE_BYTES).stream()
            .map(Line::text)
            .anyMatch(text -> text.contains("0:") && INDEX_ZERO.matcher(text).find());
    source.note(
        fromZero ? "indices count from 0" : "indices count from 1; --first-index 0 says otherwise");
    return new Libsvm(lines, fromZero ? 0 : 1, source);
  }

  @Override
  public Layout layout() {
    return new Layout(Layout.Kind.LIBSVM, null, List.of(), List.of(), false, firstIndex);
  }

  @Override
  public @Nullable Entry next() throws IOException {
    for (Line line = lines.next(); line != null; line = lines.next()) {
      if (line.tooLong()) {
        return line.refusal(source);
      }
      String text = line.text();
      int comment = text.indexOf('#');
      var tokens =
          new StringTokenizer(comment < 0 ? text : text.substring(0, comment), " \t\u00A0\u001A");
      var words = new ArrayList<String>();
      while (tokens.hasMoreTokens()) {
        words.add(tokens.nextToken());
      }
      words.removeIf(word -> word.startsWith("qid:"));
      try {
        if (!words.isEmpty()) {
          return row(words, line.number());
        }
      } catch (BadRecordException e) {
        return new Entry.Refused(e.reason(), text, source.at(line.number()));
      }
    }
    return null;
  }

  @Override
  public void close() throws IOException {
    lines.close();
  }

  private Entry row(List<String> words, long line) throws BadRecordException {
    double y = number(words.get(0));
    int[] indices = new int[words.size() - 1];
    double[] values = new double[indices.length];
    for (int i = 0; i < indices.length; i++) {
      String pair = words.get(i + 1);
      int colon = pair.indexOf(':');
      double index = colon < 0 ? Double.NaN : Cells.parse(pair.substring(0, colon), Decimal.POINT);
      if (index != Math.rint(index) || index < 0) {
        throw new BadRecordException(Words.quote(pair) + " is not index:value");
      }
      if (index < firstIndex) {
        throw new BadRecordException("there is an index 0; give --first-index 0");
      }
      if (index - firstIndex >= source.limits().unknowns()) {
        throw new BadRecordException(Words.quote(pair) + " is beyond limits.unknowns");
      }
      indices[i] = (int) index - firstIndex;
      values[i] = number(pair.substring(colon + 1));
    }
    var design = new Design.Sparse(new int[] {0, indices.length}, indices, values);
    return source.measurement(line, Message.NO_TIME, design, new double[] {y});
  }

  private static double number(String word) throws BadRecordException {
    // The format knows no thousands: 1,234 is a list of labels, or a decimal comma.
    double number = word.contains(",") ? Double.NaN : Cells.parse(word, Decimal.POINT);
    if (!Double.isFinite(number)) {
      throw new BadRecordException(
          Words.quote(word) + " is not a finite number with a decimal point");
    }
    return number;
  }
}
