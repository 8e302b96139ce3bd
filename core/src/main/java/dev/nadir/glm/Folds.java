package dev.nadir.glm;

import dev.nadir.glm.ScoredFit.Mean;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Measures;
import dev.nadir.glm.family.Response;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Metric;
import dev.nadir.metrics.Quality;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Scores lambdas on held-out rows. A fold is a set of zero weights, so all share one matrix, and
 * they go through the lambdas together to share their passes over it.
 */
public final class Folds {
  /** More folds than this go in turns, and start anew for each further batch of lambdas. */
  private static final int MAX_TOGETHER = 10;

  /** The share of the progress that the first lambdas stand for. */
  static final double GRID_SHARE = 0.9;

  private final Run run;
  private final PathSolver whole;
  private final List<Fold> folds = new ArrayList<>();
  private final double[] shares;
  private final Metric metric;
  private Status status = Status.CONVERGED;

  public Folds(Run run, PlacedData data, PathSolver whole, Splits splits, Metric metric) {
    this.run = run;
    this.whole = whole;
    this.metric = metric;
    for (int fold = 0; fold < splits.count(); fold++) {
      folds.add(new Fold(run, data, whole, splits, fold));
    }
    double[] weights = folds.stream().mapToDouble(fold -> fold.share).toArray();
    shares = splits.timeOrdered ? Dense.scaled(1 / Arrays.stream(weights).sum(), weights) : weights;
  }

  /** Returns how the folds' fits have ended so far. */
  Status status() {
    return status;
  }

  /** Fits all rows and the folds at the first lambdas, and scores them. */
  List<ScoredFit> trace(double[] lambdas) {
    return score(lambdas, null);
  }

  /** Scores the lambdas of these fits, which lie below all that were scored before. */
  List<ScoredFit> score(List<Fitted> fits) {
    return score(fits.stream().mapToDouble(Fitted::lambda).toArray(), fits);
  }

  private List<ScoredFit> score(double[] lambdas, @Nullable List<Fitted> known) {
    List<Fitted> fits = known;
    int turns = (folds.size() + MAX_TOGETHER - 1) / MAX_TOGETHER;
    Fold.Scores[] scores = new Fold.Scores[folds.size()];
    Arrays.fill(scores, new Fold.Scores(lambdas.length));
    List<List<Fitted>> byFold = new ArrayList<>();
    for (int turn = 0; turn < turns && !Statuses.interrupted(status); turn++) {
      int first = folds.size() * turn / turns;
      List<Fold> some = folds.subList(first, folds.size() * (turn + 1) / turns);
      PathSolver[] solvers = new PathSolver[some.size() + (fits == null ? 1 : 0)];
      Arrays.fill(solvers, whole);
      whole.prepareForFolds();
      int threads = run.backend().threads();
      Parallel.forEach(some.size(), threads, k -> solvers[k] = some.get(k).solver(some.size()));
      double from = known == null ? GRID_SHARE * turn / turns : GRID_SHARE;
      double to = known == null ? GRID_SHARE * (turn + 1) / turns : GRID_SHARE;
      List<List<Fitted>> paths = PathSolver.trace(Arrays.asList(solvers), lambdas, from, to);
      fits = fits == null ? paths.get(some.size()) : fits;
      Parallel.forEach(
          some.size(),
          threads,
          k ->
              scores[first + k] =
                  some.get(k).scores(solvers[k], paths.get(k), lambdas.length, metric));
      byFold.addAll(paths.subList(0, some.size()));
      for (List<Fitted> path : paths) {
        status = Statuses.worse(status, Statuses.worst(path));
      }
      if (turns > 1) {
        some.forEach(Fold::release);
      }
    }
    return scored(Objects.requireNonNull(fits), scores, byFold);
  }

  private List<ScoredFit> scored(
      List<Fitted> fits, Fold.Scores[] scores, List<List<Fitted>> byFold) {
    double[][] losses =
        Dense.transpose(Arrays.stream(scores).map(Fold.Scores::losses).toArray(double[][]::new));
    double[][] criteria =
        Dense.transpose(Arrays.stream(scores).map(Fold.Scores::criteria).toArray(double[][]::new));
    List<ScoredFit> scored = new ArrayList<>();
    for (int k = 0; k < fits.size(); k++) {
      List<Fitted> own = new ArrayList<>();
      for (List<Fitted> path : byFold) {
        own.addAll(path.subList(Math.min(k, path.size()), Math.min(k + 1, path.size())));
      }
      ScoredFit fit =
          new ScoredFit(fits.get(k), Mean.of(losses[k], shares), Mean.of(criteria[k], shares), own);
      scored.add(fit);
      // Scoring, too, may have been cut short.
      status =
          Double.isNaN(fit.loss().value())
              ? Statuses.worse(status, run.interruption().orElse(status))
              : status;
    }
    return scored;
  }

  /**
   * Judges the predictions that each fold, at a lambda that all reached, makes for its held-out
   * rows. They are pooled, but not for a measure that compares rows: the folds' intercepts differ.
   */
  public Quality quality(ScoredFit fit) {
    Response rows = whole.problem.spec.response();
    Family family = whole.problem.family;
    Backend host = run.backend().host();
    List<Metric> comparing =
        family.metrics().stream()
            .filter(measure -> measure == Metric.AUC || family.couplesRows())
            .toList();
    double[] pooled = new double[rows.rows() * family.outputs()], weights = new double[rows.rows()];
    double[] sums = new double[comparing.size()], covered = new double[comparing.size()];
    Predictors.forEach(
        whole.nullModel.oracle,
        fit.byFold(),
        () -> false,
        (z, k) -> {
          double[] own = folds.get(k).heldOut();
          for (int i = 0; i < own.length; i++) {
            for (int e = i; e < z.length && own[i] > 0; e += own.length) {
              pooled[e] = z[e];
              weights[i] = rows.weights[i];
            }
          }
          for (int m = 0; m < sums.length; m++) {
            double value =
                new Measures(family, rows.withWeights(own), z, host).of(comparing.get(m));
            sums[m] += Double.isNaN(value) ? 0 : shares[k] * value;
            covered[m] += Double.isNaN(value) ? 0 : shares[k];
          }
        });
    Measures together = new Measures(family, rows.withWeights(weights), pooled, host);
    Map<Metric, Double> values = new LinkedHashMap<>();
    for (Metric measure : family.metrics()) {
      int m = comparing.indexOf(measure);
      values.put(measure, m < 0 ? together.of(measure) : sums[m] / covered[m]);
    }
    return new Quality(values);
  }

  /** Frees the folds' memory. */
  public void release() {
    folds.forEach(Fold::release);
  }
}
