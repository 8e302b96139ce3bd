package dev.nadir.glm.family;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Term;
import dev.nadir.metrics.Metric;
import java.util.List;

/** Quantile regression (Koenker and Bassett, 1978): r·(Q − [r < 0]), for r = y − z. */
final class Quantile extends RowFamily implements PiecewiseLinear {
  private final double level;

  Quantile(double level) {
    this.level = Require.strictlyBetween("the quantile", level, 0, 1);
  }

  @Override
  public String id() {
    return "quantile";
  }

  @Override
  public Link link() {
    return Link.IDENTITY;
  }

  @Override
  public Shape shape() {
    return Shape.PIECEWISE_LINEAR;
  }

  @Override
  public boolean accepts(double target) {
    return true;
  }

  @Override
  public String targetRule() {
    return "finite";
  }

  @Override
  public double parameter() {
    return level;
  }

  @Override
  public double slopeBelow() {
    return -level;
  }

  @Override
  public double slopeAbove() {
    return 1 - level;
  }

  @Override
  Derivatives at(Term z, Term y, Term level) {
    Term slope = z.ifLess(y, level.negate(), y.ifLess(z, ONE.minus(level), ZERO));
    return new Derivatives(slope.times(z.minus(y)), slope, ZERO);
  }

  @Override
  Term conjugate(Term u, Term y) {
    return u.times(y);
  }

  @Override
  public double typicalCurvature(double meanTarget) {
    return 0;
  }

  @Override
  public double typicalSlope(double meanLoss, double typicalCurvature) {
    return Math.sqrt(level * (1 - level));
  }

  @Override
  public InterceptOnlyFit interceptOnly(Response response, Backend host) {
    return LocationSearch.interceptOnly(
        response, plain -> LocationSearch.balance(plain, this::slope), r -> r * slope(r));
  }

  private double slope(double r) {
    return r < 0 ? -level : r > 0 ? 1 - level : 0;
  }

  @Override
  public Response centred(Response response, double intercept) {
    return response.translated(intercept);
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.LOSS, Metric.DEVIANCE_EXPLAINED);
  }
}
