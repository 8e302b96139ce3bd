package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.penalty.GroupLasso;

/**
 * The penalty on a working set. Its arrays have one entry per member, and its derivatives hold for
 * those that are neither zero nor on a bound.
 */
interface SetPenalty {
  static SetPenalty of(Problem problem, WorkingSet set) {
    return problem.regularizer instanceof GroupLasso groups
        ? new PlacedGroups(problem, groups, set)
        : new PlacedCoordinates(problem, set);
  }

  /** Returns {@link QuadraticSolver#violation} at the set's values. */
  double violation(double lambda, double[] scores);

  /** Returns a guess with each value stopped at the first kink or bound on its way from a point. */
  double[] withinPieces(double[] from, double[] guess, double lambda);

  double change(double[] from, double[] to, double lambda);

  double[] slopes(double[] values, double lambda);

  /** Returns the diagonal of the Hessian. */
  double[] curvatures(double[] values, double lambda);

  double[] hessianTimes(double[] values, double[] v, double lambda);

  /** Comes after members have left, or the loss's Hessian has changed. */
  default void forget() {}
}
