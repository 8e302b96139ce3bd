package dev.nadir.constrained;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.linalg.Dense;
import java.util.Arrays;

/**
 * The logarithmic barrier on v, which holds the variables and then a slack for each constraint, and
 * the multipliers of its bounds. An equality's slack is fixed at 0.
 */
final class Barrier {
  /** A linear term that keeps a variable with one bound from running away from it. */
  private static final double DAMPING = 1e-5;

  /** The most by which a multiplier may differ from μ over its distance. */
  private static final double MAX_DRIFT = 1e10;

  final boolean[] fixed;
  double mu = 0.1;

  private final int n;

  /**
   * One of each per finite bound: the entry of v, the limit, +1 if it is a lower one, and so on.
   */
  private final int[] entry;

  private final double[] limit, sign, damping, z;

  Barrier(ScaledProgram program) {
    n = program.n;
    int size = n + program.m, count = 0;
    fixed = new boolean[size];
    int[] sides = new int[2 * size];
    for (int k = 0; k < size; k++) {
      fixed[k] = k < n ? program.isFixed(k) : program.equality[k - n];
      if (!fixed[k] && (k >= n || Double.isFinite(program.lower[k]))) {
        sides[count++] = 2 * k;
      }
      if (!fixed[k] && k < n && Double.isFinite(program.upper[k])) {
        sides[count++] = 2 * k + 1;
      }
    }
    entry = new int[count];
    limit = new double[count];
    sign = new double[count];
    damping = new double[count];
    z = new double[count];
    for (int b = 0; b < count; b++) {
      int k = sides[b] / 2;
      entry[b] = k;
      sign[b] = sides[b] % 2 == 0 ? 1 : -1;
      limit[b] = k >= n ? 0 : sign[b] > 0 ? program.lower[k] : program.upper[k];
      damping[b] = k >= n || Double.isInfinite(program.upper[k] - program.lower[k]) ? DAMPING : 0;
    }
  }

  private double distance(int b, double[] v) {
    return sign[b] * (v[entry[b]] - limit[b]);
  }

  /** Returns v with slacks of at least this size, and starts the multipliers afresh. */
  double[] begin(Point at, double leastSlack) {
    double[] v = Arrays.copyOf(at.x, fixed.length);
    for (int k = n; k < v.length; k++) {
      v[k] = fixed[k] ? 0 : Math.max(-at.values[k - n], leastSlack);
    }
    Arrays.setAll(z, b -> 10 * mu / Math.max(1, distance(b, v)));
    return v;
  }

  double value(double[] v) {
    double sum = 0;
    for (int b = 0; b < z.length; b++) {
      sum += damping[b] * distance(b, v) - Math.log(distance(b, v));
    }
    return mu * sum;
  }

  double[] gradient(double[] v) {
    double[] gradient = new double[v.length];
    for (int b = 0; b < z.length; b++) {
      gradient[entry[b]] += sign[b] * mu * (damping[b] - 1 / distance(b, v));
    }
    return gradient;
  }

  /** Returns the diagonal of the primal-dual Hessian. */
  double[] curvatures(double[] v) {
    double[] curvatures = new double[v.length];
    for (int b = 0; b < z.length; b++) {
      curvatures[entry[b]] += z[b] / distance(b, v);
    }
    return curvatures;
  }

  /** Returns the longest step, up to 1, that keeps a fraction of every distance. */
  double longestStep(double[] v, double[] step) {
    double length = 1;
    for (int b = 0; b < z.length; b++) {
      double change = sign[b] * step[entry[b]];
      length = change < 0 ? Math.min(length, -reach() * distance(b, v) / change) : length;
    }
    return length;
  }

  private double reach() {
    return 1 - Math.max(1e-8, Math.min(1e-2, mu));
  }

  /**
   * Moves the multipliers by their Newton step for a primal one from v, of which part led to next.
   */
  void moveMultipliers(double[] v, double[] step, double[] next) {
    double[] change = new double[z.length];
    double length = 1;
    for (int b = 0; b < z.length; b++) {
      change[b] = (mu - z[b] * sign[b] * step[entry[b]]) / distance(b, v) - z[b];
      length = change[b] < 0 ? Math.min(length, -reach() * z[b] / change[b]) : length;
    }
    for (int b = 0; b < z.length; b++) {
      double central = mu / distance(b, next);
      z[b] =
          Math.max(central / MAX_DRIFT, Math.min(central * MAX_DRIFT, z[b] + length * change[b]));
    }
  }

  /** Returns the largest error in stationarity, given the Lagrangian's gradient by v. */
  double dualError(double[] gradient) {
    double[] left = gradient.clone();
    for (int b = 0; b < z.length; b++) {
      left[entry[b]] -= sign[b] * z[b];
    }
    Arrays.setAll(left, k -> fixed[k] ? 0 : left[k]);
    return Dense.largest(left);
  }

  double complementarityError(double[] v, double target) {
    double error = 0;
    for (int b = 0; b < z.length; b++) {
      error = Math.max(error, Math.abs(z[b] * distance(b, v) - target));
    }
    return error;
  }

  /** Guesses by entry which bound holds: +1 for the lower one, −1 for the upper, or 0. */
  int[] activeSides(double[] v) {
    int[] sides = new int[v.length];
    for (int b = 0; b < z.length; b++) {
      sides[entry[b]] = z[b] > distance(b, v) ? (int) sign[b] : sides[entry[b]];
    }
    Arrays.setAll(sides, k -> fixed[k] ? 1 : sides[k]);
    return sides;
  }
}
