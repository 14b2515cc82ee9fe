package io.saddlestream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import org.mozilla.universalchardet.UniversalDetector;

/** Bytes as text. */
public final class Text {
  private Text() {}

  /** The encoding that a file's first bytes show. ASCII may go on as UTF-8. */
  public static Charset charset(byte[] head) {
    var detector = new UniversalDetector();
    detector.handleData(head);
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    return name == null || name.equals("US-ASCII") || !Charset.isSupported(name)
        ? UTF_8
        : Charset.forName(name);
  }

  /** A whole file as text, without its byte-order mark. */
  public static String decode(byte[] file) {
    return new String(file, charset(file)).replaceFirst("^\uFEFF", "");
  }
}
