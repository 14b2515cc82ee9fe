package io.saddlestream.feed.rows;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * How a feed's held rows lie in its store, which pays more for each entry than for its bytes. The
 * rows of one window that are saved together make one block, so that they also leave together. A
 * block that loses only some is written again.
 */
public final class RowBlocks {
  /** A block takes no more slices once it has so many, or so many bytes. */
  private static final int MOST_SLICES = 64;

  private static final long MOST_BYTES = 128 << 10;

  private final RowStore store;

  // The blocks on the heap, and those of them that the store lacks, by their first rows.
  private final NavigableMap<Long, List<HeldMessage>> blocks = new TreeMap<>();
  private final Map<Long, List<HeldMessage>> unsaved = new HashMap<>();
  private final List<Long> removed = new ArrayList<>();
  private long bytesOfNewest;

  public RowBlocks(RowStore store) {
    this.store = store;
  }

  /**
   * Reads all saved slices, oldest first. Listing a log-structured store passes over all that has
   * left since its last compaction. So where the rows fill the range from {@code first} up to
   * {@code end}, which is usual, each block is looked up by its number.
   */
  public List<HeldMessage> load(long first, long end) {
    List<HeldBlock> saved = new ArrayList<>();
    for (long row = first; row < end; ) {
      HeldBlock block = store.rowsAt(row);
      if (block == null) {
        saved = new ArrayList<>(store.rows());
        saved.sort(Comparator.comparingLong(HeldBlock::firstRow));
        break;
      }
      saved.add(block);
      row += block.rows();
    }
    var slices = new ArrayList<HeldMessage>();
    for (HeldBlock block : saved) {
      blocks.put(block.firstRow(), new ArrayList<>(block.slices()));
      slices.addAll(block.slices());
    }
    return slices;
  }

  /** Takes the feed's newest slice. */
  public void append(HeldMessage slice, boolean opensWindow) {
    List<HeldMessage> newest =
        opensWindow || blocks.isEmpty() ? null : unsaved.get(blocks.lastKey());
    if (newest == null || newest.size() >= MOST_SLICES || bytesOfNewest >= MOST_BYTES) {
      bytesOfNewest = 0;
      put(new ArrayList<>(List.of(slice)));
    } else {
      newest.add(slice);
    }
    bytesOfNewest += Messages.bytes(slice.measurement());
  }

  public void remove(HeldMessage slice) {
    List<HeldMessage> block = take(slice);
    block.remove(position(block, slice));
    if (!block.isEmpty()) {
      put(block);
    }
  }

  /** The other slice has the same rows, or the last of them. */
  public void replace(HeldMessage slice, HeldMessage other) {
    List<HeldMessage> block = take(slice);
    block.set(position(block, slice), other);
    put(block);
  }

  private static int position(List<HeldMessage> block, HeldMessage slice) {
    int position = 0;
    while (block.get(position).firstRow() != slice.firstRow()) {
      position++;
    }
    return position;
  }

  private List<HeldMessage> take(HeldMessage slice) {
    Long key = Objects.requireNonNull(blocks.floorKey(slice.firstRow()));
    if (unsaved.remove(key) == null) {
      removed.add(key);
    }
    return Objects.requireNonNull(blocks.remove(key));
  }

  private void put(List<HeldMessage> block) {
    Long key = block.get(0).firstRow();
    blocks.put(key, block);
    unsaved.put(key, block);
  }

  public void save() {
    removed.forEach(store::removeRows);
    removed.clear();
    unsaved.values().forEach(block -> store.putRows(new HeldBlock(block)));
    unsaved.clear();
  }

  /** Forgets the blocks, all of which must have been saved. */
  public void unload() {
    blocks.clear();
  }

  /** Without the slices themselves. */
  public long heapBytes() {
    return 32L * removed.size() + 120L * blocks.size();
  }
}
