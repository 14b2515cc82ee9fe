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
import org.jspecify.annotations.Nullable;

/**
 * What is estimated, and how. Supported API: build it with {@link #builder}.
 *
 * @param steps in place of the automatic steps
 * @param maxIterations the most iterations on one path in one window
 * @param threads the threads that one solve may use; results do not depend on them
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
    Formulation formulation)
    implements Serializable {

  public static final int DEFAULT_MAX_ITERATIONS = 10_000;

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

  /** With the default formulation. */
  public Model(
      Instrument instrument,
      Bias bias,
      Stop stop,
      Iterate iterate,
      Precision precision,
      boolean intercept,
      @Nullable Steps steps,
      Start start,
      int maxIterations,
      int threads) {
    this(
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
        Formulation.DEFAULT);
  }

  public Shape shape() {
    return instrument.shape();
  }

  public Method method() {
    return new Method(
        stop, iterate, steps, start == Start.AUTO ? null : start == Start.WARM, maxIterations);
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
          formulation);
    }
  }
}
