package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.penalty.GroupLasso;
import dev.nadir.solve.Run;

/**
 * Minimises the loss's quadratic model plus the penalty over a working set. Scores are the model's
 * negative gradient at the set's values.
 */
interface QuadraticSolver {
  /** A sweep leaves a block alone while its violation is below this share of the tolerance. */
  double SETTLED = 0.25;

  static QuadraticSolver of(Run run, LossOracle oracle, WorkingSet set) {
    SetHessian hessian = set.hessian;
    if (hessian == null) {
      return set.coupling != null
          ? new AcceleratedUpdates(run, oracle, set)
          : new NaiveUpdates(run, oracle, set);
    }
    Problem problem = oracle.problem;
    return problem.regularizer instanceof GroupLasso groups
        ? new QuadraticGroupLasso(run, problem, groups, set, hessian)
        : new QuadraticLasso(run, problem, set, hessian);
  }

  /** Returns whether a solve follows the support exactly, so that a better start gains nothing. */
  default boolean isDirect() {
    return false;
  }

  void hessianChanged();

  /** Keeps these positions of the working set, which must include every block that is not zero. */
  void retain(int[] positions);

  /** Moves the set's values until {@link #violation} is at most the tolerance, or cannot fall. */
  void solve(double lambda, double[] scores, double tolerance);

  /**
   * As {@link #solve}, for a model that is itself an approximation. It may stop sooner, since the
   * caller's next gradient shows what is left.
   */
  default void improve(double lambda, double[] scores, double tolerance) {
    solve(lambda, scores, tolerance);
  }

  /** Returns the worst failure of optimality, in units that bound its share of the relative gap. */
  double violation(double lambda, double[] scores);
}
