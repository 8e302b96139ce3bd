package dev.nadir.function;

import dev.nadir.kernel.Vector;

/** A convex term g with a bounded domain, known by how it minimises linear functions. */
public interface LinearOracle {
  /** Writes a v that minimises gradient·v + g(v). */
  void minimize(Vector gradient, Vector vertex);

  /** Returns g(x): for a set, 0 within it, up to rounding, and +∞ outside. */
  double value(Vector x);
}
