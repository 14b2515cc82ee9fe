package io.saddlestream.regularizer;

import io.saddlestream.linalg.Shape;
import io.saddlestream.linalg.Vectors;
import io.saddlestream.linalg.WhiteNoise;
import io.saddlestream.linalg.Workers;
import io.saddlestream.operator.Basis;
import io.saddlestream.operator.Providers;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Finds J by its name: one of ours, or one from a user's jar. Internal. */
public final class Regularizers {
  private static final List<String> BUILT_IN =
      List.of("l1", "l2", "tv", "nuclear", "elastic-net", "group-l1");
  private static final List<String> TAKE_A_BASIS = List.of("l1", "elastic-net");
  private static final Providers<RegularizerProvider> PROVIDERS =
      new Providers<>(RegularizerProvider.class, RegularizerProvider::name);

  private Regularizers() {}

  /** Ours, then users'. */
  public static List<String> names() {
    return Stream.concat(BUILT_IN.stream(), PROVIDERS.byName().keySet().stream())
        .distinct()
        .toList();
  }

  /**
   * A new instance, for one problem.
   *
   * @throws IllegalArgumentException with the reason for users, if the settings have no meaning
   */
  public static Regularizer of(Bias bias, Shape shape, Workers workers) {
    if (!BUILT_IN.contains(bias.name())) {
      return provided(bias, shape);
    }
    var options = new Options(bias);
    boolean nonnegative = bias.nonnegative();
    Regularizer j =
        switch (bias.name()) {
          case "l1" -> sparse(bias, shape, L1::new);
          case "elastic-net" -> {
            double ratio = options.fraction("l1-ratio", 0.5);
            yield sparse(bias, shape, clipped -> new ElasticNet(ratio, clipped));
          }
          case "l2" -> new L2(nonnegative);
          case "group-l1" -> new GroupL1(groupSize(options, shape), nonnegative);
          case "tv" -> totalVariation(shape, !options.flag("anisotropic"), nonnegative, workers);
          case "nuclear" -> nuclear(shape, nonnegative);
          default -> throw new AssertionError(bias.name());
        };
    options.refuseTheRest();
    if (!bias.basis().equals("none") && !TAKE_A_BASIS.contains(bias.name())) {
      throw new IllegalArgumentException(
          "a basis goes with " + String.join(" or ", TAKE_A_BASIS) + ", not with " + bias.name());
    }
    return j;
  }

  /** J's own traits; or, if it states none, those of a built-in one that has the same prox. */
  public static Traits traits(Regularizer j, Shape shape) {
    Traits own = j.traits(shape);
    return own != Traits.GENERAL
        ? own
        : Stream.of(new L1(false), new L1(true), new L2(false), new L2(true))
            .filter(
                known ->
                    DoubleStream.of(1e-6, 0.3, 1, 1e6)
                        .allMatch(size -> agree(j, known, shape.size(), size)))
            .findFirst()
            .map(known -> known.traits(shape))
            .orElse(own);
  }

  private static boolean agree(Regularizer j, Regularizer known, int length, double size) {
    double[] v = WhiteNoise.of(length);
    Vectors.scale(v, size);
    double[] expected = v.clone();
    j.prox(v, size / 2);
    j.restore(new double[0]);
    known.prox(expected, size / 2);
    return Vectors.distance(v, expected) <= 1e-12 * Vectors.norm(expected);
  }

  /** The sign constraint is on the signal, even where the sparsity is in its coefficients. */
  private static Regularizer sparse(Bias bias, Shape shape, Function<Boolean, Regularizer> of) {
    if (bias.basis().equals("none")) {
      return of.apply(bias.nonnegative());
    }
    var j = new InBasis(of.apply(false), new Basis(bias.basis(), shape));
    return bias.nonnegative() ? new Nonnegative(j, shape.size()) : j;
  }

  private static Regularizer totalVariation(
      Shape shape, boolean isotropic, boolean nonnegative, Workers workers) {
    return shape.height() == 1 || shape.width() == 1
        ? new TotalVariation1d(shape.size(), nonnegative)
        : new TotalVariation2d(shape, isotropic, nonnegative, workers);
  }

  private static Regularizer nuclear(Shape shape, boolean nonnegative) {
    if (!shape.isMatrix()) {
      throw new IllegalArgumentException("nuclear needs a shape of [height, width], not " + shape);
    }
    var j = new Nuclear(shape);
    return nonnegative ? new Nonnegative(j, shape.size()) : j;
  }

  /** A matrix has its rows as groups unless told otherwise; a vector has no natural ones. */
  private static int groupSize(Options options, Shape shape) {
    return options.count("group-size", shape.isMatrix() ? shape.width() : 0, shape.size());
  }

  private static Regularizer provided(Bias bias, Shape shape) {
    RegularizerProvider provider = PROVIDERS.byName().get(bias.name());
    if (provider == null) {
      throw new IllegalArgumentException(
          "there is no regularizer '" + bias.name() + "'; there are " + String.join(", ", names()));
    }
    return provider.create(bias, shape);
  }
}
