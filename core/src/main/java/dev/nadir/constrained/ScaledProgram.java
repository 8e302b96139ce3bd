package dev.nadir.constrained;

import dev.nadir.constrained.SparseProgram.Pattern;
import dev.nadir.function.Bounds;
import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A sparse program without its units. Each variable is divided by its size at the start, and each
 * function by its largest slope there. The divisors are powers of two, so bounds stay exact.
 */
final class ScaledProgram {
  /**
   * The start keeps this far from a bound, relative to the bound or to its distance from the other.
   */
  private static final double BOUND_PUSH = 1e-2;

  /** The objective's largest slope at the start. */
  private static final double OBJECTIVE_SLOPE = 8;

  final int n, m;
  final double[] lower, upper, start;
  final boolean[] equality;
  final Pattern jacobian;
  final @Nullable Pattern hessian;

  /** The start, moved inside the bounds. */
  final Point first;

  private final Run run;
  private final SparseProgram program;
  private final Bounds bounds;
  private final double[] units, rowUnits;
  private double objectiveUnit = 1;

  /** The functions and their first derivatives at one point. */
  final class Point {
    final double[] x,
        gradient = new double[n],
        values = new double[m],
        slopes = new double[jacobian.rows.length];
    double objective;

    private Point(double[] x) {
      this.x = x;
      run.countEvaluation();
      objective = program.evaluate(inUnits(x), gradient, values, slopes);
      scale(units);
    }

    private void scale(double[] columnUnits) {
      objective /= objectiveUnit;
      for (int j = 0; j < n; j++) {
        gradient[j] *= columnUnits[j] / objectiveUnit;
      }
      for (int i = 0; i < m; i++) {
        values[i] /= rowUnits[i];
      }
      for (int e = 0; e < slopes.length; e++) {
        slopes[e] *= columnUnits[jacobian.columns[e]] / rowUnits[jacobian.rows[e]];
      }
    }

    boolean isFinite() {
      return Double.isFinite(objective) && Dense.isFinite(x, gradient, values, slopes);
    }

    double[] lagrangianGradient(double[] multipliers) {
      return Dense.plus(gradient, 1, jacobianTransposedTimes(multipliers));
    }

    double[] jacobianTransposedTimes(double[] y) {
      double[] sum = new double[n];
      for (int e = 0; e < slopes.length; e++) {
        sum[jacobian.columns[e]] += slopes[e] * y[jacobian.rows[e]];
      }
      return sum;
    }

    /** Returns the constraints' linear model after a step. */
    double[] valuesAfter(double[] step) {
      double[] sum = values.clone();
      for (int e = 0; e < slopes.length; e++) {
        sum[jacobian.rows[e]] += slopes[e] * step[jacobian.columns[e]];
      }
      return sum;
    }

    /** Returns how much each constraint can change when the variables move by these lengths. */
    double[] sensitivities(double[] lengths) {
      double[] sum = new double[m];
      for (int e = 0; e < slopes.length; e++) {
        sum[jacobian.rows[e]] += Math.abs(slopes[e]) * lengths[jacobian.columns[e]];
      }
      return sum;
    }

    /** Returns the values, with 0 for an inequality that holds. */
    double[] violations() {
      double[] broken = new double[m];
      Arrays.setAll(broken, i -> equality[i] ? values[i] : Math.max(0, values[i]));
      return broken;
    }
  }

