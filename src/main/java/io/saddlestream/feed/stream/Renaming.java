package io.saddlestream.feed.stream;

import io.saddlestream.feed.FeedSettings;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Message;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.predict.Answer;
import io.saddlestream.feed.predict.Candidates;
import io.saddlestream.feed.rows.HeldBlock;
import io.saddlestream.feed.rows.HeldMessage;
import io.saddlestream.feed.rows.Messages;
import io.saddlestream.operator.Design;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Moves what a feed has stored to the places of its new columns or sensors. A name that has gone
 * takes its readings with it, and a new one has gaps. The solver starts anew from the rows.
 */
public final class Renaming {
  /** For each new place the old one, and the reverse; -1 where there is none. */
  private final int[] from;

  private final int[] to;

  private Renaming(List<String> before, List<String> after) {
    from = places(after, before);
    to = places(before, after);
  }

  private static int[] places(List<String> names, List<String> among) {
    var places = new HashMap<String, Integer>();
    among.forEach(name -> places.put(name, places.size()));
    return names.stream().mapToInt(name -> places.getOrDefault(name, -1)).toArray();
  }

  /**
   * Fits the store of a feed that is not open to these settings. If the target or the interval is
   * another, or no name is left, the feed drops its rows when it is opened.
   */
  public static <S extends FeedStore & IntakeStore> void follow(
      FeedSettings settings, S store, FeedEvents events) {
    Naming naming = settings.naming();
    StoredNames stored = store.names();
    boolean alike =
        stored != null
            && stored.target().equals(naming.target())
            && stored.intervalMillis() == naming.intervalMillis();
    if (stored != null && alike && stored.names().equals(naming.names())) {
      return;
    }
    FeedCounters counters = store.counters();
    IntakeState intake = store.intake();
    if (stored == null
        || !alike
        || counters == null
        || intake == null
        || Collections.disjoint(stored.names(), naming.names())) {
      if (stored != null || !naming.names().isEmpty()) {
        store.putNames(StoredNames.of(naming));
      }
      return;
    }
    var renaming = new Renaming(stored.names(), naming.names());
    int[] added =
        IntStream.range(0, renaming.from.length)
            .filter(
                j ->
                    renaming.from[j] < 0
                        || Arrays.binarySearch(stored.added(), renaming.from[j]) >= 0)
            .toArray();
    renaming.moveRows(counters, store);
    renaming.moveBacklog(counters, store);
    counters.shape = settings.model().shape();
    if (naming.sensors().isEmpty()) {
      counters.standIns =
          renaming.moved(
              counters.standIns.length == 0 ? new double[renaming.to.length] : counters.standIns,
              0,
              Double.NaN);
    }
    store.putCounters(counters);
    store.putSolverState(null);
    renaming.moveIntake(intake, naming, store);
    store.putNames(
        new StoredNames(
            naming.names(), naming.target(), naming.intervalMillis(), added, intake.joinsUntil));
    events.notice(
        "its names changed, so its " + counters.heldRows + " rows have moved to their new places");
  }

  /** The rows are numbered anew, since a sensor's cells may have left. */
  private void moveRows(FeedCounters counters, FeedStore store) {
    var blocks = new ArrayList<>(store.rows());
    blocks.sort(Comparator.comparingLong(HeldBlock::firstRow));
    blocks.forEach(block -> store.removeRows(block.firstRow()));
    long first = counters.nextRow;
    long firstFresh = first;
    counters.heldBytes = 0;
    counters.windowBytes = 0;
    for (HeldBlock block : blocks) {
      var slices = new ArrayList<HeldMessage>();
      for (HeldMessage held : block.slices()) {
        Measurement moved = moved(held.measurement(), 0);
        if (moved != null) {
          slices.add(new HeldMessage(counters.nextRow, held.message(), moved));
          counters.nextRow += moved.y().length;
          counters.heldBytes += Messages.bytes(moved);
          if (held.firstRow() < counters.firstFreshRow) {
            firstFresh = counters.nextRow;
          } else {
            counters.windowBytes += Messages.bytes(moved);
          }
        }
      }
      if (!slices.isEmpty()) {
        store.putRows(new HeldBlock(slices));
      }
    }
    counters.heldRows = counters.nextRow - first;
    counters.firstFreshRow = firstFresh;
  }

