package dev.nadir.model;

/** How far a point is from optimal, at any lambda, from one pass over the data. */
final class Certificate {
  final Coefficients point;
  final double loss;

  /** Each column's product with the dual point. */
  final double[] correlations;

  /** Whether all correlations are exact. If not, it holds only at the lambda it was made for. */
  final boolean complete;

  private final Residuals rows;
  private final Problem problem;
  private final double imbalance;

  Certificate(
      Residuals rows,
      Coefficients point,
      double loss,
      double imbalance,
      double[] correlations,
      boolean complete) {
    this.complete = complete;
    this.rows = rows;
    this.problem = rows.problem;
    this.point = point;
    this.loss = loss;
    this.imbalance = imbalance;
    this.correlations = correlations;
  }

  /** Makes the pass. A logistic certificate holds until the next is made from these rows. */
  static Certificate of(Residuals rows, Coefficients point) {
    double loss = rows.moveTo(point);
    return new Certificate(
        rows, point, loss, rows.imbalance(), rows.products(rows.matrix, rows.dualPoint()), true);
  }

  double objective(double lambda) {
    return loss + point.penalty(problem, lambda);
  }

  /** Returns the relative duality gap where there is one, else the scaled KKT residual. */
  double optimality(double lambda) {
    if (problem.nullObjective == 0) {
      return 0;
    }
    return problem.hasGap(lambda) ? gap(lambda) : kktResidual(lambda);
  }

  private double gap(double lambda) {
    double scale = 1;
    for (int j = 0; j < correlations.length; j++) {
      double pull = problem.pull(correlations[j]);
      if (scale * pull > lambda * problem.l1[j] && problem.spreads[j] > 0) {
        scale = lambda * problem.l1[j] / pull;
      }
    }
    double dual = lossDual(scale);
    if (problem.model.l1Ratio < 1) {
      // With a ridge term the unscaled point is feasible too, and usually better.
      dual = Math.max(dual, lossDual(1) - ridgeConjugate(lambda));
    }
    return Math.max(0, objective(lambda) - dual) / problem.nullObjective;
  }

  private double lossDual(double scale) {
    if (problem.logistic) {
      return rows.entropy(scale);
    }
    double squares = 2 * loss - imbalance * imbalance;
    double explained = 0;
    for (int k = 0; k < point.columns.length; k++) {
      explained += point.values[k] * correlations[point.columns[k]];
    }
    return scale * (squares + explained) - scale * scale * squares / 2;
  }

  private double ridgeConjugate(double lambda) {
    double sum = 0;
    for (int j = 0; j < correlations.length; j++) {
      double excess = problem.pull(correlations[j]) - lambda * problem.l1[j];
      if (excess > 0 && problem.spreads[j] > 0) {
        sum += excess * excess / (2 * lambda * problem.l2[j]);
      }
    }
    return sum;
  }

  /** The worst violation, for a feature of unit spread and a target of unit null objective. */
  private double kktResidual(double lambda) {
    double[] w = point.dense(problem.columns);
    double worst = Math.abs(imbalance);
    for (int j = 0; j < w.length; j++) {
      if (problem.spreads[j] > 0) {
        double violation =
            problem.violation(
                w[j], correlations[j], lambda * problem.l1[j], lambda * problem.l2[j]);
        worst = Math.max(worst, violation / problem.spreads[j]);
      }
    }
    return worst / Math.sqrt(2 * problem.nullObjective);
  }
}
