package io.saddlestream.operator.kind;

import io.saddlestream.linalg.Binary;
import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Design;
import io.saddlestream.operator.Instrument;
import io.saddlestream.operator.LinearOperator;
import io.saddlestream.operator.OperatorProvider;
import io.saddlestream.operator.Providers;
import io.saddlestream.operator.Repeated;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The operators of users' jars, which are held to their word. */
final class CustomKind extends MeasurementKind<Design.Custom> {
  private static final Providers<OperatorProvider> PROVIDERS =
      new Providers<>(OperatorProvider.class, OperatorProvider::name);

  CustomKind() {
    super(Design.Custom.class, 9);
  }

  @Override
  void check(Design.Custom custom, int readings, Instrument instrument) {
    Checks.entries("parameters", custom.parameters());
    create(instrument.shape(), custom, readings);
  }

  @Override
  void write(Design.Custom custom, DataOutput out) throws IOException {
    Binary.write(custom.operator(), out);
    Binary.write(custom.parameters(), out);
  }

  @Override
  Design.Custom read(DataInput in) throws IOException {
    return new Design.Custom(Binary.text(in), Binary.doubles(in));
  }

  @Override
  long bytes(Design.Custom custom) {
    return 8L * custom.parameters().length;
  }

  @Override
  Object group(Design.Custom custom, int readings) {
    return List.of(
        custom.operator(), Arrays.stream(custom.parameters()).boxed().toList(), readings);
  }

  @Override
  Assembler assembler(Instrument instrument, Workers workers) {
    return (parts, context) ->
        Repeated.of(
            create(instrument.shape(), designs(parts).get(0), parts.get(0).readings()),
            parts.size());
  }

  private static LinearOperator create(Shape shape, Design.Custom design, int readings) {
    String name = design.operator();
    OperatorProvider provider = PROVIDERS.named("operator", name);
    int rows;
    int columns;
    LinearOperator operator;
    try {
      operator = provider.create(shape, design.parameters().clone(), readings);
      rows = operator.rows();
      columns = operator.columns();
    } catch (RuntimeException e) {
      // Whatever a provider throws at one message rejects that message, and spares the job.
      String reason = e instanceof IllegalArgumentException ? e.getMessage() : e.toString();
      throw new IllegalArgumentException("the operator '" + name + "' refuses: " + reason, e);
    }
    Checks.require(
        rows == readings && columns == shape.size(),
        "the operator '%s' maps %s unknowns to %s readings, but the feed has %s and y has %s",
        name,
        columns,
        rows,
        shape.size(),
        readings);
    return operator;
  }
}
