package dev.nadir.glm.penalty;

import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Spectrum;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Minimises a quadratic model plus one group's penalty. A plain group is diagonalised once, which
 * leaves a secular equation in its norm, however correlated its members are. A large group, or one
 * with bounds or an l1 term of its own, is swept by coordinates with the norm majorised.
 */
public final class GroupMinimizer {
  private static final int MAX_DIAGONALISED = 100;
  private static final int MAX_NEWTON_STEPS = 50, MAX_SWEEPS = 8;

  /** A large group gains less from further sweeps than from fresh scores. */
  private static final int MAX_LARGE_SWEEPS = 2;

  /** Eigenvalues are raised to this share of the largest, so that dependent members stay put. */
  private static final double MIN_EIGENVALUE = 1e-13;

  /** Newton's method ends at this relative step, and sweeps at this share of their first move. */
  private static final double ROOT_TOLERANCE = 1e-9, FORCING = 1e-2;

  private final Group group;
  private final double[] diagonal;

  /** Null if the Hessian is its diagonal. */
  private final double @Nullable [][] hessian;

  private final double[] target, rotated;

  /** The Hessian times the current w. */
  private final double[] image;

  private final boolean diagonalisable;

  /** Of the Hessian by the scaled coefficients. Groups that stay at zero never need it. */
  private @Nullable Spectrum spectrum;

  GroupMinimizer(Group group, double[] diagonal, double @Nullable [][] hessian) {
    this.diagonal = diagonal;
    this.group = group;
    this.hessian = hessian;
    target = new double[diagonal.length];
    rotated = new double[diagonal.length];
    image = new double[diagonal.length];
    diagonalisable =
        (hessian == null || (hessian.length <= MAX_DIAGONALISED && Dense.isFinite(hessian)))
            && group.l1 == 0
            && !group.bounds.restrictsAny(group.columns);
  }

  /**
   * Moves w, at which the model's negative gradient is {@code scores}, to the minimum or towards
   * it.
   */
  public void minimize(double[] w, double[] scores, double lambda) {
    multiply(w);
    for (int k = 0; k < w.length; k++) {
      target[k] = scores[k] + image[k];
    }
    if (group.excess(target, lambda) == 0 && group.bounds.allowZero(group.columns)) {
      Arrays.fill(w, 0);
    } else if (diagonalisable && hessian == null) {
      solveDiagonal(w, lambda);
    } else if (diagonalisable) {
      solveExactly(w, scores, lambda);
    } else {
      sweep(w, lambda);
    }
  }

  private void multiply(double[] w) {
    Arrays.fill(image, 0);
    for (int k = 0; k < w.length; k++) {
      addToImage(k, w[k]);
    }
  }

  /** Adds rows and takes no dot products, since the JIT vectorises only the former. */
  private void addToImage(int k, double change) {
    if (hessian == null) {
      image[k] += diagonal[k] * change;
    } else if (change != 0) {
      Dense.add(image, change, hessian[k]);
    }
  }

  private Spectrum spectrum() {
    if (spectrum == null) {
      double[][] scaled = new double[diagonal.length][];
      for (int k = 0; k < scaled.length; k++) {
        scaled[k] =
            Dense.scaled(
                1 / group.scales[k], Dense.over(Objects.requireNonNull(hessian)[k], group.scales));
      }
      spectrum = Spectrum.of(scaled);
      double least = Math.max(Double.MIN_NORMAL, MIN_EIGENVALUE * Dense.largest(spectrum.values));
      for (int k = 0; k < scaled.length; k++) {
        spectrum.values[k] = Math.max(least, spectrum.values[k]);
      }
    }
    return spectrum;
  }

  private void solveExactly(double[] w, double[] scores, double lambda) {
    Spectrum basis = spectrum();
    double[] scales = group.scales;
    for (int e = 0; e < w.length; e++) {
      double sum = 0;
      for (int k = 0; k < w.length; k++) {
        sum += basis.vectors[e][k] * (scores[k] / scales[k] + basis.values[e] * scales[k] * w[k]);
      }
      rotated[e] = sum;
    }
    shrink(basis.values, w, lambda);
    for (int k = 0; k < w.length; k++) {
      double sum = 0;
      for (int e = 0; e < w.length; e++) {
        sum += basis.vectors[e][k] * rotated[e];
      }
      w[k] = sum / scales[k];
    }
  }