  private void moveBacklog(FeedCounters counters, FeedStore store) {
    long tail = counters.backlogHead;
    counters.backlogBytes = 0;
    for (long number = counters.backlogHead; number < counters.backlogTail; number++) {
      Message message = store.waiting(number);
      store.removeWaiting(number);
      if (message instanceof Measurement rows) {
        message = moved(Messages.slice(rows, counters.taken, rows.y().length), Double.NaN);
      }
      counters.taken = 0;
      if (message != null) {
        store.putWaiting(tail++, message);
        counters.backlogBytes += Messages.bytes(message);
      }
    }
    counters.backlogTail = tail;
  }

  private void moveIntake(IntakeState old, Naming naming, IntakeStore store) {
    var waiting = new HashMap<Long, NamedRow>();
    store.forEachOpenRow((number, row) -> waiting.put(number, moved(row)));
    waiting.forEach(store::putOpenRow);
    IntakeState state =
        old.under(
            Intake.layout(naming),
            old.predictor.columns() == 0 ? old.predictor : old.predictor.rearranged(from));
    state.unfinished = old.unfinished == null ? null : moved(old.unfinished);
    state.heard = new BitSet();
    old.heard.stream()
        .map(j -> j == to.length ? from.length : to[j])
        .filter(j -> j >= 0)
        .forEach(state.heard::set);
    state.sensor =
        old.sensor == null
            ? null
            : old.sensor.rearranged(from, state.predictor, store.candidates());
    store.putIntake(state);
    store.putCandidates(state.sensor == null ? Candidates.NONE : state.sensor.candidates());
  }

  private NamedRow moved(NamedRow row) {
    Answer said = row.answer();
    return new NamedRow(
        row.time(),
        moved(row.x(), 0, Double.NaN),
        row.y(),
        row.stddev(),
        new Answer(said.y(), said.low(), said.high(), said.status(), said.gapVariance(), null));
  }

  /** Null if nothing is left of the rows. */
  private @Nullable Measurement moved(Measurement rows, double gap) {
    double[] y = rows.y();
    Design design;
    if (rows.design() instanceof Design.Cells cells) {
      int[] kept = IntStream.range(0, y.length).filter(i -> to[cells.rows()[i]] >= 0).toArray();
      design =
          new Design.Cells(
              IntStream.of(kept).map(i -> to[cells.rows()[i]]).toArray(),
              IntStream.of(kept).mapToLong(i -> cells.columns()[i]).toArray());
      y = IntStream.of(kept).mapToDouble(i -> rows.y()[i]).toArray();
    } else if (rows.design() instanceof Design.Dense || rows.design() instanceof Design.Sparse) {
      design =
          new Design.Dense(
              y.length,
              IntStream.range(0, y.length)
                  .boxed()
                  .flatMapToDouble(row -> Arrays.stream(moved(rows.design(), row, gap)))
                  .toArray());
    } else {
      return null;
    }
    return y.length == 0
        ? null
        : new Measurement(rows.feed(), rows.time(), design, y, rows.stddev());
  }

  private double[] moved(Design rows, int row, double gap) {
    if (!(rows instanceof Design.Sparse sparse)) {
      return moved(((Design.Dense) rows).values(), row * to.length, gap);
    }
    var x = new double[to.length];
    IntStream.range(sparse.offsets()[row], sparse.offsets()[row + 1])
        .forEach(at -> x[sparse.indices()[at]] += sparse.values()[at]);
    return moved(x, 0, gap);
  }

  private double[] moved(double[] values, int start, double gap) {
    return IntStream.of(from).mapToDouble(old -> old < 0 ? gap : values[start + old]).toArray();
  }
}
