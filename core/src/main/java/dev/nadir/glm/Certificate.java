package dev.nadir.glm;

import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.LinearTailed;
import dev.nadir.glm.family.LossDual;

/**
 * How far a point is from optimal, at any lambda, from one pass over the data: the Fenchel duality
 * gap at its rescaled residuals, or else the KKT residual. Immutable.
 */
public final class Certificate {
  /** The names of the two measures. */
  public static final String GAP = "gap", KKT_RESIDUAL = "kktResidual";

  /** The relative error in predictions that is left by the fit of the unpenalised features. */
  private static final double ROUNDING = 1e-12;

  /** Rounding excuses at most this share of a loss's steepest slope, however small that is. */
  private static final double MAX_SLOPE_ROUNDING = 1e-6;

  public final Coefficients point;
  public final double loss;

  /** Each column's product with the dual point. */
  public final double[] correlations;

  /** Whether all correlations are exact. If not, it holds only at the lambda it was made for. */
  public final boolean complete;

  private final Problem problem;
  private final double imbalance;
  private final LossDual lossDual;

  /**
   * Takes the parts; {@code imbalance} is the sum of the residuals that the dual point balanced.
   */
  public Certificate(
      Problem problem,
      Coefficients point,
      double loss,
      double imbalance,
      LossDual lossDual,
      double[] correlations,
      boolean complete) {
    this.problem = problem;
    this.point = point;
    this.loss = loss;
    this.imbalance = imbalance;
    this.lossDual = lossDual;
    this.correlations = correlations;
    this.complete = complete;
  }

  /** Makes the pass, and leaves the oracle at the point. */
  public static Certificate of(LossOracle oracle, Coefficients point) {
    double loss = oracle.moveTo(point);
    return of(oracle, point, loss, oracle.correlations(oracle.datafit.dualPoint()), true);
  }

  /** As {@link #of(LossOracle, Coefficients)}, with the weighted residuals that a solver found. */
  public static Certificate of(LossOracle oracle, Coefficients point, double[] residuals) {
    double loss = oracle.moveTo(point);
    oracle.datafit.chooseSubgradient(residuals);
    return of(oracle, point, loss, oracle.correlations(oracle.datafit.dualPoint()), true);
  }

  /** Takes the correlations of the last dual point of an oracle that stands at the point. */
  public static Certificate of(
      LossOracle oracle, Coefficients point, double loss, double[] correlations, boolean complete) {
    Datafit datafit = oracle.datafit;
    LossDual dual = datafit.dual(point.dot(correlations));
    return new Certificate(
        oracle.problem, point, loss, datafit.imbalance(), dual, correlations, complete);
  }

  /** Returns the same certificate for a problem that differs only in what it leaves unexplained. */
  Certificate within(Problem other) {
    return new Certificate(other, point, loss, imbalance, lossDual, correlations, complete);
  }

  public double objective(double lambda) {
    return loss + problem.regularizer.value(point, lambda);
  }

  /** Returns the relative duality gap where there is one, else the scaled KKT residual. */
  public double optimality(double lambda) {
    if (problem.nullLoss == 0) {
      return 0;
    }
    return problem.hasGap(lambda) ? gap(lambda) : kktResidual(lambda);
  }

  private double gap(double lambda) {
    double objective = objective(lambda);
    return problem.regularizer.dual(point, correlations, lambda).gap(objective, lossDual)
        / problem.scale.at(objective);
  }

  /** Returns the least lambda whose l1 term, at this l1 ratio, would bound every correlation. */
  public double holdingLambda(double l1Ratio) {
    return l1Ratio > 0 ? problem.regularizer.dualNorm(correlations) / l1Ratio : 0;
  }

  /** Returns the lambda at which a pure ridge fit could lower the loss by at most this share. */
  double ridgeLambda(double share) {
    Coefficients origin = Coefficients.interceptOnly(0);
    return loss > 0
        ? problem.regularizer.dual(origin, correlations, 1).ridgeTerm() / (share * loss)
        : 0;
  }

  /**
   * The duality gap over the penalised coefficients alone. At a small lambda, a violation that is
   * slight beside the loss's slope may be large beside the thresholds.
   */
  private double gapWithFreeFixed(double lambda) {
    double[] penalised = correlations.clone();
    for (int j = 0; j < penalised.length; j++) {
      penalised[j] = problem.net.isUnpenalised(j, lambda) ? 0 : penalised[j];
    }
    double asOffsets = point.dot(correlations) - point.dot(penalised);
    return problem
        .regularizer
        .dual(point, penalised, lambda)
        .gap(objective(lambda), s -> lossDual.at(s) - s * asOffsets);
  }

  /** The worst violation, for a feature of unit spread and a loss of unit slope. */
  private double kktResidual(double lambda) {
    double worst =
        Math.max(Math.abs(imbalance), problem.regularizer.violation(point, correlations, lambda));
    // A solver may have chosen the slopes, so the Fenchel-Young gap must show that they fit the
    // point.
    double mismatch =
        problem.family instanceof LinearTailed
            ? loss - lossDual.at(1) + point.dot(correlations)
            : 0;
    mismatch = lambda > 0 ? Math.max(mismatch, gapWithFreeFixed(lambda)) : mismatch;
    double scale = problem.scale.at(loss);
    if (problem.unexplained >= scale) {
      return Math.max(worst / problem.slopeAt(scale), mismatch / scale);
    }
    // What unpenalised features explain is no scale for the rest, though its rounding remains.
    double rounding = ROUNDING * problem.predictionSize(point);
    double left = Math.max(problem.unexplained, Double.MIN_NORMAL);
    double steepest = problem.slopeAt(Double.POSITIVE_INFINITY);
    double excused = Math.min(problem.typicalCurvature * rounding, MAX_SLOPE_ROUNDING * steepest);
    return Math.max(
        Math.max(0, worst - excused) / problem.slopeAt(left),
        (mismatch - rounding * problem.slopeAt(left)) / left);
  }
}
