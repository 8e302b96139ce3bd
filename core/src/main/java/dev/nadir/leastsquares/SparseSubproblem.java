package dev.nadir.leastsquares;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.VectorPrograms;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.TrustRegionSubproblem;
import dev.nadir.solve.Run;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Minimises ‖J·W·d − b‖² + damping·‖d‖² by LSQR, where the diagonal W scales the free columns and
 * removes the others, and b is about 1 long. Where LSQR is slow and J is banded, a factorisation
 * finishes the solve.
 */
final class SparseSubproblem {
  /** A gradient of this fraction of ‖J·W‖ times the residuals' length is rounding error. */
  private static final double GRADIENT_NOISE = 16 * EPSILON;

  /** A solve takes at most this many iterations, and this many more for each parameter. */
  private static final int BASE_ITERATIONS = 10_000, ITERATIONS_PER_PARAMETER = 10;

  /** A band is looked for after this many iterations, or this few if the last search found one. */
  private static final int ITERATIONS_BEFORE_BAND = 100, ITERATIONS_BEFORE_KNOWN_BAND = 5;

  /** The number of solves that have run out of iterations. */
  int exhausted;

  private final Run run;
  private final Workspace matrixMemory;
  private final Vector weights, weighted, previous;
  private final LsqrRecurrence lsqr;
  private final long maxIterations;
  private @Nullable SparseLinearization loaded;
  private @Nullable Matrix matrix;

  /** Whether the last solve reached its goal, not a limit on iterations or time. */
  private boolean finished;

  private boolean banded;

  SparseSubproblem(Run run, int rows, int columns) {
    this.run = run;
    Workspace memory = run.workspace();
    matrixMemory = memory.child();
    weights = memory.vector(columns);
    weighted = memory.vector(columns);
    previous = memory.vector(columns);
    lsqr = new LsqrRecurrence(memory, rows, columns, this::multiply, this::multiplyTransposed);
    maxIterations = BASE_ITERATIONS + (long) ITERATIONS_PER_PARAMETER * columns;
  }

  /**
   * When a solve may end.
   *
   * @param forcing the fraction of the gradient that may remain
   * @param radius the length at which the step is cut off (Steihaug, 1983)
   * @param image a length of J·W·d that is enough
   */
  record Goal(double forcing, double radius, double image) {}

  private void multiply(Vector in, Vector out) {
    VectorPrograms.PRODUCT.on(weighted, weights, in).run();
    Objects.requireNonNull(matrix).multiply(weighted, out);
  }

  private void multiplyTransposed(Vector in, Vector out) {
    Objects.requireNonNull(matrix).multiplyTransposed(in, weighted);
    VectorPrograms.PRODUCT.on(out, weights, weighted).run();
  }

  boolean finished() {
    return finished;
  }

  /** Returns d, with an entry for every parameter; each of the free has W = 1/unit. */
  double[] solve(
      SparseLinearization at, int[] free, double[] units, double[] b, double damping, Goal goal) {
    double[] scales = load(at, free, units);
    lsqr.start(b, damping);
    double enough = goal.forcing() * lsqr.gradientNorm();
    double rounding = EPSILON * Dense.norm(b), image = 0;
    BandedSubproblem band = null;
    int patience = banded ? ITERATIONS_BEFORE_KNOWN_BAND : ITERATIONS_BEFORE_BAND;
    finished = true;
    for (long k = 0; !isSolved(enough, rounding) && image <= goal.image(); k++) {
      if (k == maxIterations || run.interruption().isPresent()) {
        exhausted += k == maxIterations ? 1 : 0;
        finished = false;
        break;
      }
      band = k == patience ? new BandedSubproblem(run, at, scales) : band;
      if (band != null && k == patience + band.costInIterations()) {
        Optional<double[]> direct = band.solve(b, damping);
        banded = direct.isPresent();
        if (direct.isPresent()) {
          return within(goal.radius(), lsqr.x.read(), direct.get());
        }
      }
      previous.copyFrom(lsqr.x);
      image = Math.hypot(image, lsqr.step());
      if (goal.radius() < Double.POSITIVE_INFINITY && lsqr.x.norm2() > goal.radius()) {
        return within(goal.radius(), previous.read(), lsqr.x.toArray());
      }
    }
    return lsqr.x.toArray();
  }

  private double[] load(SparseLinearization at, int[] free, double[] units) {
    if (at != loaded) {
      matrixMemory.close();
      matrix = matrixMemory.matrix(at.jacobian);
      loaded = at;
    }
    double[] scales = new double[units.length];
    for (int j : free) {
      scales[j] = at.columnNorms[j] > 0 ? 1 / units[j] : 0;
    }
    weights.write(scales);
    return scales;
  }

  private boolean isSolved(double enough, double rounding) {
    double remaining = Math.sqrt(2 * lsqr.objective());
    return remaining <= rounding
        || lsqr.gradientNorm() <= Math.max(enough, GRADIENT_NOISE * lsqr.matrixNorm() * remaining);
  }

  /** Goes from a point inside the radius towards a better one, as far as the radius allows. */
  private static double[] within(double radius, double[] inside, double[] better) {
    if (Dense.norm(better) <= radius) {
      return better;
    }
    double[] leg = Dense.plus(better, -1, inside);
    double fraction =
        TrustRegionSubproblem.stepToBoundary(
            Dense.dot(inside, inside), Dense.dot(inside, leg), Dense.dot(leg, leg), radius);
    return Dense.plus(inside, fraction, leg);
  }
}
