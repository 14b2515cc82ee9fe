package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.CharsetDetector;
import com.ibm.icu.text.CharsetMatch;
import java.nio.charset.Charset;
import java.util.stream.IntStream;

/** Bytes as text. */
public final class Text {
  private Text() {}

  /** The encoding that a file's first bytes show. ASCII may go on as UTF-8. */
  public static Charset charset(byte[] head) {
    boolean ascii = IntStream.range(0, head.length).allMatch(i -> head[i] > 0);
    CharsetMatch match = ascii ? null : new CharsetDetector().setText(head).detect();
    return match == null || !Charset.isSupported(match.getName())
        ? UTF_8
        : Charset.forName(match.getName());
  }

  /** A whole file as text, without its byte-order mark. */
  public static String decode(byte[] file) {
    return new String(file, charset(file)).replaceFirst("^\uFEFF", "");
  }
}
