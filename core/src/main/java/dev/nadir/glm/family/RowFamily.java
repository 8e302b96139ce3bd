package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Workspace;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A loss that is a sum over rows. It is given as terms of fused programs, so it runs on every
 * backend as it is. The programs are built once per id: the terms may depend on the instance only
 * through {@link #parameter()}.
 */
abstract class RowFamily implements Family {
  static final Term ZERO = Term.of(0), HALF = Term.of(0.5), ONE = Term.of(1);

  /** A least curvature per unit of slope keeps a Newton step in a logarithm within 20 halvings. */
  static final Term CURVATURE_PER_SLOPE = Term.of(1e-6);

  /** No real exposures differ by a factor of e to this power. */
  private static final double MAX_LOG_RANGE = 30;

  /**
   * One row's loss and its derivatives by z, which may share terms.
   *
   * @param curvature the second derivative, raised where it would leave a Newton step unbounded
   */
  record Derivatives(Term value, Term slope, Term curvature) {}

  abstract Derivatives at(Term z, Term y, Term parameter);

  /** Returns ℓ*(u), the supremum over z of u·z − ℓ(z), for u between 0 and any slope. */
  abstract Term conjugate(Term u, Term y);

  @Override
  public Shape shape() {
    return Shape.SMOOTH;
  }

  /**
   * Returns why no intercept is best if the mean target, this one, has a direction of recession.
   */
  String withoutMinimum(double target) {
    return id() + " loss has no minimum, since every target is " + Math.round(target);
  }

  /** In an exponential family the best constant mean is the mean target. */
  @Override
  public InterceptOnlyFit interceptOnly(Response response, Backend host) {
    double mean = response.meanTarget();
    Require.that(Double.isFinite(mean), "the target is too large to average; rescale it");
    double constant = link().predictor(mean);
    if (!Double.isFinite(constant)) {
      throw new IllegalArgumentException(withoutMinimum(mean));
    }
    try (Workspace memory = new Workspace(host)) {
      return new InterceptSearch(response, datafit(response, memory), memory).from(constant);
    }
  }

  @Override
  public List<String> notes(Response response) {
    double[] range = response.offsetRange();
    return link() == Link.LOG && range[1] - range[0] > MAX_LOG_RANGE
        ? List.of(
            "the offsets span "
                + Math.round(range[1] - range[0])
                + " on the scale of the logarithm; an exposure must be given as its logarithm")
        : List.of();
  }

  @Override
  public Datafit datafit(Response response, Workspace memory) {
    return new RowDatafit(this, response, memory);
  }

  /**
   * Returns the information of an exponential family (McCullagh and Nelder, 1989).
   *
   * @param working the working weight of a row of unit weight, by its mean
   * @param variance by the mean, for the dispersion's estimate; null if that is 1
   */
  final Optional<Information> information(
      Response response,
      double[] z,
      DoubleUnaryOperator working,
      @Nullable DoubleUnaryOperator variance) {
    double[] weights = new double[z.length];
    double pearson = 0;
    for (int i = 0; i < z.length; i++) {
      if (response.weights[i] > 0) {
        double mean = link().mean(z[i] + response.offset(i)), miss = response.targets[i] - mean;
        weights[i] = response.weights[i] * working.applyAsDouble(mean);
        pearson +=
            variance == null
                ? Double.NaN
                : response.weights[i] * miss * miss / variance.applyAsDouble(mean);
      }
    }
    return Optional.of(Information.ofRows(weights, response.hasIntercept, pearson));
  }

  /** Returns m − 1 − log m. Both terms see the same rounded m, so it keeps its digits near 1. */
  static Term aboveLog(Term m) {
    return m.minus(ONE).minus(m.log());
  }

  /** Returns q·log q, continued by 0 at q = 0. */
  static Term timesLog(Term q) {
    return ZERO.ifLess(q, q.times(q.log()), ZERO);
  }
}
