package dev.nadir.function;

import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.List;

/**
 * The condition c(x) = 0 or c(x) ≤ 0. Solvers keep those on a single variable exactly, as bounds.
 */
public final class Constraint {
  private final Smooth function;
  private final boolean equality;

  private Constraint(Smooth function, boolean equality) {
    this.function = function;
    this.equality = equality;
  }

  /**
   * The function slope·x[variable] + offset, by which a constraint is known to be a bound.
   *
   * @param variable its index
   * @param slope finite and not zero
   * @param offset not NaN
   */
  public record OneVariable(int variable, double slope, double offset) implements Smooth {
    /** Checks the values. */
    public OneVariable {
      Require.atLeast("variable", variable, 0);
      Require.positive("the size of the slope", Math.abs(slope));
      Require.that(!Double.isNaN(offset), "a bound must not be NaN");
    }

    /** Returns the value of the variable at which the function is zero. */
    public double root() {
      return 0 - offset / slope;
    }

    @Override
    public double evaluate(double[] x, double[] gradient) {
      Arrays.fill(gradient, 0);
      gradient[variable] = slope;
      return value(x);
    }

    @Override
    public double value(double[] x) {
      return slope * (x[variable] - root());
    }
  }

  /** Returns c(x) = 0. */
  public static Constraint equalToZero(Smooth c) {
    return new Constraint(c, true);
  }

  /** Returns c(x) ≤ 0. */
  public static Constraint atMostZero(Smooth c) {
    return new Constraint(c, false);
  }

  /** Returns x[variable] ≥ limit. */
  public static Constraint lowerBound(int variable, double limit) {
    return atMostZero(new OneVariable(variable, -1, limit));
  }

  /** Returns x[variable] ≤ limit. */
  public static Constraint upperBound(int variable, double limit) {
    return atMostZero(new OneVariable(variable, 1, -limit));
  }

  /** Returns the limits set by those of the constraints that are bounds. */
  public static Bounds bounds(List<Constraint> constraints, int dimension) {
    double[] lower = Dense.filled(dimension, Double.NEGATIVE_INFINITY);
    double[] upper = Dense.filled(dimension, Double.POSITIVE_INFINITY);
    for (Constraint constraint : constraints) {
      if (constraint.function instanceof OneVariable line) {
        int j = Require.between("a bound's variable", line.variable(), 0, dimension - 1);
        if (constraint.equality || line.slope() < 0) {
          lower[j] = Math.max(lower[j], line.root());
        }
        if (constraint.equality || line.slope() > 0) {
          upper[j] = Math.min(upper[j], line.root());
        }
      }
    }
    return Bounds.of(lower, upper);
  }

  /** Returns c. */
  public Smooth function() {
    return function;
  }

  /** Returns whether c must be zero, and not merely at most zero. */
  public boolean isEquality() {
    return equality;
  }

  /** Returns whether this limits one variable. */
  public boolean isBound() {
    return function instanceof OneVariable;
  }

  /** Returns by how much this value of c breaks the constraint. */
  public double violation(double value) {
    return equality ? Math.abs(value) : Math.max(0, value);
  }
}
