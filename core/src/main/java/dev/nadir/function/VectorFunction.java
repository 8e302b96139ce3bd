package dev.nadir.function;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import java.util.List;

/** Several functions of one point, such as the residuals of a fit. */
public interface VectorFunction {
  /** Returns the number of values. */
  int size();

  /** Writes the values at x. It must not change or keep x. */
  void evaluate(double[] x, double[] values);

  /** Writes the values, and in {@code columns[j][i]} the derivative of value i by x[j]. */
  void evaluate(double[] x, double[] values, double[][] columns);

  /** Returns the relative error of the derivatives, which limits what a solver can show. */
  default double derivativeError() {
    return EPSILON;
  }

  /**
   * Returns the function with one value for each of these. If most are {@link SparseSmooth}, it is
   * a {@link SparseVectorFunction}.
   */
  static VectorFunction of(List<? extends Smooth> components) {
    List<Smooth> kept = List.copyOf(components);
    long sparse = kept.stream().filter(SparseSmooth.class::isInstance).count();
    return 2 * sparse > kept.size() ? new SparseComponents(kept) : new Components(kept);
  }
}
