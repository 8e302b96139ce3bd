package dev.nadir.constrained;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.constrained.SparseProgram.Pattern;
import dev.nadir.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** BFGS estimates of a Lagrangian's Hessian, which Powell's damping keeps positive definite. */
abstract class DampedBfgs implements HessianModel {
  static final int MAX_DENSE = 200;

  /** An update may cut the curvature along its step to this fraction. */
  private static final double LEAST_CURVATURE = 0.2;

  abstract double[] times(double[] v);

  /** Takes a step, the estimate's product with it, and what that product is to become. */
  abstract void add(double[] step, double[] product, double[] change);

  @Override
  public void update(double[] step, double[] change) {
    double[] product = times(step);
    double expected = Dense.dot(step, product), found = Dense.dot(step, change);
    if (expected > Double.MIN_NORMAL && Double.isFinite(expected + found)) {
      double share =
          found >= LEAST_CURVATURE * expected
              ? 1
              : (1 - LEAST_CURVATURE) * expected / (expected - found);
      add(step, product, Dense.plus(Dense.scaled(share, change), 1 - share, product));
    }
  }

  static final class Full extends DampedBfgs {
    private final double[][] matrix;
    private final Pattern pattern;

    Full(int size) {
      matrix = Dense.identity(size, 1);
      pattern = HessianModel.triangle(size);
    }

    @Override
    public Pattern pattern() {
      return pattern;
    }

    @Override
    public double[] entries(Point at, double[] multipliers) {
      return HessianModel.entries(matrix, pattern);
    }

    @Override
    double[] times(double[] v) {
      return Dense.times(matrix, v);
    }

    @Override
    void add(double[] step, double[] product, double[] change) {
      Dense.addOuter(matrix, 1 / Dense.dot(step, change), change, change);
      Dense.addOuter(matrix, -1 / Dense.dot(step, product), product, product);
    }
  }

  /**
   * σI + Σ (a·aᵀ − b·bᵀ) over the last few steps. Each a and b borders the KKT matrix, with −1 and
   * 1 on the diagonal, so that the sum is a Schur complement and is never formed.
   */
  static final class Limited extends DampedBfgs {
    private static final int MEMORY = 6;

    private final int size, firstBorder;
    private final List<double[]> steps = new ArrayList<>(),
        changes = new ArrayList<>(),
        borders = new ArrayList<>();
    private double diagonal = 1;

    Limited(int size, int firstBorder) {
      this.size = size;
      this.firstBorder = firstBorder;
    }

    @Override
    public int pairs() {
      return MEMORY;
    }

    /** The diagonal, then each border with its own diagonal entry. */
    @Override
    public Pattern pattern() {
      int[] rows = new int[size + 2 * MEMORY * (size + 1)], columns = new int[rows.length];
      Arrays.setAll(rows, e -> e < size ? e : firstBorder + (e - size) / (size + 1));
      Arrays.setAll(
          columns,
          e -> e < size || (e - size) % (size + 1) == size ? rows[e] : (e - size) % (size + 1));
      return new Pattern(rows, columns);
    }

    @Override
    public double[] entries(Point at, double[] multipliers) {
      double[] entries = new double[size + 2 * MEMORY * (size + 1)];
      Arrays.fill(entries, 0, size, diagonal);
      for (int k = 0; k < 2 * MEMORY; k++) {
        int from = size + k * (size + 1);
        if (k < borders.size()) {
          System.arraycopy(borders.get(k), 0, entries, from, size);
        }
        entries[from + size] = k % 2 == 0 ? -1 : 1;
      }
      return entries;
    }

    @Override
    double[] times(double[] v) {
      double[] product = Dense.scaled(diagonal, v);
      for (int k = 0; k < borders.size(); k++) {
        Dense.add(product, (k % 2 == 0 ? 1 : -1) * Dense.dot(borders.get(k), v), borders.get(k));
      }
      return product;
    }

    @Override
    void add(double[] step, double[] product, double[] change) {
      if (steps.size() == MEMORY) {
        steps.remove(0);
        changes.remove(0);
      }
      steps.add(step);
      changes.add(change);
      diagonal = Dense.dot(step, change) / Dense.dot(step, step);
      borders.clear();
      for (int k = 0; k < steps.size(); k++) {
        double[] s = steps.get(k), y = changes.get(k), bs = times(s);
        if (Dense.dot(s, bs) > 0) {
          borders.add(Dense.scaled(1 / Math.sqrt(Dense.dot(s, y)), y));
          borders.add(Dense.scaled(1 / Math.sqrt(Dense.dot(s, bs)), bs));
        }
      }
    }
  }
}
