package dev.nadir.glm;

import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Measures;
import dev.nadir.glm.family.Response;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Metric;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One fold's path on its training rows, and its scores on those that it holds out. */
final class Fold {
  /** The held-out rows' share of all the weight. */
  final double share;

  private final Run run;
  private final PlacedData data;
  private final PathSolver whole;
  private final Workspace memory;
  private final Splits splits;
  private final int index;
  private @Nullable PathSolver solver;

  /** The last solution, from which a new solver starts. */
  private @Nullable Coefficients reached;

  /** By lambda: the held-out loss, and the metric with the sign that makes less better. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Scores(double[] losses, double[] criteria) {
    /** NaN stands for a lambda that was not scored. */
    Scores(int lambdas) {
      this(Dense.filled(lambdas, Double.NaN), Dense.filled(lambdas, Double.NaN));
    }
  }

  Fold(Run run, PlacedData data, PathSolver whole, Splits splits, int index) {
    this.run = run;
    this.data = data;
    this.whole = whole;
    this.splits = splits;
    this.index = index;
    share = Arrays.stream(heldOut()).sum();
    memory = run.workspace().child();
  }

  double[] heldOut() {
    return splits.heldOut(index, whole.problem.response.weights);
  }

  private double[] training() {
    return splits.training(index, whole.problem.response.weights);
  }

  /** Returns the solver, which is made if need be; {@code together} folds hold one at a time. */
  PathSolver solver(int together) {
    if (solver == null) {
      solver = new PathSolver(run, memory, data, trained(together), true, reached);
      solver.reuse(whole);
    }
    return solver;
  }

  private Problem trained(int together) {
    try {
      return whole.problem.onFold(training(), run.backend(), together);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "in the training rows of fold "
              + (index + 1)
              + ", "
              + e.getMessage()
              + "; choose other folds, or give a lambda",
          e);
    }
  }

  void release() {
    solver = null;
    memory.close();
  }

  /** Scores the solver's fits, but for any that it did not finish. */
  Scores scores(PathSolver own, List<Fitted> all, int lambdas, Metric metric) {
    Scores scores = new Scores(lambdas);
    reached = all.isEmpty() ? reached : all.get(all.size() - 1).point();
    List<Fitted> fits = all.stream().filter(fit -> !Statuses.interrupted(fit.status())).toList();
    boolean known = run.interruption().isEmpty() && !splits.timeOrdered && metric == Metric.LOSS;
    for (int k = 0; k < fits.size() && known; k++) {
      double total = whole.knownLoss(fits.get(k));
      scores.losses[k] = Math.max(0, total - (1 - share) * own.trainingLoss(fits.get(k))) / share;
      known = !Double.isNaN(total);
    }
    if (!known) {
      Arrays.fill(scores.losses, Double.NaN);
      predict(fits, metric, scores);
    }
    return metric == Metric.LOSS ? new Scores(scores.losses, scores.losses) : scores;
  }

  /** Where rows are coupled, the held-out ones score what they add to the training rows' loss. */
  private void predict(List<Fitted> fits, Metric metric, Scores scores) {
    Backend host = run.backend().host();
    Family family = whole.problem.family;
    Response rows = whole.problem.spec.response().withIntercept(false),
        test = rows.withWeights(heldOut());
    Workspace scratch = new Workspace(host);
    Datafit before =
        family.couplesRows() ? family.datafit(rows.withWeights(training()), scratch) : null;
    Datafit after =
        family.datafit(
            before == null ? test : rows.withWeights(Dense.plus(training(), 1, test.weights)),
            scratch);
    Predictors.forEach(
        whole.nullModel.oracle,
        fits,
        () -> run.interruption().isPresent(),
        (z, k) -> {
          Vector predictors = host.borrow(z);
          double loss =
              after.evaluate(predictors, 0) - (before == null ? 0 : before.evaluate(predictors, 0));
          // An overflow is a bad score, where NaN would be none.
          scores.losses[k] =
              Double.isNaN(loss) ? Double.POSITIVE_INFINITY : Math.max(0, loss) / share;
          if (metric != Metric.LOSS) {
            scores.criteria[k] =
                criterion(metric, new Measures(family, test, z, host).of(metric), loss);
          }
        });
  }

  private double criterion(Metric metric, double value, double loss) {
    if (Double.isNaN(value) && Double.isFinite(loss)) {
      throw new IllegalArgumentException(
          "the rows that fold "
              + (index + 1)
              + " holds out are too few or too alike to have "
              + metric.label()
              + "; give fewer folds or another metric");
    }
    return Double.isNaN(value)
        ? Double.POSITIVE_INFINITY
        : metric.higherIsBetter() ? -value : value;
  }
}
