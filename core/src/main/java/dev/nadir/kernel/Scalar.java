package dev.nadir.kernel;

/**
 * One number in a backend's memory. Kernels leave reductions in scalars, so that a solver can queue
 * several and wait for a device once: the first {@link #get()} fetches all that are pending.
 */
public non-sealed interface Scalar extends Operand {
  /** Returns the value, waiting for the kernel that computes it. */
  double get();

  /** Replaces the value, without waiting. */
  void set(double value);
}
