package io.saddlestream.operator;

import io.saddlestream.linalg.Shape;

/**
 * A kind of measurement from your own jar. Supported API.
 *
 * <p>Name the class in {@code META-INF/services/io.saddlestream.operator.OperatorProvider}. One
 * instance serves all feeds and threads.
 */
public interface OperatorProvider {
  /** The name by which messages ask for this operator. */
  String name();

  /**
   * The rows of one message. It is called when the message arrives, to check it, and again in any
   * window, so it should be cheap, and equal arguments must give equal operators.
   *
   * @param parameters the message's own numbers, all finite
   * @param readings the length of the message's y
   * @throws IllegalArgumentException to reject the message, with the reason
   */
  LinearOperator create(Shape shape, double[] parameters, int readings);
}
