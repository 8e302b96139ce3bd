package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.Standardization;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.LossDual;
import dev.nadir.glm.family.QuadraticDual;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.MachinePrecision;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/**
 * The covariance updates of glmnet (Friedman, Hastie and Tibshirani, 2010), for a quadratic loss on
 * tall data: one Gram matrix of all columns replaces every later pass. Its gap carries a margin for
 * rounding, and where that is too wide the pass is made after all.
 */
final class CovarianceUpdates {
  private static final int MAX_COLUMNS = 1500;

  /** A fold whose column keeps less of its size than this would lose digits to a difference. */
  private static final double MIN_KEPT = 0.5;

  /** The relative error that a loss from the Gram matrix may have. */
  private static final double LOSS_ACCURACY = 1e-8;

  final boolean applies;

  private final LossOracle oracle;
  private final Problem problem;
  private final WorkingSet set;

  /** Everything is computed as a change from here. */
  private final Certificate start;

  private final double[] origin;

  /** How much a difference of Gram matrices may have magnified their rounding. */
  private double cancellation = 1;

  private boolean filled;

  CovarianceUpdates(LossOracle oracle, WorkingSet set, Certificate start, boolean wholePath) {
    this.oracle = oracle;
    this.set = set;
    problem = oracle.problem;
    this.start = start;
    origin = start.point.dense(problem.columns);
    applies =
        wholePath
            && suit(problem.features, problem.family)
            && start.complete
            && set.hessian != null
            && set.hessian.hasRoomFor(problem.columns);
  }

  static boolean suit(DataMatrix features, Family family) {
    int columns = features.columns();
    return family.shape() == Family.Shape.QUADRATIC
        && family.outputs() == 1
        && columns <= MAX_COLUMNS
        && features.storedEntries() >= 2L * columns * columns;
  }

  /** Fills the working set with all columns, unless that is done. */
  void fill() {
    if (applies && !filled) {
      filled = true;
      set.add(Arrays.stream(varying()).filter(j -> !set.contains(j)).toArray());
    }
  }

  private int[] varying() {
    return problem.regularizer.withBlocks(
        IntStream.range(0, problem.columns).filter(problem::varies).toArray());
  }

  /** Fills a fold's working set with the Gram matrix of all rows less that of the held-out ones. */
  void deriveFrom(CovarianceUpdates whole) {
    if (!applies || !whole.filled || Arrays.stream(set.columns).anyMatch(j -> !problem.varies(j))) {
      return;
    }

    int[] columns = varying();
    Standardization all = whole.problem.standardization, own = problem.standardization;
    for (int j : columns) {
      if (!whole.set.contains(j)
          || own.magnitude(j) < MIN_KEPT * all.magnitude(j)
          || own.spreads[j] < MIN_KEPT * all.spreads[j]) {
        return;
      }
    }
    double[] heldOut = whole.problem.response.weights.clone();
    double kept = 0;
    for (int i = 0; i < heldOut.length; i++) {
      kept += problem.response.weights[i] > 0 ? heldOut[i] : 0;
      heldOut[i] = problem.response.weights[i] > 0 ? 0 : heldOut[i];
    }
    SetHessian hessian = Objects.requireNonNull(set.hessian);
    set.retain(new int[0]);
    set.list(columns);
    set.values = Dense.pick(origin, columns);
    filled = true;
    try (Vector weights = oracle.memory.backend().borrow(heldOut)) {
      hessian.extend(
          columns,
          (left, right, out) -> oracle.matrix.gram(left, right, weights, all.centres, out));
    }
    double[][] rows = hessian.rows;
    int[] positions = new int[problem.columns];
    for (int k = 0; k < whole.set.size(); k++) {
      positions[whole.set.columns[k]] = k;
    }
    positions = Indices.pick(positions, columns);
    double[] shift = Dense.pick(Dense.plus(own.centres, -1, all.centres), columns);
    for (int a = 0; a < rows.length; a++) {
      double[] full =
          Dense.pick(Objects.requireNonNull(whole.set.hessian).rows[positions[a]], positions);
      rows[a] = Dense.scaled(1 / kept, Dense.plus(full, -1, Arrays.copyOf(rows[a], full.length)));
      Dense.add(rows[a], -shift[a], shift);
    }
    hessian.rowsChanged(columns);
    cancellation = 1 / (MIN_KEPT * MIN_KEPT * kept);
  }

  /** Returns whether the working set holds the Gram matrix of all columns. */
  boolean isFilled() {
    return filled;
  }

  /** Certifies the working set's values, which {@code point} lists. */
  Certificate estimate(Coefficients point) {
    double[] scores = scoresAt(set.values), correlations = new double[problem.columns];
    Dense.place(scores, set.columns, correlations);
    double loss = lossAt(set.values, scores);
    loss = Math.max(0, loss);
    LossDual dual = new QuadraticDual(2 * loss, point.dot(correlations));
    return new Certificate(problem, point, loss, 0, dual, correlations, false);
  }

  /**
   * Returns the loss at any point, or NaN if the Gram matrix is missing or would lose its digits.
   */
  double loss(Coefficients point) {
    if (!filled) {
      return Double.NaN;
    }
    double[] w = Dense.pick(point.dense(problem.columns), set.columns);
    double miss = point.intercept + point.dot(problem.standardization.centres);
    double loss = lossAt(w, scoresAt(w)) + miss * miss / 2;
    return rounding() * size(point) * size(point) <= LOSS_ACCURACY * loss ? loss : Double.NaN;
  }

  private double[] move(double[] values) {
    return Dense.plus(values, -1, Dense.pick(origin, set.columns));
  }

  private double[] scoresAt(double[] values) {
    double[] scores = Dense.pick(start.correlations, set.columns);
    Objects.requireNonNull(set.hessian).subtractTimes(move(values), scores);
    return scores;
  }

  /** With the best intercept. The trapezoidal rule is exact for the quadratic. */
  private double lossAt(double[] values, double[] scores) {
    double[] ends = Dense.plus(scores, 1, Dense.pick(start.correlations, set.columns));
    return start.loss - Dense.dot(move(values), ends) / 2;
  }

  private double rounding() {
    return cancellation * MachinePrecision.EPSILON * Math.sqrt(problem.response.rows());
  }

  /** Returns the size of the terms that a residual sums. */
  private double size(Coefficients point) {
    double[] moves = Dense.plus(point.dense(origin.length), -1, origin);
    return Math.sqrt(2 * start.loss)
        + problem.predictionSize(new Coefficients(Indices.upTo(moves.length), moves, 0));
  }

  /** Returns an allowance, in relative gap, for the rounding in the Gram matrix. */
  double margin(Coefficients point, double lambda) {
    double size = size(point);
    double sensitivity = 0, freeSensitivity = 0;
    for (int j : set.columns) {
      double threshold = lambda * (problem.net.l1[j] > 0 ? problem.net.l1[j] : problem.net.l2[j]);
      double magnitude = problem.standardization.magnitude(j);
      if (problem.net.isUnpenalised(j, lambda)) {
        freeSensitivity = Math.max(freeSensitivity, magnitude / problem.standardization.spreads[j]);
      } else {
        sensitivity = Math.max(sensitivity, magnitude / threshold);
      }
    }
    double left = Math.max(problem.unexplained, Double.MIN_NORMAL);
    return rounding()
        * size
        * ((size + sensitivity * problem.regularizer.value(point, lambda)) / left
            + freeSensitivity / problem.slopeAt(left));
  }
}
