package io.saddlestream.format;

import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.stream.Slice;
import io.saddlestream.feed.stream.Volume;
import io.saddlestream.linalg.Shape;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Collects the estimates of slices, which come in any order, into volumes. For one thread. */
public final class VolumeJoiner {
  /** Roughly what an estimate takes beside its w, in doubles. */
  private static final int OVERHEAD = 64;

  private record Window(String volume, int count, Shape shape, long sequence) {}

  private final long mostEntries;
  private final Consumer<String> notes;
  private final Map<Window, SortedMap<Integer, Estimate>> pending = new LinkedHashMap<>();
  private long entries;

  /**
   * @param mostEntries of all unfinished volumes together; beyond it the oldest are given up
   * @param notes hears of those
   */
  public VolumeJoiner(long mostEntries, Consumer<String> notes) {
    this.mostEntries = mostEntries;
    this.notes = notes;
  }

  /** The volume that this slice's estimate completes, if it does. */
  public Optional<Volume> add(Slice slice, Estimate estimate) {
    var window = new Window(slice.volume(), slice.count(), estimate.shape(), estimate.sequence());
    SortedMap<Integer, Estimate> slices =
        pending.computeIfAbsent(window, unused -> new TreeMap<>());
    Estimate repeated = slices.put(slice.index(), estimate);
    entries += size(estimate) - (repeated == null ? 0 : size(repeated));
    if (slices.size() == slice.count()) {
      // Each slice's estimates come in order, so what earlier windows lack will never come.
      pending.keySet().stream()
          .filter(each -> each.volume.equals(window.volume) && each.sequence <= window.sequence)
          .toList()
          .forEach(this::remove);
      return Optional.of(new Volume(slice.volume(), List.copyOf(slices.values())));
    }
    while (entries > mostEntries) {
      Window oldest = pending.keySet().iterator().next();
      remove(oldest);
      notes.accept(
          "skipped estimate %d of the volume %s, whose slices do not fit in memory; --slices prints them one by one"
              .formatted(oldest.sequence, Words.quote(oldest.volume)));
    }
    return Optional.empty();
  }

  private void remove(Window window) {
    entries -=
        Objects.requireNonNull(pending.remove(window)).values().stream()
            .mapToLong(VolumeJoiner::size)
            .sum();
  }

  private static long size(Estimate estimate) {
    return (long) OVERHEAD + estimate.solution().w().length;
  }
}
