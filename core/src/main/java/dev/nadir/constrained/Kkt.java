package dev.nadir.constrained;

import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Svd;
import java.util.stream.IntStream;

/** How far a point and its multipliers are from the Karush-Kuhn-Tucker conditions. */
final class Kkt {
  private static final double MOST_REFINING_WORK = 1e8;

  final Nlp.Sample sample;
  final double[] multipliers;
  final double residual;

  private final Nlp nlp;

  /** A stationarity that is known from elsewhere caps the one measured here. */
  Kkt(Nlp nlp, Nlp.Sample sample, double[] multipliers, double knownStationarity) {
    this.nlp = nlp;
    this.sample = sample;
    this.multipliers = multipliers;
    double[] slope = sample.lagrangianGradient(1, multipliers);
    int[] free = sample.free(slope);
    double worst =
        Math.min(
            knownStationarity,
            Nlp.sensitivity(Dense.pick(slope, free), Dense.pick(sample.x, free)));
    for (int i = 0; i < multipliers.length; i++) {
      worst = Math.max(worst, Math.abs(multipliers[i] * sample.values[i]));
    }
    residual = Math.max(worst / sample.objectiveScale(), sample.infeasibility());
  }

  /** Refits the active multipliers by least squares, since a large penalty magnifies rounding. */
  Kkt refined() {
    int[] active = active(nlp, multipliers);
    double[] slope = sample.lagrangianGradient(1, multipliers);
    int[] free = sample.free(slope);
    if ((double) free.length * active.length * active.length > MOST_REFINING_WORK) {
      return this;
    }
    double[][] normals = new double[free.length][active.length];
    double[] target = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      double reach = Math.max(1, Math.abs(sample.x[free[k]]));
      target[k] = -slope[free[k]] * reach;
      for (int a = 0; a < active.length; a++) {
        normals[k][a] = sample.jacobian[active[a]][free[k]] * reach / sample.scale(active[a]);
      }
    }
    if (!Dense.isFinite(normals)) {
      return this;
    }
    Svd svd = new Svd(normals, active.length);
    double[] change = svd.solve(target, svd.rank(1e-10));
    double[] fitted = multipliers.clone();
    for (int a = 0; a < active.length; a++) {
      int i = active[a];
      fitted[i] = admissible(nlp, i, fitted[i] + change[a] / sample.scale(i));
    }
    Kkt other = new Kkt(nlp, sample, fitted, Double.POSITIVE_INFINITY);
    return other.residual < residual ? other : this;
  }

  static int[] active(Nlp nlp, double[] multipliers) {
    return IntStream.range(0, multipliers.length)
        .filter(i -> multipliers[i] != 0 || nlp.constraints.get(i).isEquality())
        .toArray();
  }

  static double admissible(Nlp nlp, int i, double multiplier) {
    return nlp.constraints.get(i).isEquality() ? multiplier : Math.max(0, multiplier);
  }
}
