package io.saddlestream.cli;

import io.saddlestream.api.Solver;
import io.saddlestream.feed.Annotation;
import io.saddlestream.feed.Estimate;
import io.saddlestream.feed.Measurement;
import io.saddlestream.feed.Model;
import io.saddlestream.feed.Naming;
import io.saddlestream.feed.Solution;
import io.saddlestream.feed.features.ColumnRanges;
import io.saddlestream.feed.predict.PlantRows;
import io.saddlestream.feed.predict.SoftSensor;
import io.saddlestream.feed.predict.StandardErrors;
import io.saddlestream.feed.predict.TableFit;
import io.saddlestream.format.file.Contents;
import io.saddlestream.format.file.source.TableCopy;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One target of a regression table, as {@code solve} fits it.
 *
 * @param naming of the table's columns, with this target as the one that is learned
 * @param frozen how many of its values repeat a frozen reference, and are left out
 */
record TableTarget(TableCopy table, Naming naming, PlantRows rows, long frozen) {
  private static final int SPREAD_ROWS = 10_000;
  private static final int ENTRIES_JOINED = 1 << 13;

  /**
   * Each of the table's; none unless the contents are a table with one predictor for each of the
   * model's weights.
   */
  static List<TableTarget> of(Contents contents, Model model, Naming.Features features) {
    TableCopy table = contents.findings().table();
    if (table == null || !model.shape().equals(contents.layout().shape())) {
      return List.of();
    }
    boolean named = contents.findings().named();
    List<String> targets = named ? contents.findings().targets() : List.of("y");
    var naming =
        new Naming(
            contents.layout().columnNames(),
            targets.get(0),
            List.of(),
            0,
            List.of(),
            true,
            true,
            Naming.Join.DEFAULT,
            named ? features : Naming.Features.LINEAR,
            targets);
    return IntStream.range(0, targets.size())
        .mapToObj(
            k -> {
              PlantRows given = table.rows(contents.feed(), k);
              PlantRows rows = model.formulation().screens() ? given.withoutFrozenTargets() : given;
              return new TableTarget(
                  table,
                  naming.learning(targets.get(k)),
                  rows,
                  given.complete().length - rows.complete().length);
            })
        .toList();
  }

  /** Of the columns, by which the effects of their weights are compared. */
  IntToDoubleFunction spreads(boolean intercept) {
    int[] places = rows.complete();
    int every = 1 + places.length / SPREAD_ROWS;
    ColumnRanges ranges = ColumnRanges.of(places.length / every, i -> rows.x()[places[i * every]]);
    return j -> Math.hypot(Math.sqrt(ranges.variance()[j]), intercept ? 0 : ranges.mean()[j]);
  }

  /** The complete rows, the earliest first. */
  List<Contents.Located> equations() {
    return equations(rows.complete());
  }

  /** Rows of one noise level are joined. */
  private List<Contents.Located> equations(int[] places) {
    var joined = new ArrayList<Contents.Located>();

    for (int from = 0, to = 1; from < places.length; from = to++) {
      int end = Math.min(places.length, from + ENTRIES_JOINED / rows.x()[places[from]].length);
      while (to < end
          && Double.compare(table.stddev(places[to]), table.stddev(places[from])) == 0) {
        to++;
      }
      joined.add(
          new Contents.Located(
              table.equations(rows, places, from, to), table.position(places[from])));
    }
    return joined;
  }

  /**
   * The soft sensor around a linear solution.
   *
   * @param delta the noise in all of the equations; or NaN
   * @param named whether the columns have names of their own, by which another file can give them
   * @param flags with which the table was read
   */
  Estimate estimate(
      Model model,
      List<Contents.Located> fittedTo,
      Solution solution,
      double delta,
      boolean named,
      Map<String, List<String>> flags) {
    List<Measurement> equations = fittedTo.stream().map(Contents.Located::measurement).toList();
    int count = equations.stream().mapToInt(each -> each.y().length).sum();
    var annotation =
        new Annotation(
            named ? naming.columns() : List.of(),
            named ? naming.target() : "",
            StandardErrors.of(equations, solution, model.intercept()),
            Double.NaN);
    var linear =
        new Estimate(
            equations.get(0).feed() + naming.suffix(),
            1,
            Math.max(0, equations.get(equations.size() - 1).time()),
            model.shape(),
            solution,
            OptionalLong.empty(),
            0,
            0,
            false,
            annotation,
            0);
    Estimate fitted =
        TableFit.of(
            linear,
            rows,
            SoftSensor.Wishes.of(model, naming),
            places -> {
              Solver solver = Solver.of(model);
              equations(places).forEach(each -> solver.add(each.measurement()));
              return (Double.isNaN(delta)
                      ? solver
                      : solver.delta(delta * Math.sqrt((double) places.length / count)))
                  .solve();
            });
    return fitted.with(
        fitted
            .annotation()
            .with(Objects.requireNonNull(fitted.annotation().plant()).readWith(flags)));
  }
}
