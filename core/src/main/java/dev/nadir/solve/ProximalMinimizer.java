package dev.nadir.solve;

import dev.nadir.function.Bounds;
import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Workspace;

/**
 * A method for a smooth term plus a penalty. The tolerance applies to {@code gradientMapping}, the
 * norm of what takes the gradient's place.
 *
 * @param <S> the concrete solver
 */
public abstract class ProximalMinimizer<S extends ProximalMinimizer<S>>
    extends BoundedMinimizer<S> {
  /** Sets the default budgets. */
  protected ProximalMinimizer() {}

  @Override
  public String measure() {
    return "gradientMapping";
  }

  /** As {@link #begin(Run, Workspace, Smooth, double[])}, with a penalty. */
  public abstract Iteration begin(
      Run run, Workspace memory, Smooth smooth, Penalty penalty, double[] start);

  @Override
  public final Iteration begin(
      Run run, Workspace memory, Smooth function, Bounds bounds, double[] start) {
    Penalty box = bounds.restrictsAnything() ? Penalties.box(bounds) : Penalties.none();
    return begin(run, memory, function, box, start);
  }

  /** Minimises smooth + penalty. */
  public final Result minimize(Smooth smooth, Penalty penalty, double[] start) {
    return drive(smooth, start, run -> begin(run, run.workspace(), smooth, penalty, start));
  }
}
