package dev.nadir.model;

/**
 * A point under the steps x ← prox(x − step·(drift + kick)), where the drift lasts and a kick acts
 * once. A variable takes the steps it has missed, in closed form, only when a row needs it.
 */
final class LazyPoint {
  private final Problem problem;
  private final ScaledRows reader;
  private final double step;
  private final double[] x, drifts, kicks;

  /** The penalty's weights times the step. */
  private final double[] l1, l2;

  private final long[] stepsTaken;
  private long now;

  LazyPoint(Problem problem, ScaledRows reader, Coefficients start, double lambda, double step) {
    this.problem = problem;
    this.reader = reader;
    this.step = step;
    x = reader.toVariables(start);
    drifts = new double[x.length];
    kicks = new double[x.length];
    l1 = new double[x.length];
    l2 = new double[x.length];
    stepsTaken = new long[x.length];
    for (int j = 0; j < problem.columns; j++) {
      l1[j] = step * lambda * (problem.l1[j] * reader.units[j]);
      l2[j] = step * lambda * (problem.l2[j] * reader.units[j] * reader.units[j]);
    }
  }

  /** Makes this the current row, and returns its weight times the slope of its loss. */
  double visit(int row) {
    reader.read(row);
    double prediction = 0;
    for (int k = 0; k < reader.count; k++) {
      prediction += reader.values[k] * current(reader.columns[k]);
    }
    return problem.weights[row] * problem.model.loss.slope(prediction, problem.targets[row]);
  }

  /** Adds multiples of the current row to the drift and to the next step's kick. */
  void push(double drift, double kick) {
    for (int k = 0; k < reader.count; k++) {
      drifts[reader.columns[k]] += drift * reader.values[k];
      kicks[reader.columns[k]] += kick * reader.values[k];
    }
  }

  void step() {
    now++;
  }

  Coefficients coefficients() {
    for (int j = 0; j < x.length; j++) {
      x[j] = current(j);
    }
    return reader.toCoefficients(x);
  }

  private double current(int j) {
    if (stepsTaken[j] < now) {
      boolean positive = problem.model.positive && j < problem.columns;
      double kicked = x[j] - step * kicks[j];
      x[j] = repeat(now - stepsTaken[j], kicked, step * drifts[j], l1[j], l2[j], positive);
      kicks[j] = 0;
      stepsTaken[j] = now;
    }
    return x[j];
  }

  /**
   * Repeats x ← softThreshold(x − drift, l1)/(1 + l2). That map is affine on either side of zero
   * and monotone, so the loop turns only a few times however many steps there are.
   */
  static double repeat(
      long steps, double start, double drift, double l1, double l2, boolean positive) {
    double x = start;
    for (long left = steps; left > 0; ) {
      double side = positive ? 1 : Math.copySign(1, x - drift);
      double distance = side * x;
      double pull = side * drift + l1;
      if (distance <= pull) {
        if (x == 0) {
          return 0;
        }
        x = 0;
        left--;
      } else if (left == 1) {
        return side * (distance - pull) / (1 + l2);
      } else {
        double decay = l2 == 0 ? 0 : Math.log1p(l2);
        long run = left;
        if (pull > 0) {
          double toZero = l2 == 0 ? distance / pull : Math.log1p(distance * l2 / pull) / decay;
          run = Math.max(1, Math.min(left, (long) toZero));
        }
        double lost = l2 == 0 ? 0 : -Math.expm1(-run * decay);
        x = side * Math.max(0, distance * (1 - lost) - pull * (l2 == 0 ? run : lost / l2));
        left -= run;
      }
    }
    return x;
  }
}
