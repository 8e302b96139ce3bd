package dev.nadir.firstorder.internal;

import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.Require;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Proximal gradient steps with backtracking, plain or accelerated (Beck and Teboulle, 2009), and
 * restarted when the momentum points uphill (O'Donoghue and Candès, 2015). A trial step queues all
 * its reductions before it reads one, so a device is waited for once, or twice near the optimum.
 */
public final class ProximalSteps implements Iteration {
  /** Which member of the family to run. */
  public record Variant(boolean accelerated, boolean monotone, boolean restart) {
    public static final Variant PLAIN = new Variant(false, false, false);

    public String id() {
      return !accelerated ? "proximal-gradient" : monotone ? "fista-monotone" : "fista";
    }
  }

  private static final int MOST_TRIALS = 200;
  private static final Fused MEASURE =
      Fused.define(
          f -> {
            Term trial = f.vector(), y = f.vector(), x = f.vector(), gradient = f.vector();
            Term move = trial.minus(y);
            f.sum(gradient.times(move));
            f.sum(move.squared());
            f.sum(move.times(x.minus(trial)));
            f.max(y.abs());
          });
  private static final Fused SECANT =
      Fused.define(f -> f.sum(f.vector().minus(f.vector()).times(f.vector().minus(f.vector()))));

  private final Run run;
  private final Variant variant;
  private final Smooth.OnBackend smooth;
  private final Penalty.OnBackend penalty;
  private final double roundoff;
  private final Vector y, gradient, trialGradient;
  private final Scalar atY, atTrial, penaltyValue, slope, squaredMove, uphill, size, secant;
  private Vector x, trial;
  private double lipschitz;
  private double momentum = 1;
  private double objective;
  private double mappingNorm = Double.POSITIVE_INFINITY;

  public ProximalSteps(
      Run run,
      Workspace memory,
      Variant variant,
      Smooth.OnBackend smooth,
      Penalty.OnBackend penalty,
      double[] start,
      OptionalDouble hint) {
    this.run = run;
    this.variant = variant;
    this.smooth = smooth;
    this.penalty = penalty;
    roundoff = memory.backend().precision().roundoff();
    x = memory.vector(start);
    y = memory.vector(start.length);
    trial = memory.vector(start.length);
    gradient = memory.vector(start.length);
    trialGradient = memory.vector(start.length);
    atY = memory.scalar();
    atTrial = memory.scalar();
    penaltyValue = memory.scalar();
    slope = memory.scalar();
    squaredMove = memory.scalar();
    uphill = memory.scalar();
    size = memory.scalar();
    secant = memory.scalar();
    // A prox of no length moves the start into the penalty's domain and nowhere else.
    penalty.prox(x, 0, x);
    y.copyFrom(x);
    evaluate(y, gradient, atY);
    penalty.value(x, penaltyValue);
    objective = atY.get() + penaltyValue.get();
    lipschitz = hint.isPresent() ? Require.positive("lipschitz", hint.getAsDouble()) : probe();
  }

  /** Runs a whole solve for the public solvers. */
  public static Result minimize(
      Solver<?> options, Variant variant, Smooth smooth, Penalty penalty, double[] start) {
    int n = Require.finite("start", start).length;
    try (Run run = Run.start(options, smooth.work(n))) {
      Workspace memory = run.workspace();
      Iteration steps =
          new ProximalSteps(
              run,
              memory,
              variant,
              smooth.on(memory, n),
              penalty.on(memory, n),
              start,
              smooth.lipschitz());
      return run.drive(variant.id(), "gradientMapping", steps);
    }
  }

  /** Returns the curvature along a short first step, which backtracking can only raise. */
  private double probe() {
    double step = 1e-3 * Math.max(1, x.norm2()) / gradient.norm2();
    if (!Double.isFinite(step) || step == 0) {
      return 1;
    }
    penalty.proxGradientStep(y, gradient, step, trial);
    MEASURE.on(trial, y, x, gradient, slope, squaredMove, uphill, size).run();
    double curvature = secantProduct() / squaredMove.get();
    return curvature > 0 && Double.isFinite(curvature) ? curvature : 1 / step;
  }

  @Override
  public Optional<Status> step() {
    evaluate(y, gradient, atY);
    if (!backtrack()) {
      boolean wasExtrapolated = momentum > 1;
      momentum = 1;
      y.copyFrom(x);
      return wasExtrapolated ? Optional.empty() : Optional.of(Status.NON_FINITE);
    }
    // A move below the spacing of doubles would read as a zero gradient.
    double resolution = roundoff * size.get();
    double move = Math.sqrt(squaredMove.get());
    mappingNorm = lipschitz * Math.max(move, resolution);
    double trialObjective = atTrial.get() + penaltyValue.get();
    boolean accepted =
        !variant.monotone() || trialObjective <= objective + 8 * roundoff * Math.abs(objective);
    extrapolate(accepted);
    if (accepted) {
      Vector previous = x;
      x = trial;
      trial = previous;
      objective = trialObjective;
    }
    return move <= resolution ? Optional.of(Status.STALLED) : Optional.empty();
  }

  /** Doubles the constant until the quadratic model lies above the function at the trial point. */
  private boolean backtrack() {
    for (int attempt = 0; attempt < MOST_TRIALS; attempt++) {
      penalty.proxGradientStep(y, gradient, 1 / lipschitz, trial);
      smooth.value(trial, atTrial);
      run.countEvaluation();
      penalty.value(trial, penaltyValue);
      MEASURE.on(trial, y, x, gradient, slope, squaredMove, uphill, size).run();
      if (!Double.isFinite(atY.get())) {
        return false;
      }
      if (Double.isFinite(atTrial.get()) && modelHolds()) {
        return true;
      }
      lipschitz *= 2;
    }
    return false;
  }

  private boolean modelHolds() {
    double allowance = lipschitz * squaredMove.get() / 2;
    double noise = 64 * roundoff * Math.abs(atY.get());
    double excess = atTrial.get() - atY.get() - slope.get();
    if (allowance > noise || excess > allowance + noise) {
      return excess <= allowance + noise;
    }
    // The values have cancelled; gradients still tell the curvature.
    return secantProduct() <= 2 * allowance;
  }

  private double secantProduct() {
    evaluate(trial, trialGradient, secant);
    SECANT.on(trialGradient, gradient, trial, y, secant).run();
    return secant.get();
  }

  private void extrapolate(boolean accepted) {
    if (!variant.accelerated() || (variant.restart() && uphill.get() > 0)) {
      momentum = 1;
      y.copyFrom(accepted ? trial : x);
      return;
    }
    double next = (1 + Math.sqrt(1 + 4 * momentum * momentum)) / 2;
    double toTrial = accepted ? 1 + (momentum - 1) / next : momentum / next;
    y.setCombination(toTrial, trial, 1 - toTrial, x);
    momentum = next;
  }

  private void evaluate(Vector at, Vector into, Scalar value) {
    smooth.evaluate(at, into, value);
    run.countEvaluation();
  }

  @Override
  public double objective() {
    return objective;
  }

  @Override
  public double optimality() {
    return mappingNorm;
  }

  @Override
  public double[] point() {
    return x.read();
  }
}
