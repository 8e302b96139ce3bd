package dev.nadir.glm;

import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Response;
import dev.nadir.glm.method.UnpenalisedFit;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.DoubleSummaryStatistics;

/**
 * Detects unpenalised features along which the loss falls for ever: separable classes, or a level
 * whose counts are all 0. Near a true minimum the predictions stop moving as the tolerance
 * tightens. Without one, some keep moving in their direction of recession like the logarithm of the
 * tolerance, and no other moves to match.
 */
public final class Separation {
  private static final double ROUGH = 1e-8, FINE = 1e-12;

  /** A third of the logarithm of the two tolerances' ratio. */
  private static final double MIN_GROWTH = 3;

  /** The largest move of any other kind, as a share of that growth. */
  private static final double MAX_DRIFT = 1e-2;

  /** Beyond this size of z a row is predicted with certainty, and may drift at no cost. */
  private static final double CERTAIN = 20;

  private Separation() {}

  /** Tests these columns, without moving the oracle. */
  public static boolean exists(Run run, LossOracle oracle, int[] columns) {
    Family family = oracle.problem.family;
    Response response = oracle.problem.response;
    boolean relative = family.couplesRows() || (family.outputs() > 1 && family.hasClasses());
    if (!relative && !anyRecedes(family, response)) {
      return false;
    }
    try (Workspace memory = new Workspace(oracle.memory.backend())) {
      LossOracle own = new LossOracle(oracle.problem.onRecessionCone(), memory, oracle.matrix);
      UnpenalisedFit fit = new UnpenalisedFit(run, own, columns);
      double[] rough = predictions(own, fit.solve(ROUGH).point);
      double[] fine = predictions(own, fit.solve(FINE).point);
      if (relative) {
        return spread(Dense.plus(fine, -1, rough), response) > MIN_GROWTH;
      }
      double growth = 0, drift = 0;
      for (int i = 0; i < fine.length; i++) {
        int direction = family.recession(response.targets[i]);
        double change = response.weights[i] > 0 ? fine[i] - rough[i] : 0;
        growth = Math.max(growth, direction * change);
        if (direction == 0) {
          drift = Math.max(drift, Math.abs(change));
        } else if (Math.abs(fine[i]) < CERTAIN) {
          drift = Math.max(drift, -direction * change);
        }
      }
      return growth > MIN_GROWTH && drift < MAX_DRIFT * growth;
    }
  }

  /**
   * Where only differences of z matter, returns how far apart some have moved: between rows, and
   * with several outputs each less the first.
   */
  private static double spread(double[] changes, Response response) {
    int rows = response.rows();
    double spread = 0;
    for (int at = changes.length > rows ? rows : 0; at < changes.length; at += rows) {
      DoubleSummaryStatistics range = new DoubleSummaryStatistics();
      if (!response.hasIntercept) {
        range.accept(0);
      }
      for (int i = 0; i < rows; i++) {
        if (response.weights[i] > 0) {
          range.accept(changes[at + i] - (at > 0 ? changes[i] : 0));
        }
      }
      spread = Math.max(spread, range.getMax() - range.getMin());
    }
    return spread;
  }

  private static boolean anyRecedes(Family family, Response response) {
    for (int i = 0; i < response.rows(); i++) {
      if (response.weights[i] > 0 && family.recession(response.targets[i]) != 0) {
        return true;
      }
    }
    return false;
  }

  private static double[] predictions(LossOracle oracle, Coefficients point) {
    double[] z = oracle.multiply(point).toArray();
    for (int i = 0; i < z.length; i++) {
      z[i] += point.intercept + oracle.problem.response.offset(i % oracle.problem.response.rows());
    }
    return z;
  }
}
