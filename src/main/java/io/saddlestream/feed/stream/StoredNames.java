package io.saddlestream.feed.stream;

import io.saddlestream.feed.Naming;
import io.saddlestream.linalg.Binary;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The names under which a feed's state was stored.
 *
 * @param added the places of the columns that rows up to the time {@code addedAt} never had
 */
public record StoredNames(
    List<String> names, String target, long intervalMillis, int[] added, long addedAt) {
  public static StoredNames of(Naming naming) {
    return new StoredNames(
        naming.names(), naming.target(), naming.intervalMillis(), new int[0], Long.MIN_VALUE);
  }

  /** Whether the row lacks no more than the columns that were added after it came. */
  boolean excuses(NamedRow row) {
    return row.time() <= addedAt
        && IntStream.range(0, row.x().length)
            .allMatch(j -> !Double.isNaN(row.x()[j]) || Arrays.binarySearch(added, j) >= 0);
  }

  public void write(DataOutput out) throws IOException {
    Binary.writeList(names, Binary::write, out);
    Binary.write(target, out);
    out.writeLong(intervalMillis);
    Binary.write(added, out);
    out.writeLong(addedAt);
  }

  public static StoredNames read(DataInput in) throws IOException {
    return new StoredNames(
        Binary.list(Binary::text, in),
        Binary.text(in),
        in.readLong(),
        Binary.ints(in),
        in.readLong());
  }
}
