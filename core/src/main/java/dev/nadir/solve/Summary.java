package dev.nadir.solve;

import java.time.Duration;

/**
 * How a solve went.
 *
 * @param status how it ended
 * @param objective the objective at the returned point
 * @param measure the name of the optimality measure, such as {@code gap} or {@code gradientNorm}
 * @param optimality its value at the returned point
 * @param iterations the steps taken
 * @param evaluations the calls of the objective, or passes over the data
 * @param elapsed the time taken
 * @param solver the id of the method that ran
 * @param backend the name of the backend that ran
 */
public record Summary(
    Status status,
    double objective,
    String measure,
    double optimality,
    int iterations,
    long evaluations,
    Duration elapsed,
    String solver,
    String backend) {
  /** Returns a copy with another solver and measure, for a solve that settles them as it goes. */
  public Summary withNames(String otherSolver, String otherMeasure) {
    return new Summary(
        status,
        objective,
        otherMeasure,
        optimality,
        iterations,
        evaluations,
        elapsed,
        otherSolver,
        backend);
  }

  /** Returns a copy with another status. */
  public Summary withStatus(Status other) {
    return new Summary(
        other, objective, measure, optimality, iterations, evaluations, elapsed, solver, backend);
  }
}
