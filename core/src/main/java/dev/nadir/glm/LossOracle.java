package dev.nadir.glm;

import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.MultiFamily;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import org.jspecify.annotations.Nullable;

/** A problem's loss as a function of the coefficients: its matrix and datafit, on one backend. */
public final class LossOracle {
  public final Problem problem;
  public final Workspace memory;
  public final Matrix matrix;

  /** The matrix on a device that has only single precision, for the same vectors. */
  public final @Nullable Matrix rounded;

  /** Describes the point of the last {@link #moveTo}. */
  public final Datafit datafit;

  private final Vector products;

  /** The point of the products, and the one that the datafit describes. */
  private @Nullable Coefficients multiplied, position;

  private double loss;

  public LossOracle(Problem problem, Workspace memory, Matrix matrix) {
    this(problem, memory, matrix, problem.family.datafit(problem.response, memory), null);
  }

  LossOracle(
      Problem problem, Workspace memory, Matrix matrix, Datafit datafit, @Nullable Matrix rounded) {
    this.rounded = rounded;
    this.problem = problem;
    this.memory = memory;
    this.matrix = matrix;
    this.datafit = datafit;
    products = memory.vector(matrix.rows());
  }

  /** Returns an oracle to replace this one, for a problem with the same response. */
  LossOracle of(Problem other) {
    return new LossOracle(other, memory, matrix, datafit, rounded);
  }

  /** Moves to these coefficients and returns their mean loss. */
  public double moveTo(Coefficients point) {
    loss = datafit.evaluate(hasProductsOf(point) ? products : multiply(point), point.intercept);
    position = point;
    return loss;
  }

  /** As {@link #moveTo}, but spares the pass if the last move was to the same coefficients. */
  public double stayAtOrMoveTo(Coefficients point) {
    return position != null && position.sameAs(point) ? loss : moveTo(point);
  }

  /** Returns the intercepts in the user's terms. With several outputs it moves to the point. */
  double[] interceptsAt(Coefficients point) {
    if (datafit instanceof MultiFamily.Profiled profiled) {
      stayAtOrMoveTo(point);
      return profiled.intercepts();
    }
    return new double[] {point.intercept + problem.response.shift};
  }

  /** Returns A·w, without the intercept. The datafit is then out of date until the next move. */
  public Vector multiply(Coefficients point) {
    try (Matrix support = matrix.select(point.columns);
        Vector values = memory.backend().borrow(point.values)) {
      support.multiply(values, productsFor(point));
    }
    return products;
  }

  boolean hasProductsOf(Coefficients point) {
    return multiplied != null && multiplied.sameAs(point);
  }

  /** Returns the vector in which the caller must put A·w. */
  Vector productsFor(Coefficients point) {
    multiplied = point;
    position = null;
    return products;
  }

  /** Moves to these coefficients and returns each prediction, without offsets, less its target. */
  public double[] residualsAt(Coefficients point) {
    stayAtOrMoveTo(point);
    double[] residuals = products.toArray(), targets = problem.response.targets;
    for (int i = 0; i < residuals.length; i++) {
      residuals[i] += point.intercept - targets[i];
    }
    return residuals;
  }

  /** Returns the products of the chosen columns with a vector. */
  public double[] correlations(int[] columns, Vector r) {
    try (Matrix chosen = matrix.select(columns)) {
      return correlations(chosen, r);
    }
  }

  /** Returns the products of all columns with a vector. */
  public double[] correlations(Vector r) {
    return correlations(matrix, r);
  }

  private double[] correlations(Matrix columns, Vector r) {
    try (Vector out = memory.backend().vector(columns.columns())) {
      columns.multiplyTransposed(r, out);
      return out.toArray();
    }
  }
}
