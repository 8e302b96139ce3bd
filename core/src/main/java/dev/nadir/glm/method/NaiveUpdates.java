package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.penalty.ElasticNet;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.kernel.internal.ColumnAccess;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;

/**
 * The naive updates of glmnet (Friedman, Hastie and Tibshirani, 2010): coordinate or block descent
 * that keeps the model's residuals and reads the columns themselves. It is for working sets whose
 * Gram matrix would be far larger than they are. Where sweeps are slow, Newton steps by conjugate
 * gradients join them.
 */
final class NaiveUpdates implements QuadraticSolver {
  private static final int MAX_SWEEPS = 2000;

  /** A sweep is slow if it leaves more than this share of the violation. */
  private static final double SLOW = 0.6;

  /**
   * Conjugate gradients leave at least this share of the gradient, and take at most so many steps.
   */
  private static final double FORCING = 0.01;

  private static final int MAX_CG_STEPS = 60;

  /** How often a Newton step is solved again without the members it stopped, and then quartered. */
  private static final int MAX_PROJECTIONS = 3, MAX_SHORTENINGS = 8;

  /** A larger group's own Hessian is not formed. */
  private static final int MAX_BLOCK = 200;

  private final Run run;
  private final LossOracle oracle;
  private final Problem problem;
  private final ElasticNet net;
  private final WorkingSet set;
  private final SetPenalty penalty;
  private final double[] scratch;
  private ColumnAccess data;

  /** The rows' curvatures, and by column the Hessian's diagonal: 0 until it is needed. */
  private double[] h;

  private final double[] diagonal;

  /** The model's weighted residuals, before the intercept takes up their sum. */
  private double[] residuals = {};

  private double residualSum;
  private double lambda;

  NaiveUpdates(Run run, LossOracle oracle, WorkingSet set) {
    this.run = run;
    this.oracle = oracle;
    this.set = set;
    problem = oracle.problem;
    net = problem.net;
    penalty = SetPenalty.of(problem, set);
    data = ColumnAccess.of(problem.features, ArrayKernels.of(run.backend()));
    h = set.curvatures.toArray();
    scratch = new double[h.length];
    diagonal = new double[problem.columns];
  }

  @Override
  public void hessianChanged() {
    h = set.curvatures.toArray();
    Arrays.fill(diagonal, 0);
    penalty.forget();
  }

  @Override
  public void retain(int[] positions) {
    set.retain(positions);
    penalty.forget();
  }

  @Override
  public double violation(double lambda, double[] scores) {
    return penalty.violation(lambda, scores);
  }

