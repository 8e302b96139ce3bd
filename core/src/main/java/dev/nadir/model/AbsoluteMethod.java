package dev.nadir.model;

import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.IntStream;

/** Fits the absolute loss: one step solves on a working set, and adds the columns that object. */
final class AbsoluteMethod implements Method {
  private static final int FEWEST_ADDED = 100;

  private final Run run;
  private final Residuals rows;
  private final Problem problem;
  private final BitSet members = new BitSet();
  private Certificate certificate;
  private double lambda, optimality, precision;

  AbsoluteMethod(Run run, Residuals rows, Certificate start) {
    this.run = run;
    this.rows = rows;
    problem = rows.problem;
    certificate = start;
  }

  @Override
  public void aim(double lambda) {
    this.lambda = lambda;
    optimality = certificate.optimality(lambda);
    precision = 1e-4 * Math.min(1e-6, run.tolerance());
    members.clear();
    Arrays.stream(certificate.point.columns).forEach(members::set);
  }

  @Override
  public Optional<Status> step() {
    int before = members.cardinality();
    IntStream.range(0, problem.columns)
        .filter(j -> problem.spreads[j] > 0 && !members.get(j))
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -score(j)))
        .limit(Math.max(FEWEST_ADDED, before))
        .filter(j -> problem.columns <= FEWEST_ADDED || score(j) > 0.8)
        .forEach(members::set);
    certificate =
        new AbsoluteProgram(rows, members.stream().toArray(), lambda)
            .solve(run, Math.max(precision, 1e-15));
    optimality = certificate.optimality(lambda);
    precision /= members.cardinality() == before ? 100 : 1;
    return precision < 1e-18 && members.cardinality() == before
        ? Optional.of(Status.STALLED)
        : Optional.empty();
  }

  private double score(int column) {
    double threshold = lambda * problem.l1[column];
    return threshold == 0
        ? Double.POSITIVE_INFINITY
        : problem.pull(certificate.correlations[column]) / threshold;
  }

  @Override
  public Certificate certificate() {
    return certificate;
  }

  @Override
  public double objective() {
    return certificate.objective(lambda);
  }

  @Override
  public double optimality() {
    return optimality;
  }
}
