package dev.nadir.function;

import dev.nadir.kernel.internal.Require;
import java.util.Arrays;

/** A lower and an upper limit, possibly infinite, for each variable. Immutable. */
public final class Bounds {
  private final double[] lower;
  private final double[] upper;

  private Bounds(double[] lower, double[] upper) {
    this.lower = lower;
    this.upper = upper;
  }

  /** Returns these limits. If they cross, the set is empty. */
  public static Bounds of(double[] lower, double[] upper) {
    Require.sameSize("upper", upper.length, lower.length);
    for (int i = 0; i < lower.length; i++) {
      if (Double.isNaN(lower[i]) || Double.isNaN(upper[i])) {
        throw new IllegalArgumentException("the bounds of variable " + i + " must not be NaN");
      }
    }
    return new Bounds(lower.clone(), upper.clone());
  }

  /** Returns the same limits for every variable. */
  public static Bounds uniform(int dimension, double lower, double upper) {
    double[] lowers = new double[dimension];
    double[] uppers = new double[dimension];
    Arrays.fill(lowers, lower);
    Arrays.fill(uppers, upper);
    return of(lowers, uppers);
  }

  /** Returns a copy of the lower limits. */
  public double[] lower() {
    return lower.clone();
  }

  /** Returns a copy of the upper limits. */
  public double[] upper() {
    return upper.clone();
  }

  /** Returns whether no finite point satisfies the limits. */
  public boolean isEmpty() {
    for (int i = 0; i < lower.length; i++) {
      if (lower[i] > upper[i]
          || lower[i] == Double.POSITIVE_INFINITY
          || upper[i] == Double.NEGATIVE_INFINITY) {
        return true;
      }
    }
    return false;
  }
}
