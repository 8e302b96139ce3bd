package dev.nadir.solve;

import java.util.Optional;

/** An algorithm's state, which {@link Run#drive} advances. It is valid from construction. */
public interface Iteration {
  /**
   * Takes one step. On failure the state must still describe the best point.
   *
   * @return empty to go on, or the reason that the method cannot
   */
  Optional<Status> step();

  /** Returns the objective at {@link #point()}. Called every iteration, so it must be cheap. */
  double objective();

  /**
   * Returns the optimality measure at {@link #point()}, or +∞ while it is unknown. Called every
   * iteration, so it must be cheap.
   */
  double optimality();

  /** Returns the point to report, which is copied at once. */
  double[] point();
}
