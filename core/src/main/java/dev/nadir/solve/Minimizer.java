package dev.nadir.solve;

import dev.nadir.function.Smooth;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.Require;
import java.util.function.Function;

/**
 * A method for a function with a gradient.
 *
 * <p>Unless a solver names another measure, the tolerance (default 1e-8) applies to {@code
 * stationarity}: the largest |gradient[i]|·max(1, |x[i]|), leaving out entries that push against a
 * bound. If both the function and that figure begin below 1, it is divided by the larger of them.
 * When no more progress is possible, the part of the gradient that rounding x explains is left out.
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
   * run's budgets and backend apply, not this solver's.
   */
  public abstract Iteration begin(Run run, Workspace memory, Smooth function, double[] start);

  /** Minimises the function. */
  public final Result minimize(Smooth function, double[] start) {
    return drive(function, start, run -> begin(run, run.workspace(), function, start));
  }

  final Result drive(Smooth function, double[] start, Function<Run, Iteration> method) {
    try (Run run = Run.start(this, function.work(Require.finite("start", start).length))) {
      return run.drive(id(), measure(), method.apply(run));
    }
  }
}
