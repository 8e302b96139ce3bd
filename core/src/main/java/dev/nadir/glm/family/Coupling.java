package dev.nadir.glm.family;

/** The Hessian by z of a loss that couples its entries, at one point. Threads may share it. */
public interface Coupling {
  /** Multiplies a change of the predictors by it, in place. */
  void weigh(double[] change);

  /** Returns the sum of its diagonal over the rows of one output. */
  double trace(int output);
}