  /** Takes its scores from the oracle's residuals, and leaves the given ones as they are. */
  @Override
  public void solve(double lambda, double[] scores, double tolerance) {
    this.lambda = lambda;
    data = ColumnAccess.of(problem.features, ArrayKernels.of(run.backend()));
    residuals = oracle.datafit.residuals().toArray();
    residualSum = oracle.datafit.imbalance();
    Stagnation stagnation = new Stagnation();
    double last = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MAX_SWEEPS && run.interruption().isEmpty(); sweep++) {
      double violation =
          penalty instanceof PlacedGroups groups
              ? sweep(groups, SETTLED * tolerance)
              : sweep((PlacedCoordinates) penalty, SETTLED * tolerance);
      if (violation <= tolerance || stagnation.hasSetIn(violation)) {
        return;
      }
      // One more sweep may do; and the sweep after a Newton step shows what that left, not a rate.
      boolean slow = violation > SLOW * last && violation * SLOW > tolerance;
      if (slow) {
        newtonStep(Math.max(FORCING, SETTLED * tolerance / violation));
      }
      last = slow ? Double.POSITIVE_INFINITY : violation;
    }
  }

  private double score(int column) {
    return data.dot(column, set.centres[column], residuals, residualSum);
  }

  /** Adds a weighted multiple of a column to r, and returns what that adds to its sum. */
  private double add(int column, double factor, double[] r) {
    return data.addWeighted(column, set.centres[column], factor, h, r) * set.totalCurvature;
  }

  private void move(int position, double next) {
    int j = set.columns[position];
    double change = next - set.values[position];
    if (change != 0) {
      set.values[position] = next;
      residualSum += add(j, -change, residuals);
    }
  }

  /** Returns the largest violation that it met. */
  private double sweep(PlacedCoordinates coordinates, double settled) {
    double worst = 0;
    for (int k = 0; k < set.size(); k++) {
      worst = Math.max(worst, update(coordinates, k, settled));
    }
    return worst;
  }

  private double update(PlacedCoordinates coordinates, int k, double settled) {
    int j = set.columns[k];
    double score = score(j), violation = coordinates.violation(k, score, lambda);
    if (violation > settled) {
      move(k, net.coordinateMinimum(j, score + diagonal(j) * set.values[k], diagonal(j), lambda));
    }
    return violation;
  }

  private double sweep(PlacedGroups placed, double settled) {
    double worst = 0;
    for (PlacedGroup group : placed.all()) {
      worst = Math.max(worst, update(group, settled));
    }
    return worst;
  }

  private double update(PlacedGroup group, double settled) {
    for (int k = 0; k < group.positions.length; k++) {
      group.scores[k] = score(group.group.columns[k]);
    }
    double violation = group.violation(set.values, lambda);
    if (violation > settled) {
      if (group.minimizer == null) {
        int[] columns = group.group.columns;
        group.minimizer =
            columns.length <= MAX_BLOCK
                ? group.group.minimizer(hessian(columns))
                : group.group.minimizer(diagonalBound(columns));
      }
      group.minimizer.minimize(group.w, group.scores, lambda);
      for (int k = 0; k < group.positions.length; k++) {
        move(group.positions[k], group.w[k]);
      }
    }
    return violation;
  }

  private double diagonal(int column) {
    if (diagonal[column] == 0) {
      diagonal[column] = data.weightedSquares(column, set.centres[column], h, set.totalCurvature);
    }
    return diagonal[column];
  }

  /**
   * By Cauchy-Schwarz, the diagonal times the entries in a row bounds the Hessian. For the levels
   * of a text column that is nearly exact.
   */
  private double[] diagonalBound(int[] columns) {
    int overlap = ColumnAccess.overlap(problem.features, columns);
    double[] bound = new double[columns.length];
    for (int k = 0; k < bound.length; k++) {
      bound[k] =
          overlap
              * (overlap < bound.length
                  ? data.weightedSquares(columns[k], 0, h, set.totalCurvature)
                  : diagonal(columns[k]));
    }
    return bound;
  }

  private double[][] hessian(int[] columns) {
    double[][] block = new double[columns.length][columns.length];
    for (int a = 0; a < columns.length; a++) {
      double sum = add(columns[a], 1, scratch);
      for (int b = 0; b < a; b++) {
        block[a][b] = data.dot(columns[b], set.centres[columns[b]], scratch, sum);
        block[b][a] = block[a][b];
      }
      block[a][a] = diagonal(columns[a]);
      data.clear(columns[a], scratch);
    }
    return block;
  }

  /**
   * Among correlated columns, stopping some at their kinks spoils the step of the others, so those
   * are solved for again. Only if that fails is the step shortened.
   */
  private void newtonStep(double forcing) {
    double[] diagonals = new double[set.size()];
    for (int k = 0; k < diagonals.length; k++) {
      diagonals[k] = set.values[k] == 0 ? 0 : diagonal(set.columns[k]);
    }
    double[] point = set.values, image = residuals, first = null;
    for (int round = 0; round < MAX_PROJECTIONS && run.interruption().isEmpty(); round++) {
      double[] direction;
      try (SupportNewtonCg newton = new SupportNewtonCg(run, oracle, set, penalty, point, lambda)) {
        direction = newton.direction(image, diagonals, forcing, MAX_CG_STEPS);
      }
      first = first == null ? direction : first;
      point = penalty.withinPieces(point, Dense.plus(point, 1, direction), lambda);
      image = residualsAt(point);
      if (moveIfLower(point, image)) {
        return;
      }
    }
    for (int shortening = 1; first != null && shortening <= MAX_SHORTENINGS; shortening++) {
      point =
          penalty.withinPieces(
              set.values, Dense.plus(set.values, Math.scalb(1.0, -2 * shortening), first), lambda);
      if (moveIfLower(point, residualsAt(point))) {
        return;
      }
    }
  }

  private double[] residualsAt(double[] point) {
    double[] image = residuals.clone();
    for (int k = 0; k < point.length; k++) {
      if (point[k] != set.values[k]) {
        add(set.columns[k], set.values[k] - point[k], image);
      }
    }
    return image;
  }

  private double sum(double[] image) {
    return problem.response.hasIntercept
        ? ArrayKernels.of(run.backend()).sum(image, 0, image.length)
        : 0;
  }

  private boolean moveIfLower(double[] point, double[] image) {
    double sum = sum(image);
    double change =
        lossChange(image)
            - (sum - residualSum) * (sum + residualSum) / (2 * set.totalCurvature)
            + penalty.change(set.values, point, lambda);
    if (change < 0) {
      System.arraycopy(point, 0, set.values, 0, point.length);
      residuals = image;
      residualSum = sum;
    }
    return change < 0;
  }

  private double lossChange(double[] image) {
    double change = 0;
    for (int i = 0; i < h.length; i++) {
      change += h[i] > 0 ? (image[i] - residuals[i]) * (image[i] + residuals[i]) / (2 * h[i]) : 0;
    }
    return change;
  }
}
