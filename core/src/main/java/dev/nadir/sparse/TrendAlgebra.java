package dev.nadir.sparse;

import dev.nadir.linalg.BandedQr;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.InteriorPoint;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Trend filtering's Newton system, which on the dual side is the banded B·Bᵀ + R. */
final class TrendAlgebra implements InteriorPoint.Algebra {
  /** The trace takes as many probes as make up this many entries, within the limits below. */
  private static final int PROBED_ENTRIES = 400_000;

  private static final int MIN_PROBES = 4, MAX_PROBES = 32;
  private final double[] y, column;
  private final Differences differences;
  private final BandedQr system;

  TrendAlgebra(double[] y, Differences differences) {
    this.y = y;
    this.differences = differences;
    int order = differences.order;
    column = Dense.scaled(order % 2 == 0 ? 1 : -1, differences.stencil);
    system = new BandedQr(y.length - order, order + 1);
  }

  @Override
  public double[] residuals(double[] x) {
    return differences.of(x);
  }

  @Override
  public double[] gradient(double[] x, double[] u) {
    return Dense.plus(Dense.plus(x, -1, y), 1, differences.transposed(u));
  }

  @Override
  public boolean factor(double[] diagonal) {
    double[] unit = {1};
    system.clear();
    for (int first = -differences.order; first < diagonal.length; first++) {
      system.addRow(first, 1, column);
      if (first >= 0) {
        system.addRow(first, Math.sqrt(diagonal[first]), unit);
      }
    }
    return true;
  }

  @Override
  public double[][] solve(double[] gradient, double[] offset) {
    double[] du = system.solve(Dense.plus(offset, -1, differences.of(gradient)));
    return new double[][] {
      Dense.scaled(-1, Dense.plus(gradient, 1, differences.transposed(du))), du
    };
  }

  /**
   * Returns Hutchinson's estimate of the trace of ∂x/∂y = I − Bᵀ(B·Bᵀ + R)⁻¹B, for the last R.
   * Every call uses the same probes, so that their error mostly cancels between lambdas.
   */
  double smootherTrace() {
    int probes = Math.max(MIN_PROBES, Math.min(MAX_PROBES, PROBED_ENTRIES / y.length));
    SplittableRandom random = new SplittableRandom(1);
    double[] probe = new double[y.length], noOffset = new double[y.length - differences.order];
    double sum = 0;
    for (int k = 0; k < probes; k++) {
      Arrays.setAll(probe, i -> random.nextBoolean() ? 1 : -1);
      sum -= Dense.dot(probe, solve(probe, noOffset)[0]);
    }
    return Math.max(differences.order, sum / probes);
  }
}
