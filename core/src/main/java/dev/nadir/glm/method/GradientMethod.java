package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.LossOracle;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Fits by a general method on the standardised variables, and certifies now and then. */
public final class GradientMethod implements Method {
  /** Begins the general method at one lambda. Its point must be the variables. */
  @FunctionalInterface
  public interface Starter {
    Iteration begin(
        Run run, Workspace memory, StandardizedLoss loss, double lambda, double[] start);
  }

  /** Only these methods keep their vectors on the backend; the others work on its host. */
  public record Factory(Supplier<Starter> starter) implements MethodFactory {
    @Override
    public GradientMethod create(Run run, LossOracle oracle, Certificate start, boolean wholePath) {
      return new GradientMethod(run, oracle, start, starter.get());
    }
  }

  /**
   * Certificates are this many steps apart, or one in so many of the steps taken if that is more.
   */
  private static final int SHORTEST_INTERVAL = 10, ONE_IN = 16;

  private final Run run;
  private final LossOracle oracle;
  private final Starter starter;
  private final StandardizedLoss loss;

  /** Holds the vectors of the current lambda. */
  private final Workspace memory;

  private @Nullable Iteration steps;
  private Certificate certificate;
  private double lambda;
  private double optimality;
  private int taken;
  private int certified;

  public GradientMethod(Run run, LossOracle oracle, Certificate start, Starter starter) {
    this.run = run;
    this.oracle = oracle;
    this.starter = starter;
    certificate = start;
    loss = new StandardizedLoss(oracle);
    memory = oracle.memory.child();
  }

  /** Turns to a lambda from another point than its own. */
  void startAt(double lambda, Certificate from) {
    certificate = from;
    startAt(lambda);
  }

  @Override
  public void startAt(double lambda) {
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
      steps = starter.begin(run, memory, loss, lambda, loss.variables.of(certificate.point));
    }
    Optional<Status> ending = steps.step();
    taken++;
    if (ending.isPresent() || taken - certified >= Math.max(SHORTEST_INTERVAL, taken / ONE_IN)) {
      certificate();
    }
    return ending;
  }

  @Override
  public Certificate certificate() {
    if (steps != null && certified < taken) {
      certified = taken;
      run.countEvaluation();
      certificate = Certificate.of(oracle, loss.variables.toCoefficients(steps.point()));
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
