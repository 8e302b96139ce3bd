package dev.nadir.leastsquares;

import dev.nadir.function.Bounds;
import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.StreamedResiduals;
import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The options of fits that search for a start when theirs is incomplete or leads nowhere.
 *
 * @param <S> the concrete solver
 */
public abstract class SearchingSolver<S extends SearchingSolver<S>> extends ResidualSolver<S> {
  /** The most starts of one search from which the whole problem is fitted. */
  private static final int FINALISTS = 3;

  /** Objectives within this fraction of each other count as equal. */
  private static final double TIE = 1e-6;

  long seed = 1;

  /**
   * What a search works on.
   *
   * @param residuals the residuals of all rows, or of a sample of them
   * @param guesses returns a copy of a point in which each NaN is replaced by a random value
   */
  public record Sample(VectorFunction residuals, BiFunction<double[], Random, double[]> guesses) {}

  /** Sets the defaults of {@link ResidualSolver}, and a seed of 1. */
  protected SearchingSolver() {}

  /** Seeds the search for a start. The same seed gives the same fit, unless time runs out. */
  public final S seed(long seed) {
    return with((SearchingSolver<S> copy) -> copy.seed = seed);
  }

  /** Returns a copy whose bounds also hold each parameter at its value here, unless that is NaN. */
  protected final S holding(double[] values) {
    Bounds box = box(values.length);
    double[] lower = box.lower(), upper = box.upper();
    for (int j = 0; j < values.length; j++) {
      if (!Double.isNaN(values[j])) {
        lower[j] = Math.max(lower[j], values[j]);
        upper[j] = Math.min(upper[j], values[j]);
      }
    }
    return bounds(Bounds.of(lower, upper));
  }

  /** Returns a least-squares fit with the errors that hold if each residual has variance 1. */
  protected final Estimate withKnownVariance(Estimate fit) {
    return lossMethod.isEmpty() ? fit.withKnownVariance() : fit;
  }

  private Bounds box(int dimension) {
    Bounds box = Objects.requireNonNullElseGet(bounds, () -> Bounds.none(dimension));
    Require.sameSize("start", dimension, box.dimension());
    return box;
  }

  /**
   * As {@link #fit}, but searches for the values that are NaN in the start. If the fit then leads
   * nowhere and no method was named, it searches for all values.
   */
  protected final Estimate fitOrSearch(
      Run run,
      VectorFunction function,
      Supplier<int[]> linear,
      double[] start,
      Function<Random, Sample> sampler) {
    Bounds box = box(start.length);
    double[] given = start.clone(), none = Dense.filled(start.length, Double.NaN);
    for (int j : Estimate.fixedBy(box)) {
      given[j] = box.lower(j);
      none[j] = box.lower(j);
    }
    if (box.isEmpty() || function.size() == 0) {
      return fit(
          run, function, linear, Arrays.stream(start).map(SearchingSolver::orZero).toArray());
    }
    Fits fits = new Fits(run, function, linear, box, sampler);
    boolean complete = Dense.isFinite(given);
    Estimate first = complete ? fits.from(given) : fits.search(given, null);
    if (!leadsNowhere(first) || !solver.equals("auto") || Arrays.equals(given, none)) {
      return complete ? first : fits.noted(first, "not every parameter had a start, so ", "");
    }
    boolean settled = first.converged() && fits.interruption == null;
    Estimate best = fits.search(none, first);
    if (best != first) {
      return fits.noted(best, "the given start led nowhere, so ", "");
    }
    if (settled && fits.interruption == Status.TIME_LIMIT) {
      return fits.noted(
          first, Status.CONVERGED, "", " before the time limit; the first fit is kept");
    }
    return fits.noted(first, "", "; no other start did better");
  }

  private static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  /** Parameters that cannot be identified may belong to a term that the start left unused. */
  private static boolean leadsNowhere(Estimate fit) {
    return fit.status() == Status.STALLED
        || fit.status() == Status.NON_FINITE
        || (fit.converged() && fit.unidentified().length > 0);
  }

  private static double dataNorm(VectorFunction function) {
    return function instanceof StreamedResiduals streamed ? streamed.dataNorm() : 0;
  }

  /** The fits and searches of one solve. */
  private final class Fits {
    private final Run run;
    private final VectorFunction function;
    private final Supplier<int[]> linear;
    private final Bounds box;
    private final Function<Random, Sample> sampler;
    private final Random random = new Random(seed);
    private @Nullable Summary latest;
    private @Nullable Status interruption;
    private int draws;

    Fits(
        Run run,
        VectorFunction function,
        Supplier<int[]> linear,
        Bounds box,
        Function<Random, Sample> sampler) {
      this.run = run;
      this.function = function;
      this.linear = linear;
      this.box = box;
      this.sampler = sampler;
    }

    Estimate from(double[] start) {
      Estimate fit = fit(run, function, linear, start);
      latest = fit.summary();
      return fit;
    }

    Estimate search(double[] given, @Nullable Estimate earlier) {
      Sample sample = sampler.apply(random);
      VectorFunction rows = sample.residuals();
      StartSearch search =
          new StartSearch(run, rows, dataNorm(rows), box, linear.get(), sample.guesses(), random);
      Estimate best = earlier;
      List<double[]> finalists = search.find(given, FINALISTS);
      interruption = run.interruption().orElse(null);
      for (int k = 0; k < finalists.size(); k++) {
        Estimate fit = from(finalists.get(k));
        best = best == null || isBetter(fit, best) ? fit : best;
        // The search ranks by squares, and another loss may prefer another of its minima.
        if (fit.converged() && (lossMethod.isEmpty() || k == finalists.size() - 1)) {
          break;
        }
        interruption = run.interruption().orElse(interruption);
        if (interruption != null) {
          break;
        }
      }
      draws += search.draws();
      return Objects.requireNonNull(best);
    }

    private boolean isBetter(Estimate fit, Estimate other) {
      if (!Double.isFinite(fit.objective()) || !Double.isFinite(other.objective())) {
        return Double.isFinite(fit.objective());
      }
      double noise = StartSearch.ROUNDING * dataNorm(function);
      boolean tie =
          Math.abs(fit.objective() - other.objective()) <= TIE * other.objective()
              || Math.sqrt(Math.max(fit.rss(), other.rss())) <= noise;
      return tie ? fit.converged() && !other.converged() : fit.objective() < other.objective();
    }

    /** Says what was done. A search that was cut short has not converged, whatever it found. */
    Estimate noted(Estimate fit, String before, String after) {
      return interruption == null
          ? noted(fit, fit.status(), before, after)
          : noted(fit, interruption, before, " before it was stopped");
    }

    Estimate noted(Estimate fit, Status status, String before, String after) {
      Summary own = fit.summary(), last = Objects.requireNonNull(latest);
      String note =
          before
              + "a search drew "
              + draws
              + (draws == 1 ? " start" : " starts")
              + " from the data's ranges (seed "
              + seed
              + ")"
              + after;
      return fit.with(
          new Summary(
              status,
              own.objective(),
              own.measure(),
              own.optimality(),
              own.iterations(),
              last.evaluations(),
              last.elapsed(),
              own.solver(),
              own.backend()),
          note);
    }
  }
}
