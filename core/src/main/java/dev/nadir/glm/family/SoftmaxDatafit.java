package dev.nadir.glm.family;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.Optional;

/**
 * The multinomial loss at its best intercepts, which a damped Newton method finds. A step only
 * rescales the probabilities, so most evaluations take one exponential per entry.
 */
final class SoftmaxDatafit extends HostDatafit implements MultiFamily.Profiled {
  private static final int MAX_STEPS = 200;

  /** The intercepts are found once each class's residuals sum to this share of their sizes. */
  private static final double BALANCED = 1e-13;

  /** Or after a step this short, which leaves about its square. */
  private static final double LAST_STEP = 1e-8;

  /**
   * Intercepts that have moved this far have the exponentials taken again, in case some vanished.
   */
  private static final double FAR = 8;

  private static final double DAMPING = 1e-12;

  private final Backend host;
  private final Response response;
  private final int classes, rows;

  /** By class: the products, the probabilities, and the weights of the rows of other classes. */
  private final double[][] z, p, wrong;

  /** By row: weight times the probability of the wrong classes, and room for other sums. */
  private final double[] missed, scratch;

  /** The weighted means of the products, and the intercepts of the products less those. */
  private final double[] means, levels;

  SoftmaxDatafit(Response response, int classes, Workspace memory) {
    super(response.weightsFor(classes), memory);
    this.response = response;
    this.classes = classes;
    host = memory.backend();
    rows = response.rows();
    z = new double[classes][rows];
    p = new double[classes][rows];
    wrong = new double[classes][];
    Arrays.setAll(wrong, a -> response.weights.clone());
    for (int i = 0; i < rows; i++) {
      wrong[(int) response.targets[i]][i] = 0;
    }
    missed = new double[rows];
    scratch = new double[rows];
    means = new double[classes];
    levels = new double[classes];
    startLevels();
  }

  /** Returns the weight of each class. */
  static double[] shares(Response response, int classes) {
    double[] shares = new double[classes];
    for (int i = 0; i < response.rows(); i++) {
      shares[(int) response.targets[i]] += response.weights[i];
    }
    return shares;
  }

  private void startLevels() {
    double[] shares = shares(response, classes);
    Arrays.setAll(levels, a -> response.hasIntercept ? Math.log(shares[a]) : 0);
  }

  @Override
  double evaluate(double[] products, double[] out) {
    for (int a = 0; a < classes; a++) {
      System.arraycopy(products, a * rows, z[a], 0, rows);
      means[a] = response.hasIntercept ? dot(response.weights, z[a]) : 0;
    }
    exponentiate();
    if (response.hasIntercept && !balance()) {
      // Without balanced residuals there is no dual point, so the trial counts as an overflow.
      startLevels();
      return Double.POSITIVE_INFINITY;
    }
    sumMissed();
    for (int a = 0; a < classes; a++) {
      double[] own = p[a], weights = wrong[a];
      for (int i = 0; i < rows; i++) {
        scratch[i] = -weights[i] * own[i];
      }
      System.arraycopy(scratch, 0, out, a * rows, rows);
    }
    double loss = 0;
    for (int i = 0; i < rows; i++) {
      out[((int) response.targets[i]) * rows + i] = missed[i];
      loss += response.weights[i] > 0 ? response.weights[i] * lossOf(i) : 0;
    }
    return loss;
  }

  private double dot(double[] x, double[] y) {
    return ArrayKernels.of(host).dot(x, 0, y, 0, rows);
  }

  static void addProducts(double[] x, double[] y, double[] out) {
    for (int i = 0; i < out.length; i++) {
      out[i] += x[i] * y[i];
    }
  }

  private void sumMissed() {
    Arrays.fill(missed, 0);
    for (int a = 0; a < classes; a++) {
      addProducts(wrong[a], p[a], missed);
    }
  }

  private double predictor(int row, int a) {
    return z[a][row] - means[a] + levels[a];
  }

  /** Keeps its digits near certainty, and where the right class's probability has vanished. */
  private double lossOf(int row) {
    int right = (int) response.targets[row], best = 0;
    if (p[right][row] > 0.5) {
      return -Math.log1p(-missed[row] / response.weights[row]);
    }
    for (int a = 1; a < classes; a++) {
      best = p[a][row] > p[best][row] ? a : best;
    }
    return predictor(row, best) - predictor(row, right) - Math.log(p[best][row]);
  }

  private void exponentiate() {
    for (int i = 0; i < rows; i++) {
      double top = Double.NEGATIVE_INFINITY;
      for (int a = 0; a < classes; a++) {
        top = Math.max(top, predictor(i, a));
      }
      for (int a = 0; a < classes; a++) {
        p[a][i] = response.weights[i] > 0 ? Math.exp(predictor(i, a) - top) : 1;
      }
    }
    rescale(Dense.filled(classes, 1));
  }

