package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.Part;
import io.saddlestream.operator.Stack;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Joins a feed's checked messages into one X, window after window. It is a cache: the operator is
 * the same as from a new instance, and is valid until the next call.
 */
public final class Operators {
  private record Group(
      MeasurementKind.Assembler assembler,
      List<Part> parts,
      Part.Context context,
      LinearOperator x) {}

  private final Instrument instrument;
  private final Workers workers;
  private Map<Object, Group> groups = Map.of();

  public Operators(Instrument instrument, Workers workers) {
    this.instrument = instrument;
    this.workers = workers;
  }

  /** One operator on its own, in double precision. */
  public static LinearOperator of(
      Instrument instrument, List<Part> parts, long firstColumn, Workers workers) {
    return new Operators(instrument, workers).join(parts, new Part.Context(firstColumn, false));
  }

  /** The operator whose rows are those of the parts, in order. There must be at least one. */
  public LinearOperator join(List<Part> parts, Part.Context context) {
    var members = new LinkedHashMap<Object, List<Part>>();
    for (int from = 0, to; from < parts.size(); from = to) {
      Object key = key(parts.get(from));
      to = from + 1;
      while (to < parts.size() && key.equals(key(parts.get(to)))) {
        to++;
      }
      members.computeIfAbsent(key, unused -> new ArrayList<>()).addAll(parts.subList(from, to));
    }
    var own = new Part.Context(context.firstColumn(), context.single() && members.size() == 1);
    var next = new LinkedHashMap<Object, Group>();
    members.forEach((key, alike) -> next.put(key, group(groups.get(key), alike, own)));
    groups = next;
    if (next.size() == 1) {
      return next.values().iterator().next().x();
    }
    var rows = new HashMap<Object, IntStream.Builder>();
    int row = 0;
    for (Part part : parts) {
      IntStream.range(row, row + part.readings())
          .forEach(rows.computeIfAbsent(key(part), key -> IntStream.builder()));
      row += part.readings();
    }
    var blocks = new ArrayList<Stack.Block>();
    next.forEach(
        (key, group) ->
            blocks.add(
                new Stack.Block(
                    group.x(), Objects.requireNonNull(rows.get(key)).build().toArray())));
    return new Stack(blocks);
  }

  private Group group(@Nullable Group last, List<Part> parts, Part.Context context) {
    if (last != null && last.context().equals(context) && last.parts().equals(parts)) {
      return last;
    }
    var assembler =
        last == null
            ? Designs.kind(parts.get(0).design()).assembler(instrument, workers)
            : last.assembler();
    return new Group(assembler, parts, context, assembler.assemble(parts, context));
  }

  private static Object key(Part part) {
    return Designs.kind(part.design()).group(part.design(), part.readings());
  }

  /** Roughly, with some vectors of workspace for each operator. */
  public long heapBytes() {
    long bytes = 0;
    for (Group group : groups.values()) {
      bytes += group.assembler().heapBytes() + 32L * (group.x().rows() + group.x().columns());
    }
    return bytes;
  }
}