  private void solveDiagonal(double[] w, double lambda) {
    double[] eigenvalues = new double[w.length];
    for (int k = 0; k < w.length; k++) {
      rotated[k] = target[k] / group.scales[k];
      eigenvalues[k] = Math.max(Double.MIN_NORMAL, diagonal[k] / group.scales[k] / group.scales[k]);
    }
    shrink(eigenvalues, w, lambda);
    for (int k = 0; k < w.length; k++) {
      w[k] = rotated[k] / group.scales[k];
    }
  }

  /** Turns the target into the minimum, both in the basis of eigenvectors. */
  private void shrink(double[] eigenvalues, double[] w, double lambda) {
    double norm = lambda * group.norm, ridge = lambda * group.ridge;
    double damping =
        norm == 0 ? ridge : ridge + norm / size(eigenvalues, norm, ridge, group.size(w));
    for (int e = 0; e < w.length; e++) {
      rotated[e] /= eigenvalues[e] + damping;
    }
  }

  /**
   * Solves ‖t/((eigenvalue + ridge)·size + norm)‖ = 1. The reciprocal of that norm is concave and
   * rises, so Newton's method on it converges from any start.
   */
  private double size(double[] eigenvalues, double norm, double ridge, double guess) {
    double size = guess;
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
      double squares = 0, slope = 0;
      for (int e = 0; e < rotated.length; e++) {
        double reciprocal = 1 / ((eigenvalues[e] + ridge) * size + norm);
        double square = (rotated[e] * reciprocal) * (rotated[e] * reciprocal);
        squares += square;
        slope += square * reciprocal * (eigenvalues[e] + ridge);
      }
      double last = size;
      size = slope > 0 ? Math.max(0, size + (Math.sqrt(squares) - 1) * squares / slope) : 0;
      if (Math.abs(size - last) <= ROOT_TOLERANCE * size) {
        break;
      }
    }
    return size;
  }

  private void sweep(double[] w, double lambda) {
    boolean fromZero = group.size(w) == 0;
    for (int k = 0; fromZero && k < w.length; k++) {
      double over =
          group.bounds.score(group.columns[k], target[k]) / group.scales[k] - lambda * group.l1;
      w[k] = Math.copySign(Math.max(0, over), target[k]) / group.scales[k];
    }
    if (fromZero) {
      multiply(w);
    }
    double first = 0;
    for (int pass = 0;
        pass < (w.length > MAX_DIAGONALISED ? MAX_LARGE_SWEEPS : MAX_SWEEPS);
        pass++) {
      rescale(w, lambda);
      double moved = sweepOnce(w, lambda);
      first = Math.max(first, moved);
      if (moved <= FORCING * FORCING * first) {
        break;
      }
    }
  }

  /** An exact search along w itself, in which the majorised norm would move slowly. */
  private void rescale(double[] w, double lambda) {
    double size = group.size(w);
    double gain =
        Dense.dot(target, w) - lambda * (group.l1 * group.magnitudes(w) + group.norm * size);
    double curvature = lambda * group.ridge * size * size + Dense.dot(w, image);
    double factor = gain > 0 && curvature > 0 ? gain / curvature : 1;
    for (int k = 0; k < w.length; k++) {
      double limited = group.bounds.clamp(group.columns[k], factor * w[k]);
      factor = limited == factor * w[k] ? factor : limited / w[k];
    }
    for (int k = 0; k < w.length; k++) {
      w[k] = group.bounds.clamp(group.columns[k], factor * w[k]);
      image[k] *= factor;
    }
  }

  /** Uses ‖v‖ ≤ (‖v‖²/‖u‖ + ‖u‖)/2. Returns the sum of curvature times squared move. */
  private double sweepOnce(double[] w, double lambda) {
    double size = group.size(w), moved = 0;
    double ridge = lambda * (group.ridge + (group.norm == 0 ? 0 : group.norm / size));
    for (int k = 0; k < w.length && size > 0; k++) {
      double scale = group.scales[k], own = diagonal[k];
      double score = target[k] - image[k] + own * w[k];
      double over = Math.abs(score) - lambda * group.l1 * scale;
      double free =
          over > 0 && own > 0 ? Math.copySign(over, score) / (own + ridge * scale * scale) : 0;
      double next = group.bounds.clamp(group.columns[k], free);
      moved += own * (next - w[k]) * (next - w[k]);
      addToImage(k, next - w[k]);
      w[k] = next;
    }
    return moved;
  }
}
