package dev.nadir.solve.internal;

import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs one method and, if that is slow, fails or ends in doubt, a second beside it. The one with
 * the lower objective is reported.
 */
public final class Race implements Iteration {
  private static final int HEAD_START = 300;

  /** How long a method may go on without catching up with one that has finished. */
  private static final int PATIENCE = 1000;

  private final Run run;
  private final Entrant first;
  private final Supplier<Iteration> challenger;
  private final BooleanSupplier firstIsDoubtful;
  private @Nullable Entrant second;
  private int steps, trailingSteps;

  public Race(
      Run run, Iteration first, Supplier<Iteration> challenger, BooleanSupplier firstIsDoubtful) {
    this.run = run;
    this.first = new Entrant(first);
    this.challenger = challenger;
    this.firstIsDoubtful = firstIsDoubtful;
  }

  private final class Entrant {
    final Iteration method;
    Optional<Status> ending = Optional.empty();

    Entrant(Iteration method) {
      this.method = method;
    }

    boolean converged() {
      return method.optimality() <= run.tolerance()
          && ending.orElse(Status.STALLED) == Status.STALLED;
    }

    boolean finished() {
      return ending.isPresent() || converged() || !Double.isFinite(method.objective());
    }

    void step() {
      ending = finished() ? ending : method.step();
    }
  }

  public boolean firstLeads() {
    if (second == null || !Double.isFinite(second.method.objective())) {
      return true;
    }
    double lead = second.method.objective() - first.method.objective();
    boolean tied = Math.abs(lead) <= 1e-9 * Math.abs(first.method.objective());
    return tied ? first.converged() || !second.converged() : lead > 0;
  }

  private Entrant leader() {
    return second == null || firstLeads() ? first : second;
  }

  private boolean isOver() {
    // A leader that has converged must not be denied for the sake of a rival.
    if (steps >= run.maxIterations() || run.interruption().isPresent()) {
      return true;
    }
    if (second == null) {
      return first.converged()
          ? !firstIsDoubtful.getAsBoolean()
          : first.ending.equals(Optional.of(Status.UNBOUNDED));
    }
    return leader().finished()
        && ((first.finished() && second.finished()) || trailingSteps > PATIENCE);
  }

  @Override
  public Optional<Status> step() {
    first.step();
    steps++;
    if (second == null && !isOver() && (first.finished() || steps > HEAD_START)) {
      second = new Entrant(challenger.get());
    } else if (second != null) {
      second.step();
      trailingSteps = leader().finished() ? trailingSteps + 1 : 0;
    }
    return isOver() ? leader().ending : Optional.empty();
  }

  @Override
  public double objective() {
    return leader().method.objective();
  }

  @Override
  public double optimality() {
    double optimality = leader().method.optimality();
    return optimality <= run.tolerance() && !isOver() ? Double.POSITIVE_INFINITY : optimality;
  }

  @Override
  public double[] point() {
    return leader().method.point();
  }
}
