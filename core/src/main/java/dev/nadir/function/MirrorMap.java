package dev.nadir.function;

import dev.nadir.kernel.Vector;

/** A geometry for mirror descent: a Bregman divergence B, with a set or other convex term g. */
public interface MirrorMap {
  /**
   * Writes the z that minimises step·(subgradient·z + g(z)) + B(z, x). A step of 0 moves x into the
   * domain of g. {@code out} may be x.
   */
  void step(Vector x, Vector subgradient, double step, Vector out);

  /** Returns B(x, y). */
  double divergence(Vector x, Vector y);

  /** Returns the dual of the norm in which the map is strongly convex. */
  double dualNorm(Vector subgradient);

  /** Returns a measure that is 0 only if x minimises g plus a convex f with this subgradient. */
  double residual(Vector x, Vector subgradient);

  /** Returns g(x). */
  default double value(Vector x) {
    return 0;
  }
}
