package dev.nadir.stochastic;

/** A learning rate for each step. {@link Schedules} has the usual ones. */
@FunctionalInterface
public interface Schedule {
  /**
   * Returns a finite rate of at least 0. It must depend on nothing but the step, since that is all
   * a checkpoint records of it.
   *
   * @param step the number of steps already taken, so 0 for the first
   */
  double rate(long step);
}
