package dev.nadir.model;

import dev.nadir.firstorder.internal.ProximalSteps;
import dev.nadir.firstorder.internal.ProximalSteps.Variant;
import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** Fits by proximal gradient steps that stay on the backend, and certifies now and then. */
final class GradientMethod implements Method {
  private static final int SHORTEST_INTERVAL = 10;

  private final Run run;
  private final Residuals rows;
  private final Problem problem;
  private final Variant variant;
  private final StandardizedLoss loss;

  /** Holds the vectors of the current lambda. */
  private final Workspace memory;

  private @Nullable ProximalSteps steps;
  private Certificate certificate;
  private double lambda;
  private double optimality;
  private int taken;
  private int certified;

  GradientMethod(Run run, Residuals rows, Certificate start, Variant variant) {
    this.run = run;
    this.rows = rows;
    this.variant = variant;
    problem = rows.problem;
    certificate = start;
    loss = new StandardizedLoss(rows);
    memory = rows.memory.child();
  }

  @Override
  public void aim(double lambda) {
    this.lambda = lambda;
    optimality = certificate.optimality(lambda);
    memory.close();
    steps = null;
    taken = 0;
    certified = 0;
  }

  @Override
  public Optional<Status> step() {
    if (steps == null) {
      double[] start = loss.toVariables(certificate.point);
      steps =
          new ProximalSteps(
              run,
              memory,
              variant,
              loss,
              penalty().on(memory, start.length),
              start,
              OptionalDouble.empty());
    }
    Optional<Status> ending = steps.step();
    taken++;
    if (ending.isPresent() || taken - certified >= Math.max(SHORTEST_INTERVAL, taken / 16)) {
      certificate();
    }
    return ending;
  }

  private Penalty penalty() {
    double[] l1 = new double[loss.units.length];
    double[] l2 = new double[l1.length];
    double[] lower = new double[l1.length];
    for (int j = 0; j < problem.columns; j++) {
      l1[j] = lambda * problem.l1[j] * loss.units[j];
      l2[j] = lambda * problem.l2[j] * loss.units[j] * loss.units[j];
      lower[j] = problem.model.positive ? 0 : Double.NEGATIVE_INFINITY;
    }
    lower[problem.columns] = Double.NEGATIVE_INFINITY;
    return Penalties.elasticNet(l1, l2, lower);
  }

  @Override
  public Certificate certificate() {
    if (steps != null && certified < taken) {
      certified = taken;
      run.countEvaluation();
      certificate = Certificate.of(rows, loss.toCoefficients(steps.point()));
      optimality = certificate.optimality(lambda);
    }
    return certificate;
  }

  @Override
  public double objective() {
    return steps == null || certified == taken ? certificate.objective(lambda) : steps.objective();
  }

  @Override
  public double optimality() {
    return optimality;
  }
}
