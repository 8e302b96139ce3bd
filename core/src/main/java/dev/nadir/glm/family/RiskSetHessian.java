package dev.nadir.glm.family;

/**
 * The Hessian of the partial likelihood: over the risk sets, their events times their covariance. A
 * product takes two sweeps. The arrays are those of {@link CoxDatafit}, by row in order of time.
 */
final class RiskSetHessian implements Coupling {
  private final int[] order;
  private final double[] risks, expected;

  /**
   * At the first row of a group: its events over its sum squared, and its top relative to the last.
   */
  private final double[] squares, carries;

  private final double trace;

  RiskSetHessian(
      int[] order,
      double[] risks,
      double[] expected,
      double[] squares,
      double[] carries,
      double trace) {
    this.order = order;
    this.risks = risks;
    this.expected = expected;
    this.squares = squares;
    this.carries = carries;
    this.trace = trace;
  }

  @Override
  public void weigh(double[] change) {
    double[] means = new double[order.length];
    double sum = 0;
    for (int k = order.length - 1; k >= 0; k--) {
      sum += risks[k] > 0 ? risks[k] * change[order[k]] : 0;
      means[k] = squares[k] * sum;
      sum *= carries[k];
    }
    sum = 0;
    for (int k = 0; k < order.length; k++) {
      sum = sum * carries[k] + means[k];
      change[order[k]] = risks[k] > 0 ? expected[k] * change[order[k]] - risks[k] * sum : 0;
    }
  }

  @Override
  public double trace(int output) {
    return trace;
  }
}
