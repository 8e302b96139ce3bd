package dev.nadir.solve;

/** What any solve returns, whether or not it converged. */
public interface Solution {
  /** Returns the status, optimality measure and counts. */
  Summary summary();

  /** Returns how the solve ended. */
  default Status status() {
    return summary().status();
  }

  /** Returns whether the tolerance was met. */
  default boolean converged() {
    return status() == Status.CONVERGED;
  }

  /** Returns the objective at the returned point. */
  default double objective() {
    return summary().objective();
  }

  /** Returns the number of steps taken. */
  default int iterations() {
    return summary().iterations();
  }
}
