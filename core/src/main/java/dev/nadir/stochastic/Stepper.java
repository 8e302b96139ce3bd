package dev.nadir.stochastic;

import dev.nadir.kernel.Vector;

/** One stochastic method's moves, without the prox. It keeps what it needs in a RunState. */
interface Stepper {
  /** Forgets the past, before the first epoch or after one that diverged. */
  default void restart(Vector x) {}

  default void beginEpoch(Vector x) {}

  void step(Vector x, double rate);

  default void endEpoch(Vector x) {}
}
