package dev.nadir.model;

import dev.nadir.function.Smooth;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.Indices;
import dev.nadir.kernel.internal.VectorPrograms;
import java.util.Arrays;

/**
 * The loss as a function of the coefficients of centred columns of unit spread, then the intercept.
 * Gradient methods need that scaling; it is applied to vectors, never to the data, without a wait.
 */
final class StandardizedLoss implements Smooth.OnBackend {
  private static final Fused UNSCALE =
      Fused.define(
          f -> {
            Term raw = f.vector(), scaled = f.vector().times(f.vector());
            f.store(raw, scaled);
            f.sum(scaled.times(f.vector()));
          });
  private static final Fused SHIFT_INTERCEPT =
      Fused.define(
          f -> {
            Term raw = f.vector();
            f.store(raw, raw.minus(f.vector().times(f.scalar())));
          });
  private static final Fused SCALE_GRADIENT =
      Fused.define(
          f -> {
            Term gradient = f.vector();
            f.store(gradient, gradient.minus(f.vector().times(f.scalar())).times(f.vector()));
          });

  /** A coefficient in the user's units is its variable times this; 0 holds it at zero. */
  final double[] units;

  private final Residuals rows;
  private final Problem problem;
  private final Observations observations;
  private final Vector raw, unitVector, centres, isIntercept;
  private final Scalar shift;

  StandardizedLoss(Residuals rows) {
    this.rows = rows;
    problem = rows.problem;
    int n = problem.columns;
    observations = new Observations(problem.model.loss, rows.targets, rows.weights);
    units = new double[n + 1];
    for (int j = 0; j < n; j++) {
      units[j] = problem.spreads[j] > 0 ? 1 / problem.spreads[j] : 0;
    }
    units[n] = problem.model.intercept ? 1 : 0;
    double[] last = new double[n + 1];
    last[n] = 1;
    raw = rows.memory.vector(n + 1);
    unitVector = rows.memory.vector(units);
    centres = rows.memory.vector(Arrays.copyOf(problem.centres, n + 1));
    isIntercept = rows.memory.vector(last);
    shift = rows.memory.scalar();
  }

  @Override
  public void evaluate(Vector x, Vector gradient, Scalar value) {
    unscale(x);
    rows.matrix.loss(observations, raw, gradient, value);
    VectorPrograms.DOT.on(gradient, isIntercept, shift).run();
    SCALE_GRADIENT.on(gradient, centres, shift, unitVector).run();
  }

  @Override
  public void value(Vector x, Scalar value) {
    unscale(x);
    rows.matrix.loss(observations, raw, null, value);
  }

  private void unscale(Vector x) {
    UNSCALE.on(raw, x, unitVector, centres, shift).run();
    SHIFT_INTERCEPT.on(raw, isIntercept, shift).run();
  }

  double[] toVariables(Coefficients point) {
    double[] x = point.dense(units.length);
    x[problem.columns] = point.intercept;
    for (int j : point.columns) {
      x[problem.columns] += problem.centres[j] * x[j];
      x[j] *= problem.spreads[j];
    }
    return x;
  }

  Coefficients toCoefficients(double[] x) {
    double[] w = new double[problem.columns];
    double intercept = x[w.length];
    for (int j = 0; j < w.length; j++) {
      w[j] = x[j] * units[j];
      intercept -= problem.centres[j] * w[j];
    }
    return new Coefficients(Indices.upTo(w.length), w, intercept);
  }
}
