package io.saddlestream.feed.stream;

import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.SoftSensor;
import io.saddlestream.feed.stream.OpenRows.Found;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Makes rows of a regression's messages by name: of tags that come one by one, and of targets that
 * come apart.
 */
final class RowJoiner {
  /** After a row that came in pieces, so many rows wait for theirs. */
  private static final int PATIENT_ROWS = 20;

  /** What becomes of the rows. */
  interface Rows {
    /** A new row's answer. */
    Answer answer(NamedRow row);

    /** The row came without its target, so its answer is wanted. */
    void asked(NamedRow row);

    /** The row has its target. */
    void labelled(NamedRow row, Supplier<List<SoftSensor.Earlier>> earlier);
  }

  private final IntakeState state;
  private final OpenRows open;
  private final String target;
  private final Rows rows;

  RowJoiner(IntakeState state, OpenRows open, String target, Rows rows) {
    this.state = state;
    this.open = open;
    this.target = target;
    this.rows = rows;
  }

  /**
   * Takes one message's readings.
   *
   * @param named the places that it names, with a reading or without
   * @throws IllegalArgumentException before anything has changed, if a target has no row
   */
  void take(NamedRow given, BitSet named) {
    if (given.isTargetAlone()) {
      takeTarget(given);
      return;
    }
    NamedRow unfinished = state.unfinished;
    NamedRow longer =
        unfinished != null
                && open.areTogether(unfinished.time(), given.time())
                && !state.heard.intersects(named)
            ? unfinished.joined(given)
            : null;
    if (longer == null) {
      finish();
      if (amend(given, named)) {
        return;
      }
    } else {
      state.patientRows = PATIENT_ROWS;
    }
    state.unfinished = longer == null ? given : longer;
    state.heard.or(named);
    SoftSensor sensor = state.sensor;
    if (state.patientRows == 0
        || IntStream.range(0, given.x().length)
            .allMatch(j -> state.heard.get(j) || (sensor != null && !sensor.expects(j)))) {
      finish();
    }
  }

  /** Ends the row whose tags are still coming, if there is one. */
  void finish() {
    NamedRow row = state.unfinished;
    if (row == null) {
      return;
    }
    state.unfinished = null;
    state.heard.clear();
    state.patientRows = Math.max(0, state.patientRows - 1);
    long before = state.lastTime;
    open.passed(row.time());
    Found added = open.add(row.answered(rows.answer(row)));
    if (row.hasTarget()) {
      labelled(added);
    } else {
      rows.asked(added.row());
    }
    for (Found waiting : open.targetsPassed(before, row.time())) {
      Found nearest = open.nearest(waiting.row().time());
      if (nearest != null) {
        open.remove(waiting);
        if (!nearest.row().hasTarget()) {
          join(nearest, waiting.row());
        }
      }
    }
  }

  /**
   * Adds the readings to a row that has ended, if they belong to one, and returns whether they do.
   */
  private boolean amend(NamedRow given, BitSet named) {
    // Where rows have no times of their own, equal ones are not the same one.
    Found found = state.stepMillis == 0 && given.isComplete() ? null : open.at(given.time());
    if (found == null) {
      return false;
    }
    NamedRow known = found.row();
    boolean sameTime = known.time() == given.time();
    NamedRow both =
        sameTime
                || named.stream().allMatch(j -> j == known.x().length || Double.isNaN(known.x()[j]))
            ? known.joined(given)
            : null;
    boolean adds = both != null && !Arrays.equals(both.x(), known.x());
    if (both == null || (!adds && !sameTime)) {
      return false;
    }
    state.patientRows =
        adds && open.areTogether(given.time(), state.lastTime) ? PATIENT_ROWS : state.patientRows;
    boolean completes = adds && both.isComplete();
    Found amended =
        open.replace(
            found,
            completes || (!given.hasTarget() && Double.isNaN(known.answer().y()) && !adds)
                ? both.answered(rows.answer(both))
                : both);
    if (!given.hasTarget() && (sameTime || completes)) {
      rows.asked(amended.row());
    }
    if (both.hasTarget() && (completes || !known.hasTarget())) {
      labelled(amended);
    }
    return true;
  }

  private void takeTarget(NamedRow given) {
    Found nearest = open.nearest(given.time());
    if (nearest != null && open.isSettled(given.time(), nearest)) {
      if (nearest.row().hasTarget()) {
        throw new IllegalArgumentException(
            "'%s' comes alone, and the row that is nearest to its time has one already"
                .formatted(target));
      }
      join(nearest, given);
    } else if (given.time() < state.lastTime) {
      throw new IllegalArgumentException(
          "'%s' comes alone, and no row within %d ms of its time waits for it; see join.within and join.rows"
              .formatted(target, open.reach()));
    } else {
      open.add(given);
    }
  }

  private void join(Found found, NamedRow targetAlone) {
    labelled(open.replace(found, Objects.requireNonNull(found.row().joined(targetAlone))));
  }

  private void labelled(Found found) {
    rows.labelled(found.row(), () -> open.before(found));
  }
}
