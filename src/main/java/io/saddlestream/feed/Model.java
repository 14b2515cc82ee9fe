package io.saddlestream.feed;

import io.saddlestream.linalg.Shape;
import io.saddlestream.operator.Geometry;
import io.saddlestream.operator.Instrument;
import io.saddlestream.regularizer.Bias;
import io.saddlestream.solver.Iterate;
import io.saddlestream.solver.Method;
import io.saddlestream.solver.Precision;
import io.saddlestream.solver.Steps;
import io.saddlestream.solver.Stop;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What is estimated, and how. Supported API: build it with {@link #builder}.
 *
 * @param steps in place of the automatic steps
 * @param maxIterations the most iterations on one path in one window
 * @param threads the threads that one solve may use; results do not depend on them
 * @param sensorKinds by a sensor's row, or a column's entry with the target last; the others are
 *     found from the data
 * @param intervals whether a table's fills get a {@link Band}, which takes a second solve
 */
public record Model(
    Instrument instrument,
    Bias bias,
    Stop stop,
    Iterate iterate,
    Precision precision,
    boolean intercept,
    @Nullable Steps steps,
    Start start,
    int maxIterations,
    int threads,
    Formulation formulation,
    Engine engine,
    Map<Integer, SensorKind> sensorKinds,
    boolean intervals)
    implements Serializable {

  public static final int DEFAULT_MAX_ITERATIONS = 10_000;

  /** How the path is followed. */
  public enum Engine {
    /** By the fastest way that loses no accuracy. */
    AUTO,
    /** By the Chambolle-Pock iteration, whatever the kind of feed. */
    ITERATION
  }

  /** Where a window's solve begins. */
  public enum Start {
    /** Whichever was measured to be better for the regularizer. */
    AUTO,
    /** From the stored w and θ. */
    WARM,
    /** From zero. */
    RESTART
  }

  /** A fixed stop with explicit steps is the paper's iteration, on the rows as they are. */
  public Model {
    sensorKinds = Map.copyOf(sensorKinds);
    if (stop instanceof Stop.Fixed && steps != null) {
      formulation =
          new Formulation(
              Formulation.Memory.FLAT,
              Formulation.Standardize.FALSE,
              Formulation.Outliers.NONE,
              formulation.fit(),
              formulation.transform());
    }
  }

  /** The same model for another instrument. */
  public Model with(Instrument other) {
    return with(other, bias, threads, formulation);
  }

  /** The same model with another regularizer. */
  public Model with(Bias other) {
    return with(instrument, other, threads, formulation);
  }

  /** The same model in another formulation. */
  public Model with(Formulation other) {
    return with(instrument, bias, threads, other);
  }

  /** The same model on so many threads. */
  public Model withThreads(int count) {
    return with(instrument, bias, count, formulation);
  }

  private Model with(
      Instrument newInstrument, Bias newBias, int newThreads, Formulation newFormulation) {
    return new Model(
        newInstrument,
        newBias,
        stop,
        iterate,
        precision,
        intercept,
        steps,
        start,
        maxIterations,
        newThreads,
        newFormulation,
        engine,
        sensorKinds,
        intervals);
  }

  public Shape shape() {
    return instrument.shape();
  }

  public Method method() {
    return new Method(
        stop,
        iterate,
        steps,
        start == Start.AUTO ? null : start == Start.WARM,
        maxIterations,
        engine == Engine.AUTO);
  }

  public static Builder builder(Shape shape, Bias bias) {
    return new Builder(shape, bias);
  }

  /** Starts from the defaults, which need no tuning. */
  public static final class Builder {
    private final Shape shape;
    private final Bias bias;
    private Instrument.@Nullable Blur blur;
    private @Nullable Geometry geometry;
    private boolean rolling;
    private int coils;
    private int slices;
    private Stop stop = new Stop.Auto();
    private Iterate iterate = Iterate.AUTO;
    private Precision precision = Precision.AUTO;
    private boolean intercept;
    private @Nullable Steps steps;
    private Start start = Start.AUTO;
    private int maxIterations = DEFAULT_MAX_ITERATIONS;
    private int threads = 1;
    private Formulation formulation = Formulation.DEFAULT;

    private Engine engine = Engine.AUTO;
    private Map<Integer, SensorKind> sensorKinds = Map.of();

    private boolean intervals;

    private Builder(Shape shape, Bias bias) {
      this.shape = shape;
      this.bias = bias;
    }

    public Builder blur(Instrument.Blur blur) {
      this.blur = blur;
      return this;
    }

    public Builder geometry(Geometry geometry) {
      this.geometry = geometry;
      return this;
    }

    public Builder rolling(boolean rolling) {
      this.rolling = rolling;
      return this;
    }

    public Builder coils(int coils) {
      this.coils = coils;
      return this;
    }

    public Builder slices(int slices) {
      this.slices = slices;
      return this;
    }

    public Builder stop(Stop stop) {
      this.stop = stop;
      return this;
    }

    public Builder iterate(Iterate iterate) {
      this.iterate = iterate;
      return this;
    }

    public Builder precision(Precision precision) {
      this.precision = precision;
      return this;
    }

    public Builder intercept(boolean intercept) {
      this.intercept = intercept;
      return this;
    }

    public Builder steps(Steps steps) {
      this.steps = steps;
      return this;
    }

    public Builder start(Start start) {
      this.start = start;
      return this;
    }

    public Builder maxIterations(int maxIterations) {
      this.maxIterations = maxIterations;
      return this;
    }

    public Builder threads(int threads) {
      this.threads = threads;
      return this;
    }

    public Builder formulation(Formulation formulation) {
      this.formulation = formulation;
      return this;
    }

    public Builder engine(Engine engine) {
      this.engine = engine;
      return this;
    }

    public Builder sensorKinds(Map<Integer, SensorKind> sensorKinds) {
      this.sensorKinds = sensorKinds;
      return this;
    }

    public Builder intervals(boolean intervals) {
      this.intervals = intervals;
      return this;
    }

    public Model build() {
      var instrument = new Instrument(shape, blur, geometry, rolling, coils, slices);
      return new Model(
          instrument,
          bias,
          stop,
          iterate,
          precision,
          intercept,
          steps,
          start,
          maxIterations,
          threads,
          formulation,
          engine,
          sensorKinds,
          intervals);
    }
  }
}
