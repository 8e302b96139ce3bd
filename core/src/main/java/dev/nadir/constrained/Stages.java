package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.kkt.KktError;
import dev.nadir.solve.internal.kkt.Lengths;
import dev.nadir.solve.internal.kkt.Nlp;
import dev.nadir.solve.internal.kkt.VerifiedIteration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The interior-point steps, and what follows on a small problem if they find no strict minimum: the
 * dense check that can judge a degenerate point, or the augmented Lagrangian, which includes it.
 */
final class Stages implements Iteration {
  /** The most variables for the dense check, and the most Jacobian entries for the fallback. */
  private static final int MAX_CHECKED = 200, MAX_DENSE_JACOBIAN = 5_000_000;

  /** The steps after which the fallback is the better hope. */
  private static final int PATIENCE = 300, PATIENCE_UNCHECKED = 3000;

  String solver = PrimalDualInteriorPoint.ID;

  private final Run run;
  private final Smooth objective;
  private final List<Constraint> constraints;
  private final SparseProgram program;
  private final double[] start;
  private final boolean checked, fallsBack;
  private PrimalDualSteps steps;
  private @Nullable VerifiedIteration later;
  private boolean startIsUntried;
  private int count;

  Stages(
      Run run,
      Smooth objective,
      List<Constraint> constraints,
      Bounds bounds,
      double[] start,
      boolean fallBack) {
    this.run = run;
    this.objective = objective;
    this.constraints = constraints;
    this.start = start;
    program = new ElementProgram(objective, constraints, bounds, start.length);
    boolean small = (long) start.length * program.constraints() <= MAX_DENSE_JACOBIAN;
    checked = small && start.length <= MAX_CHECKED;
    fallsBack = small && fallBack;
    steps = new PrimalDualSteps(run, program, start, checked);
    // The augmented Lagrangian allows for the noise in differenced gradients.
    if (fallsBack && (!Double.isFinite(steps.objective()) || nlp().isDifferenced())) {
      fallBackFrom(start);
    }
  }

  private Nlp nlp() {
    return new Nlp(objective, constraints, program.bounds(), run::countEvaluation, at -> {});
  }

  private Iteration current() {
    return later == null ? steps : later;
  }

  @Override
  public Optional<Status> step() {
    Optional<Status> ending = current().step();
    if (current().optimality() <= run.tolerance() || run.interruption().isPresent()) {
      return ending;
    }
    if (later == null
        && fallsBack
        && (ending.isPresent() || ++count == (checked ? PATIENCE : PATIENCE_UNCHECKED))) {
      startIsUntried = steps.isNearlyFeasible();
      fallBackFrom(startIsUntried ? steps.point() : start);
    } else if (later != null
        && startIsUntried
        && ending.filter(status -> status != Status.UNBOUNDED).isPresent()) {
      startIsUntried = false;
      fallBackFrom(start);
    } else if (later == null && checked && ending.equals(Optional.of(Status.STALLED))) {
      later = new Checked(nlp());
    } else {
      return ending;
    }
    return Optional.empty();
  }

  private void fallBackFrom(double[] point) {
    solver = AugmentedLagrangian.Rule.SLACK.id();
    later =
        AugmentedLagrangian.defaults().steps(run, objective, constraints, program.bounds(), point);
  }

  private final class Checked extends VerifiedIteration {
    private final Lengths lengths;

    Checked(Nlp problem) {
      super(Stages.this.run, problem, steps);
      lengths = new Lengths(problem, start);
    }

    @Override
    protected Lengths lengths() {
      return lengths;
    }

    @Override
    protected double[] estimates() {
      return steps.multipliers();
    }

    @Override
    protected Iteration restart(KktError from) {
      steps = new PrimalDualSteps(run, program, from.at.x, true);
      return steps;
    }
  }

  double[] multipliers() {
    return later == null ? steps.multipliers() : later.multipliers();
  }

  @Override
  public double objective() {
    return current().objective();
  }

  @Override
  public double optimality() {
    return current().optimality();
  }

  @Override
  public double[] point() {
    return current().point();
  }
}
