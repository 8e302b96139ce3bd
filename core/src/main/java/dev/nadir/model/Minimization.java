package dev.nadir.model;

import dev.nadir.constrained.AugmentedLagrangian;
import dev.nadir.constrained.Optimum;
import dev.nadir.constrained.PrimalDualInteriorPoint;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.internal.Require;
import dev.nadir.registry.Minimizers;
import dev.nadir.secondorder.LbfgsB;
import dev.nadir.secondorder.QuasiNewton;
import dev.nadir.secondorder.TrustRegion;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Minimizer;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.EarlyTermination;
import dev.nadir.solve.internal.FallbackRun;
import dev.nadir.solve.internal.kkt.VerifiedMinimizer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The minimum of any smooth function, with or without constraints, by a method that is chosen by id
 * or automatically. The tolerance (default 1e-8) applies to the relative error of the point,
 * whatever the method and the units; see docs/convergence.md.
 *
 * <pre>{@code
 * Optimum best = Minimization.of(function).subjectTo(List.of(circle)).from(start);
 * }</pre>
 */
public final class Minimization extends Solver<Minimization> {
  /** The ids of the methods that take no constraints. */
  public static final List<String> UNCONSTRAINED = Minimizers.ids(false);

  /** The ids of the methods that take bounds, but no other constraints. */
  public static final List<String> BOUNDED = Minimizers.ids(true);

  /** The ids of the methods that take any constraints. */
  public static final List<String> CONSTRAINED =
      Stream.concat(
              Arrays.stream(AugmentedLagrangian.Rule.values()).map(AugmentedLagrangian.Rule::id),
              Stream.of(PrimalDualInteriorPoint.ID))
          .toList();

  private static final int MAX_DENSE_VARIABLES = 200;

  private final Smooth objective;
  private List<Constraint> constraints = List.of();
  private String solver = "auto";
  private int starts = 1;
  private long seed = 1;

  private Minimization(Smooth objective) {
    super(1e-8, 100_000);
    this.objective = objective;
  }

  /** Describes the minimum of a function. */
  public static Minimization of(Smooth objective) {
    return new Minimization(objective);
  }

  /** Sets the constraints. */
  public Minimization subjectTo(List<Constraint> constraints) {
    return with(copy -> copy.constraints = List.copyOf(constraints));
  }

  /**
   * Tries this many starts (default 1): the given one, then seeded random ones within the bounds.
   * The result is an unbounded run if there is one, or else the best that converged, and a note
   * says how all ended. The starts share the time limit, each has the iteration limit, and the
   * summary counts the work of all.
   */
  public Minimization starts(int count) {
    Require.atLeast("starts", count, 1);
    return with(copy -> copy.starts = count);
  }

  /** Seeds the random {@link #starts} (default 1). */
  public Minimization seed(long seed) {
    return with(copy -> copy.seed = seed);
  }

  /**
   * Chooses the method. {@code auto} is {@code interior-point} for constraints other than bounds,
   * with {@code alm-slack} as its fallback; else {@code trust-region} for a {@link TwiceSmooth}
   * function of up to 200 variables; else {@code l-bfgs}, or {@code l-bfgs-b} with bounds. If the
   * trust region is slow or fails, a quasi-Newton method also tries from the start, and the lower
   * of the two is returned.
   */
  public Minimization solver(String id) {
    Require.that(
        id.equals("auto")
            || CONSTRAINED.contains(id)
            || BOUNDED.contains(id)
            || UNCONSTRAINED.contains(id),
        "there is no solver '" + id + "' for a smooth function");
    return with(copy -> copy.solver = id);
  }

  /** Minimises from a start, which need not be feasible. */
  public Optimum from(double... start) {
    if (starts > 1) {
      return new Multistart(objective, constraints, starts, seed).search(starts(1), start);
    }
    Require.finite("start", start);
    try (Run run = Run.start(this, objective.work(start.length))) {
      return solve(run, start);
    }
  }

  /** Solves from one start, within a run. */
  Optimum solve(Run run, double[] start) {
    Bounds bounds = Constraint.bounds(constraints, start.length);
    boolean general = !constraints.stream().allMatch(Constraint::isBound);
    String id = solver.equals("auto") ? automatic(general, start.length) : solver;
    if (id.equals(PrimalDualInteriorPoint.ID)) {
      return PrimalDualInteriorPoint.defaults()
          .fallBack(solver.equals("auto"))
          .minimize(run, objective, constraints, start);
    }
    for (AugmentedLagrangian.Rule rule : AugmentedLagrangian.Rule.values()) {
      if (rule.id().equals(id)) {
        return AugmentedLagrangian.defaults()
            .rule(rule)
            .minimize(run, objective, constraints, start);
      }
    }
    Require.that(
        !general, id + " takes no constraints but bounds; use " + String.join(", ", CONSTRAINED));
    Minimizer<?> method = Minimizers.byId(id);
    Iteration steps = begin(run, method, bounds, start);
    Result result =
        solver.equals("auto") && method instanceof TrustRegion && !bounds.isEmpty()
            ? withFallback(run, method, steps, bounds, start)
            : run.drive(id, method.measure(), steps);
    return new Optimum(result, objective, constraints, new double[0]);
  }

  /**
   * The exact Hessian can lead into an unbounded valley that a quasi-Newton method never enters.
   */
  private Result withFallback(
      Run run, Minimizer<?> method, Iteration steps, Bounds bounds, double[] start) {
    Minimizer<?> fallback = constraints.isEmpty() ? QuasiNewton.bfgs() : LbfgsB.defaults();
    FallbackRun both =
        new FallbackRun(run, steps, () -> begin(run, fallback, bounds, start), () -> false);
    Result result = run.drive(method.id(), method.measure(), both);
    String reported = (both.primaryIsBest() ? method : fallback).id();
    return new Result(
        result.point(), result.summary().withNames(reported, method.measure()), result.notes());
  }

  private String automatic(boolean general, int dimension) {
    if (general) {
      return PrimalDualInteriorPoint.ID;
    }
    if (objective instanceof TwiceSmooth && dimension <= MAX_DENSE_VARIABLES) {
      return "trust-region";
    }
    return constraints.isEmpty() ? "l-bfgs" : "l-bfgs-b";
  }

  private Iteration begin(Run run, Minimizer<?> method, Bounds bounds, double[] start) {
    if (!constraints.isEmpty() && !BOUNDED.contains(method.id())) {
      throw new IllegalArgumentException(
          method.id() + " takes no bounds; use " + String.join(", ", BOUNDED));
    }
    return bounds.isEmpty()
        ? new EarlyTermination(Status.INFEASIBLE, start)
        : VerifiedMinimizer.begin(run, method, objective, bounds, start, true);
  }
}
