package dev.nadir.leastsquares;

import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.function.VectorFunction;
import dev.nadir.linalg.Dense;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Residuals that each read a few parameters. */
final class SparseProblems {
  private SparseProblems() {}

  /** Returns Σ weights·x − target. */
  static Smooth linear(double target, double[] weights, int... variables) {
    return SparseSmooth.of(
        (x, g) -> {
          System.arraycopy(weights, 0, g, 0, g.length);
          return Dense.dot(weights, x) - target;
        },
        variables);
  }

  static Smooth near(double target, double weight, int variable) {
    return linear(weight * target, new double[] {weight}, variable);
  }

  /** Returns the product of two parameters less a target. */
  static Smooth product(double target, int first, int second) {
    return SparseSmooth.of(
        (x, g) -> {
          g[0] = x[1];
          g[1] = x[0];
          return x[0] * x[1] - target;
        },
        first,
        second);
  }

  /** Broyden's tridiagonal equations, with each residual's own variable named first. */
  static List<Smooth> broyden(int n) {
    List<Smooth> residuals = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      int[] variables =
          i == 0
              ? new int[] {0, 1}
              : i == n - 1 ? new int[] {i, i - 1} : new int[] {i, i - 1, i + 1};
      double[] weights = i == 0 ? new double[] {0, -2} : new double[] {0, -1, -2};
      residuals.add(
          SparseSmooth.of(
              (x, g) -> {
                System.arraycopy(weights, 0, g, 0, g.length);
                double neighbours = Dense.dot(x, g);
                g[0] = 3 - 4 * x[0];
                return (3 - 2 * x[0]) * x[0] + 1 + neighbours;
              },
              variables));
    }
    return residuals;
  }

  /** Noisy products of random pairs of parameters between 1 and 2, and a weak prior on each. */
  static List<Smooth> network(int n) {
    Random random = new Random(3);
    double[] truth = random.doubles(n, 1, 2).toArray();
    List<Smooth> residuals = new ArrayList<>();
    for (int i = 0; i < 3 * n; i++) {
      int a = i % n, b = (a + 1 + random.nextInt(n - 1)) % n;
      residuals.add(product(truth[a] * truth[b] + 0.2 * random.nextGaussian(), a, b));
    }
    for (int j = 0; j < n; j++) {
      residuals.add(near(1.5, 0.1, j));
    }
    return residuals;
  }

  /**
   * Second differences of t·(1 − t) on a grid, whose condition number is about n². Point i is
   * parameter i·stride mod n, so a large stride hides the band.
   */
  static List<Smooth> bending(int n, int stride) {
    double target = 2.0 / (n + 1) / (n + 1);
    List<Smooth> residuals = new ArrayList<>();
    residuals.add(linear(target, new double[] {2, -1}, 0, stride));
    for (int i = 1; i < n; i++) {
      int own = i * stride % n, before = (i - 1) * stride % n, after = (i + 1) * stride % n;
      residuals.add(
          i < n - 1
              ? linear(target, new double[] {2, -1, -1}, own, before, after)
              : linear(target, new double[] {2, -1}, own, before));
    }
    return residuals;
  }

  /** Returns the residuals times a factor, as functions of the parameters over their units. */
  static List<Smooth> inUnits(List<Smooth> residuals, double factor, double[] units) {
    List<Smooth> changed = new ArrayList<>();
    for (Smooth residual : residuals) {
      SparseSmooth sparse = (SparseSmooth) residual;
      double[] own = Dense.pick(units, sparse.variables());
      Smooth local =
          (x, g) -> {
            double value = sparse.local().evaluate(Dense.each(x, own), g);
            for (int k = 0; k < g.length; k++) {
              g[k] *= factor * own[k];
            }
            return factor * value;
          };
      changed.add(SparseSmooth.of(local, sparse.variables()));
    }
    return changed;
  }

  /** Returns the same residuals with their sparsity hidden. */
  @SuppressWarnings("UnnecessaryMethodReference") // The reference hides the type.
  static VectorFunction dense(List<Smooth> residuals) {
    return VectorFunction.of(residuals.stream().<Smooth>map(r -> r::evaluate).toList());
  }
}
