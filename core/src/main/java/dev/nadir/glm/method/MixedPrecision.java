package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.LossOracle;
import dev.nadir.kernel.internal.AutoChoice;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;

/**
 * Runs a method in single precision as far as that can go, then the same method in double on the
 * host. One such finisher serves the whole path, and only its certificate is ever reported.
 */
public final class MixedPrecision implements Method {
  /** The gap that single precision is asked for; below it, rounding decides. */
  private static final double SINGLE_FLOOR = 1e-4;

  private static final int MAX_IDLE_STEPS = 300;

  /**
   * A start with a smaller gap does not repay the change of precision: on a device, and on the CPU,
   * where single precision is at best twice as fast.
   */
  private static final double NEAR_ON_DEVICE = 1e-3, NEAR_ON_CPU = 0.05;

  private final Run run;
  private final LossOracle exact;
  private final GradientMethod rough, finisher;
  private final double near;
  private double lambda;
  private double bestRough;
  private int idleSteps;

  /** Until it is set, the finisher stands at the start of this lambda. */
  private boolean finishing;

  public MixedPrecision(
      Run run,
      GradientMethod.Factory factory,
      LossOracle single,
      LossOracle exact,
      Certificate start) {
    this.run = run;
    this.exact = exact;
    near = AutoChoice.isDevice(single.memory.backend()) ? NEAR_ON_DEVICE : NEAR_ON_CPU;
    rough = factory.create(run, single, start, false);
    finisher = factory.create(run, exact, start, false);
  }

  @Override
  public void startAt(double lambda) {
    this.lambda = lambda;
    Certificate start = finisher.certificate();
    finisher.startAt(lambda);
    finishing = !(finisher.optimality() > near);
    bestRough = Double.POSITIVE_INFINITY;
    idleSteps = 0;
    rough.startAt(lambda, start);
  }

  @Override
  public Optional<Status> step() {
    if (finishing) {
      return finisher.step();
    }
    boolean gaveUp = rough.step().isPresent();
    idleSteps = rough.optimality() < bestRough ? 0 : idleSteps + 1;
    bestRough = Math.min(bestRough, rough.optimality());
    if (gaveUp
        || !(rough.optimality() > Math.max(SINGLE_FLOOR, run.tolerance()))
        || idleSteps > MAX_IDLE_STEPS) {
      handOver();
    }
    return Optional.empty();
  }

  /** Continues from the single-precision point, unless overflow or rounding has made it worse. */
  private void handOver() {
    Certificate reached = Certificate.of(exact, rough.certificate().point);
    if (reached.objective(lambda) <= finisher.objective()) {
      finisher.startAt(lambda, reached);
    }
    finishing = true;
  }

  @Override
  public Certificate certificate() {
    if (!finishing && bestRough < Double.POSITIVE_INFINITY) {
      handOver();
    }
    return finisher.certificate();
  }

  @Override
  public double objective() {
    return finisher.objective();
  }

  @Override
  public double optimality() {
    return finisher.optimality();
  }
}
