package dev.nadir.solve;

import java.util.Locale;

/** How a solve ended. */
public enum Status {
  /** All values are finite and the optimality measure met the tolerance. */
  CONVERGED,
  /** The iterations ran out. */
  ITERATION_LIMIT,
  /** The time ran out. */
  TIME_LIMIT,
  /** No further progress was possible, though the tolerance was not met. */
  STALLED,
  /** The function gave NaN or an infinity where the method could not step around it. */
  NON_FINITE,
  /** No point near those tried satisfies the constraints. */
  INFEASIBLE,
  /** The objective falls without limit, or its infimum is not attained. */
  UNBOUNDED,
  /** A listener or a thread interrupt stopped the run. */
  CANCELLED;

  /** Returns the name used in JSON, such as {@code iteration-limit}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
