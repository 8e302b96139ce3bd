package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.linalg.BoxedStep;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.List;

/** An objective, its bounds, and the constraints that are not bounds. */
final class Nlp {
  private static final int MOST_EXACT_HESSIAN = 150;
  private static final int MOST_DIFFERENCED_HESSIAN = 30;

  final Smooth objective;
  final List<Constraint> constraints;
  final Bounds bounds;

  /** Whether inner solves can afford a dense Hessian. */
  final boolean small;

  /** A size that starts below 1 is measured against that start, and any other against 1. */
  private final double objectiveFloor;

  private final double[] floors;

  Nlp(Smooth objective, List<Constraint> all, Bounds bounds, double[] start) {
    this.objective = objective;
    this.bounds = bounds;
    constraints = all.stream().filter(constraint -> !constraint.isBound()).toList();
    boolean exact =
        objective instanceof TwiceSmooth
            && constraints.stream().allMatch(c -> c.function() instanceof TwiceSmooth);
    small = start.length <= (exact ? MOST_EXACT_HESSIAN : MOST_DIFFERENCED_HESSIAN);
    Sample first = new Sample(start);
    objectiveFloor = floor(first.value, first.gradient, start);
    floors = new double[constraints.size()];
    Arrays.setAll(floors, i -> floor(first.values[i], first.jacobian[i], start));
  }

  private static double floor(double value, double[] gradient, double[] x) {
    double size = Math.max(Math.abs(value), sensitivity(gradient, x));
    // A start far from the origin overstates the size.
    return size > 0 && size < 1 ? size / Math.pow(Math.max(1, Dense.largest(x)), 2) : 1;
  }

  /** Returns the largest change that moving one variable by max(1, its size) would make. */
  static double sensitivity(double[] gradient, double[] x) {
    double largest = 0;
    for (int j = 0; j < x.length; j++) {
      largest = Math.max(largest, Math.abs(gradient[j]) * Math.max(1, Math.abs(x[j])));
    }
    return largest;
  }

  /** Every function and gradient at one point. */
  final class Sample {
    final double[] x, gradient, values;
    final double[][] jacobian;
    final double value;

    Sample(double[] point) {
      x = point.clone();
      gradient = new double[x.length];
      jacobian = new double[constraints.size()][x.length];
      values = new double[constraints.size()];
      value = objective.evaluate(x, gradient);
      Arrays.setAll(values, i -> constraints.get(i).function().evaluate(x, jacobian[i]));
    }

    double objectiveScale() {
      return Math.max(objectiveFloor, inside(gradient));
    }

    double scale(int i) {
      return Math.max(floors[i], inside(jacobian[i]));
    }

    /** An infinite slope on a bound says nothing about scale. */
    private double inside(double[] slopes) {
      return sensitivity(Arrays.stream(slopes).map(s -> Double.isFinite(s) ? s : 0).toArray(), x);
    }

    /** Returns the worst violation beyond what rounding x explains. */
    double infeasibility() {
      double worst = 0;
      for (int i = 0; i < values.length; i++) {
        double rounding = 0x1p-50 * inside(jacobian[i]);
        double excess = constraints.get(i).violation(values[i]) - rounding;
        worst = Math.max(worst, excess / Math.min(1, scale(i)));
      }
      return worst;
    }

    double[] lagrangianGradient(double objectiveWeight, double[] multipliers) {
      double[] sum =
          objectiveWeight == 0 ? new double[x.length] : Dense.scaled(objectiveWeight, gradient);
      for (int i = 0; i < multipliers.length; i++) {
        if (multipliers[i] != 0) {
          Dense.add(sum, multipliers[i], jacobian[i]);
        }
      }
      return sum;
    }

    /** Returns the variables that this gradient does not hold on a bound. */
    int[] free(double[] slope) {
      return BoxedStep.free(
          slope, Dense.plus(bounds.lower(), -1, x), Dense.plus(bounds.upper(), -1, x));
    }
  }
}
