package dev.nadir.spark;

import java.util.Arrays;

/**
 * The certificate of {@link dev.nadir.model.Fit#gap()}, from sums over the cluster. The dual point
 * is the residual, made to sum to zero and scaled until no column passes its l1 threshold.
 */
final class DualityGap {
  private final ScaledProblem problem;
  private final Evaluation at;
  private final double nullObjective;
  private final double[] shrinkByClass;

  /** The feasible scale and, with a ridge term, 1: the unscaled point is then feasible too. */
  private final double[] scales;

  /** The product of the unscaled dual point with the predictions. */
  private double explained;

  /** The penalty's conjugate at the unscaled dual point. */
  private double conjugate;

  private double exact = Double.NaN;

  DualityGap(ScaledProblem problem, Evaluation at, double nullObjective) {
    this.problem = problem;
    this.at = at;
    this.nullObjective = nullObjective;
    shrinkByClass = balance();
    double scale = 1;
    for (int j = 0; j < problem.intercept; j++) {
      double correlation = 0;
      for (int c = 0; c < shrinkByClass.length; c++) {
        correlation -= shrinkByClass[c] * at.gradientByClass[c][j];
      }
      explained += at.point[j] * correlation;
      double excess = Math.abs(correlation) - problem.l1[j];
      if (excess > 0) {
        scale = Math.min(scale, problem.l1[j] / Math.abs(correlation));
        conjugate += excess * excess / (2 * problem.l2[j]);
      }
    }
    scales = problem.hasRidge ? new double[] {scale, 1} : new double[] {scale};
  }

  /** Shrinks the heavier class. Squared loss needs nothing: its gradient is centred already. */
  private double[] balance() {
    double[] residuals = at.residualByClass;
    double lighter = Arrays.stream(residuals).min().orElseThrow();
    boolean needed = problem.isFitted(problem.intercept);
    return Arrays.stream(residuals).map(r -> needed && r > lighter ? lighter / r : 1).toArray();
  }

  /** Returns the gap or, for logistic loss, a close lower bound on it. It takes no round. */
  double lowerBound() {
    return relativeGap(
        Arrays.stream(scales)
            .map(s -> problem.logistic ? entropyBound(s) : squaredDual(s))
            .toArray());
  }

  /** Returns the gap. For logistic loss the first call takes a round. */
  double exact() {
    if (Double.isNaN(exact)) {
      exact =
          problem.logistic
              ? relativeGap(problem.means(at.point, BlockSums.entropies(shrinkByClass, scales)))
              : lowerBound();
    }
    return exact;
  }

  private double relativeGap(double[] lossDuals) {
    double dual =
        problem.hasRidge ? Math.max(lossDuals[0], lossDuals[1] - conjugate) : lossDuals[0];
    return nullObjective == 0 ? 0 : Math.max(0, at.objective - dual) / nullObjective;
  }

  private double squaredDual(double scale) {
    double meanResidual = at.gradient[problem.intercept];
    double variance = 2 * at.loss - meanResidual * meanResidual;
    return scale * (explained + variance * (1 - scale / 2));
  }

  /**
   * Scaling a row's miss probability q by s leaves its entropy below the tangent by the divergence
   * of s·q from q, which is at least q·(s·log s − s + 1).
   */
  private double entropyBound(double scale) {
    double bound = at.loss + scale * explained;
    for (int c = 0; c < shrinkByClass.length; c++) {
      double s = scale * shrinkByClass[c];
      bound -= at.residualByClass[c] * (s > 0 ? s * Math.log(s) - s + 1 : 1);
    }
    return bound;
  }
}
