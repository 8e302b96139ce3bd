package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.Family;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.VectorPrograms;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.MachinePrecision;
import dev.nadir.linalg.UpdatableCholesky;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Ridge on a few dense columns, of which the first are unpenalised, by Newton's method on the host.
 * It keeps an old Hessian for as long as steps with it converge quickly.
 */
final class ReducedRidge {
  private static final int MAX_STEPS = 50, MAX_HALVINGS = 60;

  /** The Hessian is renewed when a step leaves more than this share of the Newton decrement. */
  private static final double SLOW = 0.25;

  /** Makes dependent columns solvable. */
  private static final double DAMPING = 1e-13;

  /** The coefficients of the columns. */
  double[] y = {};

  private final Run run;
  private final boolean quadratic;
  private final int free;
  private final Datafit datafit;
  private final Vector curvatures, weighted, move;
  private final List<Vector> columns = new ArrayList<>();

  /** The lower triangle, as far as it has been computed. */
  private final List<double[]> hessian = new ArrayList<>();

  private final UpdatableCholesky factor;
  private Vector predictions, trial;
  private double lambda = Double.NaN;
  private double loss;

  ReducedRidge(Run run, Problem problem, Backend host, int free) {
    this.run = run;
    this.free = free;
    quadratic = problem.family.shape() == Family.Shape.QUADRATIC;
    datafit = problem.family.datafit(problem.response, new Workspace(host));
    int rows = problem.response.rows();
    curvatures = host.vector(rows);
    weighted = host.vector(rows);
    move = host.vector(rows);
    predictions = host.vector(rows);
    trial = host.vector(rows);
    factor = new UpdatableCholesky(host);
  }

  void reset(List<Vector> given, double[] start) {
    columns.clear();
    columns.addAll(given);
    y = start;
    predictions.fill(0);
    predictions.setCombination(0, predictions, y, columns);
    loss = datafit.evaluate(predictions, 0);
    renew();
  }

  /** Appends a column, with a coefficient of 0. */
  void add(Vector column) {
    columns.add(column);
    y = Arrays.copyOf(y, columns.size());
  }

  double loss() {
    return loss;
  }

  private void renew() {
    datafit.curvatures(curvatures);
    hessian.clear();
    factor.clear();
  }

  /** Steps until the next would lower the objective by no more than {@code gain}. */
  void solve(double next, double gain) {
    if (next != lambda) {
      factor.clear();
    }
    lambda = next;
    double previous = Double.POSITIVE_INFINITY;
    boolean fresh = quadratic;
    for (int step = 0; step < MAX_STEPS && extendFactor(); step++) {
      double[] descent = datafit.residuals().dotEach(columns);
      for (int k = free; k < y.length; k++) {
        descent[k] -= lambda * y[k];
      }
      double[] direction = descent.clone();
      factor.solve(direction);
      double decrement = Dense.dot(direction, descent) / 2;
      if (!(decrement > 0)
          || (step > 0 && decrement <= gain)
          || (fresh && decrement >= previous && decrement <= rounding())) {
        return;
      }
      if (!fresh && decrement > SLOW * previous) {
        renew();
        fresh = true;
        continue;
      }
      double length = searchLine(direction);
      if ((length == 0 && fresh) || (length == 1 && (quadratic || decrement <= gain))) {
        return;
      }
      previous = length == 0 ? 0 : decrement;
      fresh = quadratic;
    }
  }

  /** Returns false if the run was interrupted. */
  private boolean extendFactor() {
    for (int k = hessian.size(); k < columns.size() && run.interruption().isEmpty(); k++) {
      VectorPrograms.PRODUCT.on(weighted, curvatures, columns.get(k)).run();
      hessian.add(weighted.dotEach(columns.subList(0, k + 1)));
    }
    factor.append(
        hessian.size() - factor.size(),
        (row, out, at) -> {
          System.arraycopy(hessian.get(row), 0, out, at, row + 1);
          out[at + row] += row < free ? 0 : lambda;
        },
        DAMPING);
    return run.interruption().isEmpty();
  }

  /** Halves the step until the objective does not rise, and returns its length: 0 if none did. */
  private double searchLine(double[] direction) {
    move.fill(0);
    move.setCombination(0, move, direction, columns);
    double length = 1;
    for (int halving = 0; halving < MAX_HALVINGS; halving++, length /= 2) {
      trial.setCombination(1, predictions, length, move);
      double value = datafit.evaluate(trial, 0), penaltyChange = 0;
      for (int k = free; k < y.length; k++) {
        penaltyChange += lambda * length * direction[k] * (y[k] + length * direction[k] / 2);
      }
      if (value + penaltyChange <= loss + rounding() || (quadratic && Double.isFinite(value))) {
        Vector last = predictions;
        predictions = trial;
        trial = last;
        loss = value;
        Dense.add(y, length, direction);
        return length;
      }
    }
    datafit.evaluate(predictions, 0);
    return 0;
  }

  private double rounding() {
    return NewtonLineSearch.SUM_ULPS * MachinePrecision.EPSILON * loss;
  }
}
