package dev.nadir.glm.family;

import dev.nadir.formula.internal.Derivatives;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Term;
import java.util.Optional;

/** Positive amounts with mean μ = eᶻ and a spread in proportion: y·e⁻ᶻ − 1 + z − log y. */
final class Gamma extends RowFamily {
  @Override
  public String id() {
    return "gamma";
  }

  @Override
  public Link link() {
    return Link.LOG;
  }

  @Override
  public boolean accepts(double target) {
    return target > 0;
  }

  @Override
  public String targetRule() {
    return "positive";
  }

  @Override
  Derivatives at(Term z, Term y, Term parameter) {
    Term ratio = y.times(z.negate().exp());
    return new Derivatives(aboveLog(ratio), ONE.minus(ratio), ratio.max(CURVATURE_PER_SLOPE));
  }

  /** With y/μ = 1 − u, this is (1 − u)·log(1 − u) + u + u·log y. */
  @Override
  Term conjugate(Term u, Term y) {
    Term entropy = u.ifLess(ONE, ONE.minus(u).times(u.negate().log1p()), ZERO);
    return entropy.plus(u).plus(u.times(y.log()));
  }

  @Override
  public Optional<Information> information(Response response, double[] z, Backend host) {
    return information(response, z, mean -> 1, mean -> mean * mean);
  }
}
