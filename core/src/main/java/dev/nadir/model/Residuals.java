package dev.nadir.model;

import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;

/** The rows' side of a fit: predictions, residuals and what is summed over them, on a backend. */
final class Residuals {
  private static final Term ZERO = Term.of(0);
  private static final Term ONE = Term.of(1);
  private static final Fused SQUARED =
      Fused.define(
          f -> {
            Term weighted = f.vector(), z = f.vector(), y = f.vector(), weight = f.vector();
            Term residual = y.minus(z.plus(f.parameter()));
            emit(
                f,
                weighted,
                weight.times(residual),
                weight.times(residual.squared()).times(Term.of(0.5)));
          });
  private static final Fused LOGISTIC =
      Fused.define(
          f -> {
            Term weighted = f.vector(), z = f.vector(), y = f.vector(), weight = f.vector();
            Term sign = y.plus(y).minus(ONE), margin = sign.times(z.plus(f.parameter()));
            Term odds = margin.abs().negate().exp();
            Term miss = margin.ifLess(ZERO, ONE, odds).over(ONE.plus(odds));
            Term loss = odds.log1p().minus(margin.min(ZERO));
            emit(f, weighted, weight.times(sign).times(miss), weight.times(loss));
          });
  private static final Fused CURVATURE =
      Fused.define(
          f -> {
            Term out = f.vector(), odds = f.vector().plus(f.parameter()).abs().negate().exp();
            // The floor keeps the Newton model bounded where every row is predicted with certainty.
            f.store(out, f.vector().times(odds.over(ONE.plus(odds).squared()).max(Term.of(1e-16))));
          });
  private static final Fused BALANCE =
      Fused.define(
          f -> {
            Term out = f.vector(), r = f.vector(), down = f.parameter(), up = f.parameter();
            f.store(out, r.times(r.ifLess(ZERO, down, up)));
          });
  private static final Fused ENTROPY =
      Fused.define(
          f -> {
            Term dual = f.vector(), weight = f.vector();
            Term q =
                ZERO.ifLess(weight, dual.abs().over(weight).times(f.parameter()).min(ONE), ZERO);
            f.sum(weight.times(timesLog(q).plus(timesLog(ONE.minus(q)))).negate());
          });

  final Problem problem;
  final Workspace memory;
  final Matrix matrix;
  final Vector targets, weights;

  /** A·w, without the intercept. */
  final Vector products;

  /** Weight times (target − prediction). */
  final Vector weighted;

  private final Vector dual;
  private final Scalar loss, above, below;
  private double intercept;

  Residuals(Problem problem, Workspace memory, Matrix matrix) {
    this.problem = problem;
    this.memory = memory;
    this.matrix = matrix;
    targets = memory.vector(problem.targets);
    weights = memory.vector(problem.weights);
    products = memory.vector(matrix.rows());
    weighted = memory.vector(matrix.rows());
    dual = memory.vector(matrix.rows());
    loss = memory.scalar();
    above = memory.scalar();
    below = memory.scalar();
  }

  private static void emit(Fused.Builder f, Term out, Term weightedResidual, Term weightedLoss) {
    f.store(out, weightedResidual);
    f.sum(weightedLoss);
    f.sum(weightedResidual.max(ZERO));
    f.sum(weightedResidual.negate().max(ZERO));
  }

  private static Term timesLog(Term q) {
    return ZERO.ifLess(q, q.times(q.log()), ZERO);
  }

  /** Moves to these coefficients and returns their mean loss. */
  double moveTo(Coefficients point) {
    try (Matrix support = matrix.select(point.columns);
        Vector values = memory.backend().vector(point.values.length)) {
      values.write(point.values);
      support.multiply(values, products);
    }
    intercept = point.intercept;
    (problem.logistic ? LOGISTIC : SQUARED)
        .on(weighted, products, targets, weights, loss, above, below)
        .run(intercept);
    return loss.get();
  }

  /** Returns the weighted mean residual, or 0 where no intercept is fitted to remove it. */
  double imbalance() {
    return problem.model.intercept ? above.get() - below.get() : 0;
  }

  /** Returns the products of the chosen columns with a vector. */
  double[] products(int[] columns, Vector r) {
    try (Matrix chosen = matrix.select(columns)) {
      return products(chosen, r);
    }
  }

  double[] products(Matrix columns, Vector r) {
    try (Vector out = memory.backend().vector(columns.columns())) {
      columns.multiplyTransposed(r, out);
      return out.toArray();
    }
  }

  /** Sets {@code out} to each row's weight times the second derivative of its loss. */
  void curvatures(Vector out) {
    if (problem.logistic) {
      CURVATURE.on(out, products, weights).run(intercept);
    } else {
      out.copyFrom(weights);
    }
  }

  /** Returns the weighted residual made to sum to zero, as a dual point must with an intercept. */
  Vector dualPoint() {
    if (imbalance() == 0) {
      dual.copyFrom(weighted);
    } else if (problem.logistic) {
      // Shrinking the heavier class keeps every probability between 0 and 1.
      double ratio = above.get() / below.get();
      BALANCE.on(dual, weighted).run(Math.min(1, ratio), Math.min(1, 1 / ratio));
    } else {
      dual.setCombination(1, weighted, -imbalance(), weights);
    }
    return dual;
  }

  /** Returns the logistic loss's share of the dual objective at scale times the last dual point. */
  double entropy(double scale) {
    return ENTROPY.reduce(new double[] {scale}, dual, weights);
  }
}
