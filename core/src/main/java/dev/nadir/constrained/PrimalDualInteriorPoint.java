package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.internal.Require;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.EarlyTermination;
import java.util.List;

/**
 * Minimises under nonlinear equalities and inequalities by a primal-dual interior-point method with
 * a filter line search, on sparse derivatives. Without Hessians it uses BFGS estimates. Bounds are
 * kept exactly, and no function is called outside them. The tolerance (default 1e-8) applies to
 * {@code kktResidual}, the relative error of the point; see docs/convergence.md.
 *
 * <p>Source: Wächter and Biegler, <i>On the implementation of an interior-point filter line-search
 * algorithm for large-scale nonlinear programming</i> (2006).
 */
public final class PrimalDualInteriorPoint extends Solver<PrimalDualInteriorPoint> {
  /** The id that its results carry. */
  public static final String ID = "interior-point";

  private static final String MEASURE = "kktResidual";

  private boolean fallsBack;

  private PrimalDualInteriorPoint() {
    super(1e-8, 3000);
  }

  /** Returns the method. */
  public static PrimalDualInteriorPoint defaults() {
    return new PrimalDualInteriorPoint();
  }

  /**
   * Sets whether {@link AugmentedLagrangian} takes over a list of constraints where this method
   * fails, if their dense Jacobian is small. By default it does not.
   */
  public PrimalDualInteriorPoint fallBack(boolean fallBack) {
    return with(copy -> copy.fallsBack = fallBack);
  }

  /**
   * Minimises a whole program. The multipliers are those of its constraints, without the bounds.
   */
  public Optimum minimize(SparseProgram program, double[] start) {
    Bounds bounds = program.bounds();
    Require.sameSize("start", Require.finite("start", start).length, bounds.lower().length);
    Require.that(!bounds.isEmpty(), "the program's bounds cross");
    try (Run run = Run.start(this, start.length)) {
      PrimalDualSteps steps = new PrimalDualSteps(run, program, start, false);
      return new Optimum(run.drive(ID, MEASURE, steps), program, steps.multipliers());
    }
  }

  /** Minimises the objective subject to the constraints. */
  public Optimum minimize(Smooth objective, List<Constraint> constraints, double[] start) {
    try (Run run = Run.start(this, objective.work(start.length))) {
      return minimize(run, objective, constraints, start);
    }
  }

  /** Minimises under the budgets and on the backend of a run that the caller has started. */
  public Optimum minimize(Run run, Smooth objective, List<Constraint> constraints, double[] start) {
    Bounds bounds = Constraint.bounds(constraints, Require.finite("start", start).length);
    if (bounds.isEmpty()) {
      Result refused = run.drive(ID, MEASURE, new EarlyTermination(Status.INFEASIBLE, start));
      return new Optimum(refused, objective, constraints, new double[0]);
    }
    Stages stages = new Stages(run, objective, constraints, bounds, start, fallsBack);
    Result result = run.drive(ID, MEASURE, stages);
    return new Optimum(
        new Result(
            result.point(), result.summary().withNames(stages.solver, MEASURE), result.notes()),
        objective,
        constraints,
        stages.multipliers());
  }
}
