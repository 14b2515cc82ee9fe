package io.saddlestream.format.file;

import io.saddlestream.feed.Naming;
import io.saddlestream.format.file.source.Configured;
import io.saddlestream.format.file.source.Entry;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;

/**
 * The laboratory's files among those of a stream: each has times and a feed's target, but none of
 * its predictors. Their values go to the feed of the plant's file, in the order of their times and
 * between its rows, as they would have come.
 */
public final class LaboratorySheets {
  private final List<String> others = new ArrayList<>();
  private final List<Entry> refused = new ArrayList<>();
  private final Deque<Entry.Parsed> values = new ArrayDeque<>();
  private final long delayMillis;

  /**
   * Reads those files whole. A value comes so long after the time at which its sample was taken.
   */
  public LaboratorySheets(DataFiles files, List<String> names, long delayMillis)
      throws IOException {
    this.delayMillis = delayMillis;
    var sheets = new ArrayList<String>();
    List<Naming> plants =
        names.stream()
            .flatMap(name -> files.feeds().apply(files.feedOf(name)).stream())
            .map(Configured::naming)
            .filter(naming -> !naming.columns().isEmpty())
            .distinct()
            .toList();
    for (String name : names) {
      (!plants.isEmpty()
                  && files.peek(name, sheet -> plants.stream().anyMatch(sheet::hasTargetAlone))
              ? sheets
              : others)
          .add(name);
    }
    var read = new ArrayList<Entry.Parsed>();
    for (String name : sheets) {
      // Beside several plants, a sheet keeps to its own name.
      List<String> feeds = others.stream().map(files::feedOf).distinct().toList();
      try (OpenFile file =
          files.forFeed(feeds.size() == 1 ? feeds.get(0) : files.feedOf(name)).open(name)) {
        for (Entry entry = file.next(); entry != null; entry = file.next()) {
          if (entry instanceof Entry.Parsed parsed) {
            read.add(parsed);
          } else {
            refused.add(entry);
          }
        }
      }
    }
    read.stream()
        .sorted(Comparator.comparingLong(entry -> entry.message().time()))
        .forEach(values::add);
  }

  /** The files that are no laboratory's, in their order. */
  public List<String> others() {
    return others;
  }

  /** Takes the values that would have come before a row of this time. */
  public List<Entry> before(long time) {
    var due = new ArrayList<>(refused);
    refused.clear();
    while (!values.isEmpty() && values.getFirst().message().time() + delayMillis < time) {
      due.add(values.removeFirst());
    }
    return due;
  }
}
