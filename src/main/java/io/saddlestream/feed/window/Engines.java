package io.saddlestream.feed.window;

import io.saddlestream.feed.Model;
import io.saddlestream.feed.engine.Engine;
import io.saddlestream.feed.engine.Report;
import io.saddlestream.feed.engine.WindowProblem;
import io.saddlestream.feed.engine.gram.GramEngine;
import io.saddlestream.feed.engine.iteration.IterationEngine;
import io.saddlestream.feed.engine.network.NetworkEngine;
import io.saddlestream.feed.engine.tracker.TrackerEngine;
import io.saddlestream.feed.rows.StoredState;
import io.saddlestream.solver.Prior;
import io.saddlestream.solver.Resumable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The one place that chooses an engine: the first shortcut that takes the window, or else the
 * iteration.
 */
final class Engines {
  /** With the states that the next window's engines may go on from. */
  record Solved(Report report, List<Engine.State> states) {}

  private final List<Engine> all;

  Engines(Model model, Prior prior) {
    Stream<@Nullable Engine> shortcuts =
        model.engine() == Model.Engine.ITERATION
            ? Stream.empty()
            : Stream.of(
                GramEngine.of(model, prior),
                NetworkEngine.of(model, prior),
                TrackerEngine.of(model, prior));
    all =
        Stream.concat(
                shortcuts.flatMap(Stream::ofNullable), Stream.<Engine>of(new IterationEngine()))
            .toList();
  }

  Resumable<Solved> solve(WindowProblem problem, List<StoredState> last) {
    for (Engine engine : all) {
      Resumable<Engine.Result> work = engine.solve(problem, stateOf(engine, last));
      if (work != null) {
        return work.map(result -> new Solved(result.report(), states(problem, engine, result)));
      }
    }
    throw new AssertionError("the iteration takes every problem");
  }

  private static Engine.@Nullable State stateOf(Engine engine, List<StoredState> states) {
    for (StoredState state : states) {
      if (state instanceof Engine.State own && own.tag().equals(engine.tag())) {
        return own;
      }
    }
    return null;
  }

  private List<Engine.State> states(WindowProblem problem, Engine ran, Engine.Result result) {
    var states = new ArrayList<Engine.State>(all.size());
    for (Engine engine : all) {
      Engine.State state = engine == ran ? result.state() : engine.seed(problem, result.report());
      if (state != null) {
        states.add(state);
      }
    }
    return states;
  }
}
