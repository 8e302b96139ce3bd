package dev.nadir.glm.family;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Term;
import java.util.Optional;

/**
 * Counts with mean μ = eᶻ: the loss is μ − y − y·(z − log y). Any y ≥ 0 will do, such as a rate.
 */
final class Poisson extends RowFamily {
  @Override
  public String id() {
    return "poisson";
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public boolean accepts(double target) {
    return target >= 0;
  }

  @Override
  public String targetRule() {
    return "at least 0";
  }

  @Override
  public int recession(double target) {
    return target == 0 ? -1 : 0;
  }

  @Override
  public double typicalCurvature(double meanTarget) {
    return meanTarget;
  }

  @Override
  Derivatives at(Term z, Term y, Term parameter) {
    Term mean = z.exp();
    Term value = ZERO.ifLess(y, y.times(aboveLog(mean.over(nonZero(y)))), mean);
    return new Derivatives(value, mean.minus(y), mean.max(y.times(CURVATURE_PER_SLOPE)));
  }

  /** With μ = y + u, this is μ·log(μ/y) − u + u·log y. */
  @Override
  Term conjugate(Term u, Term y) {
    Term mean = y.plus(u);
    Term logRatio = ZERO.ifLess(y, u.over(nonZero(y)).log1p(), mean.log());
    return ZERO.ifLess(mean, mean.times(logRatio), ZERO).minus(u).plus(u.times(nonZero(y).log()));
  }

  private static Term nonZero(Term y) {
    return ZERO.ifLess(y, y, ONE);
  }

  @Override
  public Optional<Information> information(Response response, double[] z, Backend host) {
    return information(response, z, mean -> mean, null);
  }
}
