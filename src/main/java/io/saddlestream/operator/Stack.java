package io.saddlestream.operator;

import java.util.Arrays;
import java.util.List;

/**
 * Operators of different kinds over the same unknowns, their rows interleaved. The root of the sum
 * of their squared norms can exceed ‖X‖ by far, so the norm is left to be estimated.
 */
public final class Stack implements LinearOperator {
  /** Row i of {@code operator} is row {@code rows[i]} of the stack. */
  public record Block(LinearOperator operator, int[] rows) {}

  private final List<Block> blocks;
  private final double[][] readings;
  private final double[] image;
  private final int rows;

  public Stack(List<Block> blocks) {
    this.blocks = List.copyOf(blocks);
    readings =
        blocks.stream().map(block -> new double[block.rows().length]).toArray(double[][]::new);
    image = new double[blocks.get(0).operator().columns()];
    rows = blocks.stream().mapToInt(block -> block.rows().length).sum();
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public int columns() {
    return image.length;
  }

  @Override
  public void apply(double[] w, double[] out) {
    for (int b = 0; b < readings.length; b++) {
      blocks.get(b).operator().apply(w, readings[b]);
      int[] places = blocks.get(b).rows();
      for (int i = 0; i < places.length; i++) {
        out[places[i]] = readings[b][i];
      }
    }
  }

  @Override
  public void adjoint(double[] theta, double[] out) {
    Arrays.fill(out, 0, image.length, 0);
    for (int b = 0; b < readings.length; b++) {
      int[] places = blocks.get(b).rows();
      for (int i = 0; i < places.length; i++) {
        readings[b][i] = theta[places[i]];
      }
      blocks.get(b).operator().adjoint(readings[b], image);
      for (int j = 0; j < image.length; j++) {
        out[j] += image[j];
      }
    }
  }

  @Override
  public long cost() {
    return blocks.stream().mapToLong(block -> block.operator().cost() + image.length).sum() + rows;
  }
}
