package dev.nadir.glm.family;

import dev.nadir.linalg.Dense;
import org.jspecify.annotations.Nullable;

/** What the rows are to predict. Immutable: nobody writes to its arrays. */
public final class Response {
  /** Less {@link #shift}. */
  public final double[] targets;

  /** In a problem they sum to 1; in its specification they are the user's. */
  public final double[] weights;

  /** Added to the linear predictor; null for zeros. */
  public final double @Nullable [] offsets;

  public final boolean hasIntercept;

  /** What the user's intercept exceeds the fitted one by, so that a large mean costs no digits. */
  public final double shift;

  public Response(
      double[] targets, double[] weights, double @Nullable [] offsets, boolean hasIntercept) {
    this(targets, weights, offsets, hasIntercept, 0);
  }

  private Response(
      double[] targets,
      double[] weights,
      double @Nullable [] offsets,
      boolean hasIntercept,
      double shift) {
    this.targets = targets;
    this.weights = weights;
    this.offsets = offsets;
    this.hasIntercept = hasIntercept;
    this.shift = shift;
  }

  public int rows() {
    return targets.length;
  }

  public double offset(int row) {
    return offsets == null ? 0 : offsets[row];
  }

  public Response withWeights(double[] others) {
    return new Response(targets, others, offsets, hasIntercept, shift);
  }

  public Response withIntercept(boolean fitted) {
    return new Response(targets, weights, offsets, fitted, shift);
  }

  /** Returns the weights once for each of so many outputs. */
  public double[] weightsFor(int outputs) {
    double[] all = new double[outputs * rows()];
    for (int a = 0; a < outputs; a++) {
      System.arraycopy(weights, 0, all, a * rows(), rows());
    }
    return all;
  }

  public Response plusOffsets(double[] more) {
    double[] sums = offsets == null ? more : Dense.plus(offsets, 1, more);
    return new Response(targets, weights, sums, hasIntercept, shift);
  }

  /** Moves the offsets and a constant into the targets, as a loss of z − y allows. */
  Response translated(double constant) {
    double[] moved = new double[targets.length];
    for (int i = 0; i < moved.length; i++) {
      moved[i] = targets[i] - offset(i) - constant;
    }
    return new Response(moved, weights, null, hasIntercept, shift + constant);
  }

  /** Measured from a row that counts, so that a constant target gives exactly itself. */
  public double meanTarget() {
    int first = 0;
    while (weights[first] == 0) {
      first++;
    }
    double deviation = 0;
    for (int i = first; i < weights.length; i++) {
      deviation += weights[i] * (targets[i] - targets[first]);
    }
    return targets[first] + deviation;
  }

  double[] offsetRange() {
    return offsets == null ? new double[2] : range(offsets);
  }

  /** Returns the least and the greatest of these values over the rows that have weight. */
  double[] range(double[] values) {
    double least = Double.POSITIVE_INFINITY, greatest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < values.length; i++) {
      if (weights[i] > 0) {
        least = Math.min(least, values[i]);
        greatest = Math.max(greatest, values[i]);
      }
    }
    return new double[] {least, greatest};
  }
}
