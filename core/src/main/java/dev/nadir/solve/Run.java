package dev.nadir.solve;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.AutoChoice;
import dev.nadir.solve.internal.EarlyTermination;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;

/**
 * The one driver: it owns a solve's backend, memory, budgets, cancellation and progress. Only those
 * who write a solver need it.
 *
 * <pre>{@code
 * try (Run run = Run.start(this, function.work(start.length))) {
 *   return run.drive("my-method", "gradientNorm", new Steps(run, function, start));
 * }
 * }</pre>
 */
public final class Run implements AutoCloseable {
  private final Solver<?> options;
  private final Workspace workspace;
  private final List<String> notes;
  private final Thread caller = Thread.currentThread();
  private final long startNanos;
  private final AtomicLong evaluations = new AtomicLong();
  private volatile boolean cancelled;

  private Run(Solver<?> options, Backend backend, List<String> notes, long startNanos) {
    this.startNanos = startNanos;
    this.options = options;
    this.notes = notes;
    this.workspace = new Workspace(backend);
  }

  /**
   * Starts the clock and obtains the backend. Here {@code auto} stays on the CPU, since nothing
   * would repeat the solve if a device failed.
   *
   * @param work roughly the number of values that one iteration reads, which guides {@code auto}
   */
  public static Run start(Solver<?> options, long work) {
    return start(options, Work.onCpu(work));
  }

  private static Run start(Solver<?> options, Work work) {
    if (!isAuto(options)) {
      Backend backend =
          options.backend != null
              ? options.backend
              : Backends.open(nameOf(options), options.backendOptions);
      return new Run(options, backend, List.of(), System.nanoTime());
    }
    AutoChoice choice = AutoChoice.among(Backends.providers(), options.backendOptions, work);
    return new Run(options, choice.backend(), choice.notes(), System.nanoTime());
  }

  private static String nameOf(Solver<?> options) {
    return Objects.requireNonNullElse(options.backendName, Backends.defaultName());
  }

  private static boolean isAuto(Solver<?> options) {
    return options.backend == null && nameOf(options).equals(Backends.AUTO);
  }

  /**
   * Starts a run, solves in it, and closes it. Here {@code auto} may take a device; if that fails,
   * the solve is repeated on the CPU, on the same clock and with a note.
   */
  public static <T> T solve(Solver<?> options, Work work, Function<Run, T> solve) {
    Run first = start(options, work);
    boolean mayFallBack = isAuto(options) && AutoChoice.isDevice(first.backend());
    String name = first.backend().name();
    try (first) {
      return solve.apply(first);
    } catch (BackendException failure) {
      if (!mayFallBack) {
        throw failure;
      }
      List<BackendProvider> others = new ArrayList<>(Backends.providers());
      others.removeIf(provider -> provider.name().equals(name));
      AutoChoice choice =
          AutoChoice.among(others, options.backendOptions, Work.onCpu(work.entries()));
      List<String> notes = new ArrayList<>(List.of(AutoChoice.failure(name, failure)));
      notes.addAll(choice.notes());
      try (Run second = new Run(options, choice.backend(), List.copyOf(notes), first.startNanos)) {
        return solve.apply(second);
      }
    }
  }

  /** Returns the memory that is released when this run closes. */
  public Workspace workspace() {
    return workspace;
  }

  /** Returns the backend. */
  public Backend backend() {
    return workspace.backend();
  }

  /** Returns the value that the optimality measure must reach. */
  public double tolerance() {
    return options.tolerance;
  }

  /** Returns the most iterations that {@link #drive} will take. */
  public int maxIterations() {
    return options.maxIterations;
  }

  /** Counts one call of the objective, or one pass over the data. */
  public void countEvaluation() {
    evaluations.incrementAndGet();
  }

  /** Returns why the run must end now, if it must. Long inner loops ask, from any thread. */
  public Optional<Status> interruption() {
    if (cancelled || caller.isInterrupted()) {
      return Optional.of(Status.CANCELLED);
    }
    if (options.timeLimit != null && elapsed().compareTo(options.timeLimit) >= 0) {
      return Optional.of(Status.TIME_LIMIT);
    }
    return Optional.empty();
  }

  /**
   * Starts a run for an inner solve with a tolerance of its own. It shares this run's backend and
   * iteration limit, and is cancelled when this one must end.
   */
  public Run inner(double tolerance) {
    return start(
        options.tolerance(tolerance).on(backend()).listener(p -> interruption().isEmpty()), 0);
  }

  /** Steps until the tolerance is met, the method gives up or a budget is spent. */
  public Result drive(String solver, String measure, Iteration iteration) {
    return drive(solver, measure, iteration, Double.NaN);
  }

  /**
   * Drives one of several solves that share this run's clock, from any thread.
   *
   * @param fractionDone the fraction of them that is finished, for the listener
   */
  public Result drive(String solver, String measure, Iteration iteration, double fractionDone) {
    int count = 0;
    Optional<Status> ending =
        iteration instanceof EarlyTermination ? iteration.step() : Optional.empty();
    while (true) {
      report(count, iteration, fractionDone);
      ending = terminationStatus(iteration, ending, count);
      if (ending.isPresent()) {
        break;
      }
      ending = iteration.step();
      count++;
    }
    double[] point = iteration.point();
    boolean falseClaim = ending.get() == Status.CONVERGED && !isFinite(point);
    return new Result(
        point,
        new Summary(
            falseClaim ? Status.NON_FINITE : ending.get(),
            iteration.objective(),
            measure,
            iteration.optimality(),
            count,
            evaluations.get(),
            elapsed(),
            solver,
            backend().name()),
        notes);
  }

  private Optional<Status> terminationStatus(
      Iteration iteration, Optional<Status> reported, int count) {
    // A point can pass the test and still be no minimum, so only a stall is overruled by it.
    if (reported.isPresent() && reported.get() != Status.STALLED) {
      if (reported.get() == Status.CONVERGED) {
        throw new IllegalStateException("convergence is shown by the optimality measure alone");
      }
      return reported;
    }
    if (!Double.isFinite(iteration.objective()) || Double.isNaN(iteration.optimality())) {
      return Optional.of(Status.NON_FINITE);
    }
    if (iteration.optimality() <= options.tolerance) {
      return Optional.of(Status.CONVERGED);
    }
    Optional<Status> ending = reported.isPresent() ? reported : interruption();
    return ending.isEmpty() && count >= options.maxIterations
        ? Optional.of(Status.ITERATION_LIMIT)
        : ending;
  }

  private void report(int count, Iteration iteration, double fractionDone) {
    Listener listener = options.listener;
    if (listener != null) {
      Progress progress =
          new Progress(count, iteration.objective(), iteration.optimality(), fractionDone);
      synchronized (this) {
        if (!listener.onIteration(progress)) {
          cancelled = true;
        }
      }
    }
  }

  private static boolean isFinite(double[] point) {
    for (double value : point) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - startNanos);
  }

  /** Releases the workspace, and the backend if this run opened it. */
  @Override
  public void close() {
    try {
      workspace.close();
    } finally {
      if (options.backend == null) {
        backend().close();
      }
    }
  }
}
