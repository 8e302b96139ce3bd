package dev.nadir.glm.family;

import dev.nadir.internal.Indices;

/**
 * A square root of the Fisher information: JᵀJ, where each row of J is a root times the distance of
 * the row's features from a running mean. The intercept is thus eliminated.
 *
 * @param order in which the rows are taken
 * @param roots by row
 * @param shares by row, how far it then moves the mean towards itself
 * @param pearson the weighted sum of squares that the dispersion is estimated from; NaN if that is
 *     1
 * @param total the information on an intercept alone
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record Information(
    int[] order, double[] roots, double[] shares, double pearson, double total) {
  /** Returns that of independent rows with these working weights, by Welford's update. */
  static Information ofRows(double[] weights, boolean hasIntercept, double pearson) {
    double[] roots = new double[weights.length], shares = new double[weights.length];
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        roots[i] = Math.sqrt(hasIntercept ? weights[i] * sum / (sum + weights[i]) : weights[i]);
        sum += weights[i];
        shares[i] = hasIntercept ? weights[i] / sum : 0;
      }
    }
    return new Information(Indices.upTo(weights.length), roots, shares, pearson, sum);
  }
}
