package dev.nadir.model;

import dev.nadir.constrained.Optimum;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.internal.Require;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.stream.IntStream;

/**
 * Multistart: local solves from the given start and from random ones, of which the best is kept.
 */
final class Multistart {
  /** On a side with no bound, starts reach this many times max(1, |x|) from the given x. */
  private static final double REACH = 10;

  /**
   * An unbounded run disproves every minimum. A point that has not converged may owe its low
   * objective to a violation.
   */
  private static final Comparator<Optimum> BEST_FIRST =
      Comparator.comparingInt((Optimum result) -> rank(result.status()))
          .thenComparingDouble(result -> result.converged() ? 0 : result.violation())
          .thenComparingDouble(Optimum::objective);

  private final Smooth objective;
  private final List<Constraint> constraints;
  private final int count;
  private final SplittableRandom random;
  private final Map<Status, Integer> endings = new EnumMap<>(Status.class);
  private boolean cancelled;
  private int tried;
  private long iterations;
  private long evaluations;
  private double lowestUnconverged = Double.POSITIVE_INFINITY;

  /** Prepares one search of {@code count} starts, the given one included. */
  Multistart(Smooth objective, List<Constraint> constraints, int count, long seed) {
    this.objective = objective;
    this.constraints = constraints;
    this.count = count;
    random = new SplittableRandom(seed);
  }

  /** Solves with {@code local}, which tries one start, on one backend and within one time limit. */
  Optimum search(Minimization local, double[] given) {
    Bounds bounds = Constraint.bounds(constraints, Require.finite("start", given).length);
    if (bounds.isEmpty()) {
      return local.from(given);
    }
    try (Run run = Run.start(local, objective.work(given.length))) {
      long began = System.nanoTime();
      Optimum best = solve(local, run, given);
      int winner = 1;
      while (tried < count && !cancelled && run.interruption().isEmpty()) {
        Optimum next = solve(local, run, draw(bounds, given));
        if (BEST_FIRST.compare(next, best) < 0) {
          best = next;
          winner = tried;
        }
      }
      Status status = status(best, run);
      List<String> notes = new ArrayList<>(best.notes());
      notes.add(describe(best, winner, status));
      if (best.converged() && lowestUnconverged < best.objective()) {
        notes.add("a start that did not converge reached a feasible point with a better objective");
      }
      Summary summary = totals(best.summary(), status, Duration.ofNanos(System.nanoTime() - began));
      return new Optimum(
          new Result(best.point(), summary, notes), objective, constraints, others(best));
    }
  }

  private Optimum solve(Minimization local, Run run, double[] start) {
    Optimum result = local.solve(run, start);
    run.workspace().close(); // Otherwise memory would grow with the number of starts.
    // The listener may say stop at the very iteration that ends the solve in another way.
    cancelled |= run.interruption().orElse(null) == Status.CANCELLED;
    tried++;
    iterations += result.iterations();
    evaluations = result.summary().evaluations(); // The run counts over all starts.
    endings.merge(result.status(), 1, Integer::sum);
    if (!result.converged() && result.violation() == 0 && result.objective() < lowestUnconverged) {
      lowestUnconverged = result.objective();
    }
    return result;
  }

  private double[] draw(Bounds bounds, double[] given) {
    double[] start = bounds.clamp(given);
    for (int j = 0; j < start.length; j++) {
      double reach = REACH * Math.max(1, Math.abs(start[j]));
      double lower = finiteOr(bounds.lower(j), Math.max(-Double.MAX_VALUE, start[j] - reach));
      double upper = finiteOr(bounds.upper(j), Math.min(Double.MAX_VALUE, start[j] + reach));
      double share = random.nextDouble();
      // The width may overflow, and rounding may leave the interval.
      start[j] = Math.min(upper, Math.max(lower, (1 - share) * lower + share * upper));
    }
    return start;
  }

  private static double finiteOr(double limit, double otherwise) {
    return Double.isFinite(limit) ? limit : otherwise;
  }

  private static int rank(Status status) {
    return switch (status) {
      case UNBOUNDED -> 0;
      case CONVERGED -> 1;
      case ITERATION_LIMIT, TIME_LIMIT, STALLED, CANCELLED -> 2;
      case INFEASIBLE -> 3;
      case NON_FINITE -> 4;
    };
  }

  /** Running out of time leaves a converged point converged, but a cancelled search says so. */
  private Status status(Optimum best, Run run) {
    boolean interrupted = tried < count && run.interruption().orElse(null) == Status.CANCELLED;
    return interrupted || cancelled ? Status.CANCELLED : best.status();
  }

  private String describe(Optimum best, int winner, Status status) {
    StringJoiner counts = new StringJoiner(", ", " (", ")");
    endings.forEach((ending, times) -> counts.add(times + " " + ending.id()));
    String cut = status == Status.CANCELLED ? " before being cancelled" : " within the time limit";
    return "tried "
        + (tried < count ? tried + " of " + count + " starts" + cut : count + " starts")
        + counts
        + switch (best.status()) {
          case CONVERGED -> "; the best converged result is from ";
          case UNBOUNDED -> "; the objective is unbounded, as found from ";
          default -> "; none converged, and this result is from ";
        }
        + (winner == 1 ? "the given start" : "start " + winner);
  }

  private Summary totals(Summary best, Status status, Duration elapsed) {
    return new Summary(
        status,
        best.objective(),
        best.measure(),
        best.optimality(),
        (int) Math.min(Integer.MAX_VALUE, iterations),
        evaluations,
        elapsed,
        best.solver(),
        best.backend());
  }

  /** Returns the multipliers of the constraints that are not bounds. */
  private double[] others(Optimum best) {
    double[] all = best.multipliers();
    return IntStream.range(0, all.length)
        .filter(i -> !constraints.get(i).isBound())
        .mapToDouble(i -> all[i])
        .toArray();
  }
}
