package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Candidates;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Where one {@link Intake} keeps its state. Each row that waits is an entry of its own. */
public interface IntakeStore {
  @Nullable IntakeState intake();

  void putIntake(IntakeState state);

  /** Null if the feed has no names, or if release 0.1.0 stored it. */
  @Nullable StoredNames names();

  void putNames(StoredNames names);

  Candidates candidates();

  void putCandidates(Candidates candidates);

  /** The row with this number, unless it has left. */
  @Nullable NamedRow openRow(long number);

  /** Null removes it. */
  void putOpenRow(long number, @Nullable NamedRow row);

  /** Visits the rows with their numbers, in any order. */
  void forEachOpenRow(BiConsumer<Long, NamedRow> visitor);

  void clearOpenRows();
}