  private void rescale(double[] factors) {
    double[] units = scratch;
    Arrays.fill(units, 0);
    for (int a = 0; a < classes; a++) {
      Dense.add(units, factors[a], p[a]);
    }
    for (int i = 0; i < units.length; i++) {
      units[i] = 1 / units[i];
    }
    for (int a = 0; a < classes; a++) {
      double[] own = p[a];
      double factor = factors[a];
      for (int i = 0; i < own.length; i++) {
        own[i] *= factor * units[i];
      }
    }
  }

  /** Returns whether it has found the intercepts. */
  private boolean balance() {
    double moved = 0;
    for (int count = 0; count < MAX_STEPS; count++) {
      double[] sums = new double[classes], sizes = new double[classes];
      sumResiduals(sums, sizes);
      if (!Dense.isFinite(sums)) {
        return false;
      } else if (Dense.largest(Dense.over(sums, sizes)) <= BALANCED) {
        return true;
      }
      double[] step = newtonStep(sums, sizes);
      // Along a step of this range the curvature changes by at most its exponential.
      double range =
          Arrays.stream(step).max().orElseThrow() - Arrays.stream(step).min().orElseThrow();
      step = Dense.scaled(range > 1 ? Math.log1p(range) / range : 1, step);
      Dense.add(levels, 1, step);
      moved += Dense.largest(step);
      if (moved > FAR) {
        exponentiate();
        moved = 0;
      } else {
        rescale(Arrays.stream(step).map(Math::exp).toArray());
      }
      if (range < LAST_STEP) {
        return true;
      }
    }
    return false;
  }

  private void sumResiduals(double[] sums, double[] sizes) {
    sumMissed();
    for (int i = 0; i < rows; i++) {
      sums[(int) response.targets[i]] += missed[i];
    }
    for (int a = 0; a < classes; a++) {
      double mistaken = dot(wrong[a], p[a]);
      sizes[a] = sums[a] + mistaken + Double.MIN_NORMAL;
      sums[a] -= mistaken;
    }
  }

  /** Returns the Hessian by the intercepts, which is the Laplacian of the classes' confusion. */
  private double[][] hessian() {
    double[][] hessian = new double[classes][classes];
    for (int a = 1; a < classes; a++) {
      Arrays.fill(scratch, 0);
      addProducts(response.weights, p[a], scratch);
      for (int b = 0; b < a; b++) {
        double confusion = dot(scratch, p[b]);
        hessian[a][b] = hessian[b][a] = -confusion;
        hessian[a][a] += confusion;
        hessian[b][b] += confusion;
      }
    }
    return hessian;
  }

  /** Damping pins the direction in which all intercepts rise together. */
  private double[] newtonStep(double[] sums, double[] sizes) {
    double[][] hessian = hessian();
    for (int a = 0; a < classes; a++) {
      hessian[a][a] += DAMPING * sizes[a];
    }
    return Cholesky.ofSemidefinite(hessian)
        .map(factor -> factor.solve(sums))
        .orElseGet(() -> Dense.over(sums, sizes));
  }

  @Override
  public void curvatures(Vector out) {
    RowBlocks blocks = new SoftmaxBlocks(p, response.weights);
    double[] diagonal = out.buffer();
    for (int a = 0; a < classes; a++) {
      System.arraycopy(blocks.block(a, a), 0, diagonal, a * rows, rows);
    }
    out.write(diagonal);
  }

  @Override
  public Optional<Coupling> coupling() {
    return Optional.of(
        new InterceptElimination(
            new SoftmaxBlocks(Dense.copy(p), response.weights), hessian(), response.hasIntercept));
  }

  @Override
  public LossDual dual(double explained) {
    return new Entropy(Dense.copy(p), response);
  }

  /** The mean entropy of s times the fitted probabilities plus 1 − s times the right class. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Entropy(double[][] p, Response response) implements LossDual {
    @Override
    public double at(double s) {
      double dual = 0;
      for (int a = 0; a < p.length; a++) {
        for (int i = 0; i < response.rows(); i++) {
          dual -=
              response.weights[i] * timesLog(s * p[a][i] + (a == response.targets[i] ? 1 - s : 0));
        }
      }
      return dual;
    }
  }

  /** They sum to zero, since a common constant changes nothing. */
  @Override
  public double[] intercepts() {
    double[] intercepts = Dense.plus(levels, -1, means);
    return Dense.plus(
        intercepts, -Arrays.stream(intercepts).average().orElseThrow(), Dense.filled(classes, 1));
  }
}