  ScaledProgram(Run run, SparseProgram program, double[] from) {
    this.run = run;
    this.program = program;
    n = from.length;
    m = Require.atLeast("the number of constraints", program.constraints(), 0);
    equality = new boolean[m];
    for (int i = 0; i < m; i++) {
      equality[i] = program.isEquality(i);
    }
    jacobian = checked("Jacobian", program.jacobianPattern(), m);
    hessian =
        program
            .hessianPattern()
            .map(pattern -> checked("Hessian", pattern, from.length))
            .orElse(null);
    bounds = program.bounds();
    double[] least = bounds.lower(), greatest = bounds.upper(), inside = bounds.clamp(from);
    units = new double[n];
    Arrays.setAll(
        units,
        j ->
            powerOfTwo(inside[j] != 0 ? Math.abs(inside[j]) : Math.min(1, greatest[j] - least[j])));
    lower = Dense.over(least, units);
    upper = Dense.over(greatest, units);
    start = Dense.over(inside, units);
    rowUnits = Dense.filled(m, 1);
    double[] pushed = new double[n];
    Arrays.setAll(pushed, this::pushedInside);
    first = new Point(pushed);
    if (first.isFinite()) {
      chooseFunctionUnits();
    }
  }

  private Pattern checked(String name, Pattern pattern, int rows) {
    for (int e = 0; e < pattern.rows.length; e++) {
      int row = pattern.rows[e], column = pattern.columns[e];
      if (row < 0 || row >= rows || column < 0 || column >= n) {
        throw new IllegalArgumentException(
            "the "
                + name
                + " is "
                + rows
                + " by "
                + n
                + ", but has an entry at ("
                + row
                + ", "
                + column
                + ")");
      }
    }
    return pattern;
  }

  private double pushedInside(int j) {
    double push = BOUND_PUSH * Math.min(1, upper[j] - lower[j]);
    return Math.max(lower[j] + push, Math.min(upper[j] - push, start[j]));
  }

  /**
   * A function without a slope is measured by its value, and the objective by its curvature too.
   */
  private void chooseFunctionUnits() {
    double[] largest = new double[m];
    for (int e = 0; e < first.slopes.length; e++) {
      int i = jacobian.rows[e];
      largest[i] =
          Math.max(largest[i], isFixed(jacobian.columns[e]) ? 0 : Math.abs(first.slopes[e]));
    }
    double slope = 0;
    for (int j = 0; j < n; j++) {
      slope = Math.max(slope, isFixed(j) ? 0 : Math.abs(first.gradient[j]));
    }
    if (slope == 0 && hessian != null) {
      slope = Dense.largest(hessianAt(hessian, first.x, new double[m]));
    }
    objectiveUnit = powerOfTwo(slope / OBJECTIVE_SLOPE);
    Arrays.setAll(
        rowUnits, i -> powerOfTwo(largest[i] > 0 ? largest[i] : Math.abs(first.values[i])));
    first.scale(Dense.filled(n, 1));
  }

  private static double powerOfTwo(double size) {
    return size >= Double.MIN_NORMAL && Double.isFinite(size)
        ? Math.scalb(1.0, Math.getExponent(size))
        : 1;
  }

  boolean isFixed(int variable) {
    return lower[variable] == upper[variable];
  }

  /** Evaluates at the nearest point within the bounds, which takes the first n entries. */
  Point at(double[] v) {
    double[] x = new double[n];
    Arrays.setAll(x, j -> Math.max(lower[j], Math.min(upper[j], v[j])));
    return new Point(x);
  }

  double[] hessianAt(Pattern pattern, double[] x, double[] multipliers) {
    double[] entries = new double[pattern.rows.length];
    program.hessian(inUnits(x), multipliersInUnits(multipliers), entries);
    for (int e = 0; e < entries.length; e++) {
      entries[e] *= units[pattern.rows[e]] / objectiveUnit * units[pattern.columns[e]];
    }
    return entries;
  }

  /** Clamps too, since a tiny bound may have underflowed. */
  double[] inUnits(double[] x) {
    return bounds.clamp(Dense.each(x, units));
  }

  /**
   * Returns how many times larger x is than the start, or than 1 in the user's units if that is
   * more.
   */
  double growth(double[] x) {
    return Dense.largest(inUnits(x)) / Math.max(1, Dense.largest(inUnits(start)));
  }

  double objectiveInUnits(Point at) {
    return at.objective * objectiveUnit;
  }

  double[] multipliersInUnits(double[] multipliers) {
    return Dense.over(Dense.scaled(objectiveUnit, multipliers), rowUnits);
  }
}
