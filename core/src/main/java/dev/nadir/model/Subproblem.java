package dev.nadir.model;

import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;

/**
 * The fit restricted to a working set. Squared loss is its own quadratic model. The others take
 * proximal Newton steps, and keep an old Hessian for as long as steps with it converge quickly.
 */
final class Subproblem {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 60;

  private final Run run;
  private final Problem problem;
  private final Residuals rows;
  private final WorkingSet set;
  private final QuadraticLasso model;
  private final boolean newton;
  private double intercept;
  private double objective;
  private double lastLambda = Double.NaN;
  private double earlierLambda = Double.NaN;
  private Coefficients earlier;

  Subproblem(Run run, Residuals rows, WorkingSet set, boolean newton, Coefficients start) {
    this.run = run;
    this.rows = rows;
    this.set = set;
    this.newton = newton;
    problem = rows.problem;
    model = new QuadraticLasso(run, problem, set);
    set.add(start.columns);
    System.arraycopy(start.values, 0, set.values, 0, start.values.length);
    intercept = start.intercept;
    earlier = start;
  }

  void retain(int[] positions) {
    model.retain(positions);
  }

  /** Improves on the certified point, which the working set holds. */
  Coefficients solve(double lambda, Certificate current, double tolerance) {
    if (!problem.quadratic) {
      objective = current.objective(lambda);
      predict(lambda, current.point);
      takeNewtonSteps(lambda, tolerance);
      return point();
    }
    double[] pulls = new double[set.size()];
    for (int k = 0; k < pulls.length; k++) {
      pulls[k] = current.correlations[set.columns[k]];
    }
    model.solve(lambda, pulls, tolerance);
    intercept = 0;
    for (int k = 0; k < pulls.length; k++) {
      intercept -= set.centres[set.columns[k]] * set.values[k];
    }
    return point();
  }

  /** Continues the path's last move, which is nearly straight in log lambda, if that helps. */
  private void predict(double lambda, Coefficients last) {
    if (lambda == lastLambda) {
      return;
    }
    double ahead = Math.log(lambda / lastLambda) / Math.log(lastLambda / earlierLambda);
    if (ahead > 0 && ahead < 2) {
      double[] past = earlier.dense(problem.columns);
      double[] before = set.values.clone();
      for (int k = 0; k < before.length; k++) {
        double guess = before[k] + ahead * (before[k] - past[set.columns[k]]);
        set.values[k] = guess * before[k] > 0 ? guess : 0;
      }
      intercept += ahead * (intercept - earlier.intercept);
      if (!accept(lambda)) {
        retreat(before, last.intercept);
      }
    }
    earlier = last;
    earlierLambda = lastLambda;
    lastLambda = lambda;
  }

  private void takeNewtonSteps(double lambda, double tolerance) {
    // The larger the set, the dearer a new Hessian, and the slower a contraction is put up with.
    double slow = Math.min(0.4, set.size() / 1500.0);
    double previous = Double.POSITIVE_INFINITY;
    boolean fresh = false;
    Anderson steps = new Anderson();
    for (int step = 0; step < MOST_STEPS && run.interruption().isEmpty(); step++) {
      double[] correlations = rows.products(set.columns, rows.weighted);
      double violation =
          Math.max(model.violation(lambda, centred(correlations)), interceptViolation(lambda));
      if (violation <= tolerance || (fresh && violation >= previous && violation < 1e-10)) {
        return;
      }
      fresh = newton && violation > slow * previous;
      if (fresh) {
        set.refresh();
        model.hessianChanged();
        steps = new Anderson();
      }
      previous = violation;
      double[] before = set.values.clone();
      model.solve(
          lambda, centred(correlations), Math.max(tolerance / 2, Math.min(violation, 1) / 20));
      if (!searchLine(lambda, before, steps) && (fresh || !newton)) {
        return;
      }
    }
  }

  private double[] centred(double[] correlations) {
    double[] pulls = new double[correlations.length];
    double imbalance = rows.imbalance();
    for (int k = 0; k < pulls.length; k++) {
      pulls[k] = correlations[k] - set.centres[set.columns[k]] * imbalance;
    }
    return pulls;
  }

  /** Balancing the classes moves every correlation by about this share of its threshold. */
  private double interceptViolation(double lambda) {
    double worst = 1;
    for (int j : set.columns) {
      if (lambda * problem.l1[j] > 0) {
        worst = Math.max(worst, problem.spreads[j] / (lambda * problem.l1[j]));
      }
    }
    return worst * Math.abs(rows.imbalance());
  }

  /** Halves the step from {@code before} until the objective does not rise. */
  private boolean searchLine(double lambda, double[] before, Anderson steps) {
    double interceptBefore = intercept;
    intercept += rows.imbalance() / set.totalCurvature;
    for (int k = 0; k < before.length; k++) {
      intercept -= set.centres[set.columns[k]] * (set.values[k] - before[k]);
    }
    if (extrapolate(lambda, before, steps)) {
      return true;
    }
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
      if (accept(lambda)) {
        return true;
      }
      intercept = (intercept + interceptBefore) / 2;
      for (int k = 0; k < before.length; k++) {
        set.values[k] = (set.values[k] + before[k]) / 2;
      }
    }
    retreat(before, interceptBefore);
    return false;
  }

  /** Steps with an old Hessian all err in the same way, which a blend of the last few cancels. */
  private boolean extrapolate(double lambda, double[] before, Anderson steps) {
    double[] reached = Arrays.copyOf(set.values, before.length + 1);
    reached[before.length] = intercept;
    steps.add(
        Dense.each(Dense.plus(set.values, -1, before), Dense.pick(problem.spreads, set.columns)),
        reached);
    double[] blend = steps.blend().orElse(null);
    if (blend == null) {
      return false;
    }
    Arrays.setAll(set.values, k -> blend[k] * reached[k] > 0 ? blend[k] : 0);
    intercept = blend[before.length];
    if (accept(lambda)) {
      return true;
    }
    System.arraycopy(reached, 0, set.values, 0, before.length);
    intercept = reached[before.length];
    return false;
  }

  /** Moves the rows to the working set's values, and tells whether the objective did not rise. */
  private boolean accept(double lambda) {
    Coefficients trial = point();
    double value = rows.moveTo(trial) + trial.penalty(problem, lambda);
    boolean accepted = value <= objective * (1 + 64 * rows.memory.backend().precision().roundoff());
    objective = accepted ? value : objective;
    return accepted;
  }

  private void retreat(double[] values, double oldIntercept) {
    intercept = oldIntercept;
    System.arraycopy(values, 0, set.values, 0, values.length);
    rows.moveTo(point());
  }

  private Coefficients point() {
    return new Coefficients(set.columns, set.values, intercept);
  }
}
