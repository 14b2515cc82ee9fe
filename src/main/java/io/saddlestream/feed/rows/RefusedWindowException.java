package io.saddlestream.feed.rows;

/** The horizon lacks something that only further messages can bring; the reason says what. */
public final class RefusedWindowException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  public RefusedWindowException(String reason) {
    super(reason);
  }
}
