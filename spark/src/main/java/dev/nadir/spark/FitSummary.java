package dev.nadir.spark;

import dev.nadir.solve.Status;
import java.io.Serializable;

/**
 * How a fit on the cluster went.
 *
 * @param status how it ended; converged means that the gap met the tolerance
 * @param objective the mean loss plus the penalty
 * @param gap the duality gap over the objective of the intercept-only model
 * @param iterations the steps taken
 * @param rounds the Spark jobs over the data, including the one that cached it
 * @param backends the backends that the executors ran, separated by commas
 */
public record FitSummary(
    Status status, double objective, double gap, int iterations, int rounds, String backends)
    implements Serializable {}
