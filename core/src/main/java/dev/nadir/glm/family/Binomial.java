package dev.nadir.glm.family;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Term;
import dev.nadir.metrics.Metric;
import java.util.List;
import java.util.Optional;

/** Logistic regression: log(1 + eᶻ) − y·z, for y of 0 or 1, or a proportion. */
final class Binomial extends KernelFamily {
  /** Keeps the Newton model bounded where every row is predicted with certainty. */
  private static final Term MIN_CURVATURE = Term.of(1e-16);

  Binomial() {
    super(Loss.LOGISTIC);
  }

  @Override
  public String id() {
    return "logistic";
  }

  @Override
  public Link link() {
    return Link.LOGIT;
  }

  @Override
  public boolean accepts(double target) {
    return target >= 0 && target <= 1;
  }

  @Override
  public String targetRule() {
    return "0 or 1, or a proportion between them";
  }

  @Override
  public boolean hasClasses() {
    return true;
  }

  @Override
  public int recession(double target) {
    return target == 0 ? -1 : target == 1 ? 1 : 0;
  }

  @Override
  public List<Metric> metrics() {
    return List.of(Metric.ACCURACY, Metric.LOG_LOSS, Metric.AUC);
  }

  @Override
  String withoutMinimum(double target) {
    return "logistic loss needs two classes, but the rows hold a single class";
  }

  @Override
  Term curvature(Term z, Term y, Term width) {
    Term odds = z.abs().negate().exp();
    return odds.over(ONE.plus(odds).squared()).max(MIN_CURVATURE);
  }

  /** Minus the entropy of the probability y + u. */
  @Override
  Term conjugate(Term u, Term y) {
    return timesLog(y.plus(u)).plus(timesLog(ONE.minus(y).minus(u)));
  }

  @Override
  public Optional<Information> information(Response response, double[] z, Backend host) {
    return information(response, z, mean -> mean * (1 - mean), null);
  }
}
