package dev.nadir.constrained;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.linalg.Dense;
import java.util.Arrays;

/** Lowers the squared violations by Levenberg-Marquardt steps that stay inside the bounds. */
final class Restoration {
  private static final int MAX_STEPS = 100;

  /** It ends once this fraction of the violation is left. */
  private static final double GOAL = 0.01;

  private Restoration() {}

  /** Returns the least violating point found. */
  static Point from(Point start, ScaledProgram program, Barrier barrier, KktMatrix matrix) {
    int n = program.n, size = n + program.m;
    Point at = start;
    double first = Dense.norm(at.violations()), damping = 1e-4;
    for (int count = 0; count < MAX_STEPS && damping < 1e10; count++) {
      double[] broken = at.violations(), v = Arrays.copyOf(at.x, size);
      double violation = Dense.norm(broken);
      if (violation <= GOAL * first) {
        break;
      }
      Arrays.fill(v, n, size, 1);
      // Affine scaling holds back only those variables that descent would push towards a bound.
      double[] descent = at.jacobianTransposedTimes(broken),
          diagonal = new double[size],
          right = new double[size];
      boolean[] dropped = new boolean[size];
      for (int k = 0; k < size; k++) {
        dropped[k] = k < n ? program.isFixed(k) : !program.equality[k - n] && broken[k - n] == 0;
        right[k] = k < n ? 0 : -broken[k - n];
        diagonal[k] =
            k >= n
                ? -1
                : damping * violation
                    + Math.abs(descent[k])
                        / (descent[k] > 0 ? v[k] - program.lower[k] : program.upper[k] - v[k]);
      }
      var factor =
          matrix.factor(new double[matrix.hessian.rows.length], at.slopes, diagonal, dropped);
      if (factor.isEmpty()) {
        break;
      }
      double[] step = matrix.solve(factor.get(), right, dropped), next = new double[n];
      for (int j = 0; j < n; j++) {
        next[j] =
            v[j]
                + Math.max(
                    0.99 * (program.lower[j] - v[j]),
                    Math.min(0.99 * (program.upper[j] - v[j]), step[j]));
      }
      Point trial = program.at(next);
      System.arraycopy(trial.x, 0, v, 0, n);
      boolean lower =
          trial.isFinite()
              && Double.isFinite(barrier.value(v))
              && Dense.norm(trial.violations()) < (1 - 1e-8) * violation;
      at = lower ? trial : at;
      damping *= lower ? 0.2 : 10;
    }
    return at;
  }
}
