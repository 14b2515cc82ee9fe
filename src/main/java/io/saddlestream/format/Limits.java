package io.saddlestream.format;

import java.io.Serializable;

/**
 * The sizes beyond which input is refused.
 *
 * @param recordBytes the longest message
 * @param nameLength the most characters in a feed's name
 * @param unknowns the most entries of one feed's w
 * @param horizonRows the most readings in one feed's horizon
 * @param horizonBytes the most bytes of rows in one feed's horizon
 * @param feeds the most feeds that a job holds
 * @param partBytes the longest Kafka record of an estimate; a longer estimate is split
 * @param backlogBytes the most bytes of messages that wait in one task; then it reads more slowly
 */
public record Limits(
    int recordBytes,
    int nameLength,
    int unknowns,
    int horizonRows,
    long horizonBytes,
    int feeds,
    int partBytes,
    long backlogBytes)
    implements Serializable {
  /** Parts stay below the 1 MB that Kafka's brokers and producers accept by default. */
  public static final Limits DEFAULT =
      new Limits(32 << 20, 256, 4096 * 4096, 4096 * 4096, 256L << 20, 1_000_000, 900_000);

  /** The deepest nesting of JSON. The deepest message needs 5, which leaves room for metadata. */
  public static final int NESTING = 16;

  /** With a backlog of 1 GiB. */
  public Limits(
      int recordBytes,
      int nameLength,
      int unknowns,
      int horizonRows,
      long horizonBytes,
      int feeds,
      int partBytes) {
    this(recordBytes, nameLength, unknowns, horizonRows, horizonBytes, feeds, partBytes, 1L << 30);
  }
}
