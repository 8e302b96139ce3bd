package dev.nadir.solve;

import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.internal.kkt.VerifiedMinimizer;
import java.util.function.Function;

/**
 * A method for a function with a gradient.
 *
 * <p>If the method {@linkplain #isVerified is verified}, {@code minimize} converges only where the
 * Newton step is within the tolerance (default 1e-8), relative to each variable, and a search finds
 * no lower point nearby; see docs/convergence.md. That is checked when the method stalls or its own
 * measure passes. Unless a solver names another, that measure is {@code stationarity}: the largest
 * |gradient[i]|·max(1, |x[i]|), leaving out entries that push against a bound, and relative to the
 * start if the function and that figure begin below 1.
 *
 * @param <S> the concrete solver
 */
public abstract class Minimizer<S extends Minimizer<S>> extends Solver<S> {
  /** Sets a tolerance of 1e-8 and at most 100000 iterations. */
  protected Minimizer() {
    super(1e-8, 100_000);
  }

  /** Returns the id that results carry. */
  public abstract String id();

  /** Returns the name of the optimality measure. */
  public String measure() {
    return "stationarity";
  }

  /**
   * Prepares the method inside a run that the caller drives, for solvers built on this one. The
   * run's budgets and backend apply, not this solver's, and its own measure is not verified.
   */
  public abstract Iteration begin(Run run, Workspace memory, Smooth function, double[] start);

  /** Minimises the function. */
  public final Result minimize(Smooth function, double[] start) {
    return drive(function, start, run -> verified(run, function, Bounds.none(start.length), start));
  }

  /**
   * Returns whether {@code minimize} checks the point as a minimum of the function within its
   * bounds. By default it does not, since a method may keep to a set that the check cannot see.
   */
  protected boolean isVerified() {
    return false;
  }

  final Iteration verified(Run run, Smooth function, Bounds bounds, double[] start) {
    return isVerified()
        ? VerifiedMinimizer.begin(run, this, function, bounds, start, false)
        : VerifiedMinimizer.method(run, run.workspace(), this).begin(function, bounds, start);
  }

  final Result drive(Smooth function, double[] start, Function<Run, Iteration> method) {
    return Run.solve(
        this, workOf(function, start), run -> run.drive(id(), measure(), method.apply(run)));
  }

  /** A function that reads little but its variables holds no data that a device could keep. */
  private static Work workOf(Smooth function, double[] start) {
    long entries = function.work(Require.finite("start", start).length);
    return entries > start.length ? Work.iterating(entries) : Work.onCpu(entries);
  }
}
