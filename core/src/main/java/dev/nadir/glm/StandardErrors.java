package dev.nadir.glm;

import dev.nadir.glm.family.Information;
import dev.nadir.glm.family.Response;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.IncrementalQr;
import dev.nadir.linalg.Svd;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The standard errors of an unpenalised fit, from a QR factorisation of the root of its Fisher
 * information. They are NaN for what the data does not identify.
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record StandardErrors(double intercept, double[] coefficients) {
  /** The most features, and the most rows times their square. */
  public static final int MAX_FEATURES = 1000;

  private static final double MAX_WORK = 2e10;

  /**
   * Among columns of unit norm, a singular value or a share in a null vector below this is zero.
   */
  private static final double RANK_TOLERANCE = 1e-7;

  /**
   * Returns whether the fit is at a maximum of a likelihood, with no free coefficient on a bound.
   */
  public static boolean applyTo(PathSolver solver, Fitted fit, Backend host) {
    Problem problem = solver.problem;
    double[] w = fit.coefficients();
    return fit.converged()
        && IntStream.range(0, w.length)
            .allMatch(
                j ->
                    !isFree(problem, j)
                        || (problem.net.isUnpenalised(j, fit.lambda())
                            && !problem.net.bounds().isActive(j, w[j])))
        && information(solver, fit, host).isPresent();
  }

  /** A constant column is fixed too. */
  private static boolean isFree(Problem problem, int column) {
    return !problem.net.bounds().isFixed(column);
  }

  private static Optional<Information> information(PathSolver solver, Fitted fit, Backend host) {
    return solver.problem.family.information(
        solver.problem.spec.response(), solver.predictors(fit), host);
  }

  public static boolean areAffordable(Problem problem) {
    double n = problem.columns;
    return n <= MAX_FEATURES && problem.response.rows() * n * n <= MAX_WORK;
  }

  /**
   * Takes a fit that they {@linkplain #applyTo apply to}. Returns none if the run is interrupted.
   */
  public static Optional<StandardErrors> of(Run run, PathSolver solver, Fitted fit) {
    Problem problem = solver.problem;
    Response given = problem.spec.response();
    Information information = information(solver, fit, run.backend().host()).orElseThrow();
    double[] mean = new double[problem.columns];
    double[][] r = factor(run, problem, information, mean);
    if (run.interruption().isPresent()) {
      return Optional.empty();
    }
    Inverse inverse = new Inverse(r);
    long freedom =
        Arrays.stream(given.weights).filter(weight -> weight > 0).count()
            - inverse.rank
            - (given.hasIntercept ? 1 : 0);
    double dispersion =
        Double.isNaN(information.pearson())
            ? 1
            : freedom > 0 ? information.pearson() / freedom : Double.NaN;
    double[] errors = new double[mean.length];
    for (int j = 0; j < errors.length; j++) {
      double[] unit = new double[mean.length];
      unit[j] = 1;
      errors[j] = Math.sqrt(dispersion * inverse.variance(unit));
    }
    // A fixed coefficient adds nothing to the intercept's variance.
    Arrays.setAll(mean, j -> isFree(problem, j) ? mean[j] + problem.standardization.centres[j] : 0);
    boolean hasIntercept = given.hasIntercept && information.total() > 0;
    return Optional.of(
        new StandardErrors(
            hasIntercept
                ? Math.sqrt(dispersion * (1 / information.total() + inverse.variance(mean)))
                : Double.NaN,
            errors));
  }

  /** Returns R, and leaves in {@code mean} the last mean of the centred features. */
  private static double[][] factor(
      Run run, Problem problem, Information information, double[] mean) {
    IncrementalQr qr = new IncrementalQr(ArrayKernels.of(run.backend()), mean.length);
    DataMatrix features = problem.features;
    SparseMatrix byRow = features instanceof SparseMatrix sparse ? sparse.transpose() : null;
    double[][] block = new double[mean.length][IncrementalQr.BLOCK];
    double[] row = new double[mean.length];
    int[] order = information.order();
    for (int first = 0;
        first < order.length && run.interruption().isEmpty();
        first += IncrementalQr.BLOCK) {
      int count = Math.min(IncrementalQr.BLOCK, order.length - first);
      for (int k = 0; k < count; k++) {
        int i = order[first + k];
        if (byRow != null) {
          byRow.copyColumn(i, row);
        } else {
          ((DenseMatrix) features).copyRow(i, row);
        }
        for (int j = 0; j < row.length; j++) {
          double distance =
              isFree(problem, j) ? row[j] - problem.standardization.centres[j] - mean[j] : 0;
          block[j][k] = information.roots()[i] * distance;
          mean[j] += information.shares()[i] * distance;
        }
      }
      qr.absorb(block, count);
    }
    return qr.r;
  }

  /** The pseudo-inverse of RᵀR, with R's columns scaled to unit norm. */
  private static final class Inverse {
    final int rank;

    private final double[] norms;

    /**
     * The inverse is the sum of the first {@code rank} rows' outer products; the rest are null
     * vectors.
     */
    private final double[][] rows;

    Inverse(double[][] r) {
      int n = r.length;
      norms =
          Arrays.stream(Dense.transpose(r))
              .mapToDouble(Dense::norm)
              .map(norm -> norm > 0 ? norm : 1)
              .toArray();
      double[][] scaled =
          Arrays.stream(r).map(row -> Dense.over(row, norms)).toArray(double[][]::new);
      if (IntStream.range(0, n).allMatch(j -> Math.abs(scaled[j][j]) > RANK_TOLERANCE)) {
        rank = n;
        rows = Dense.transpose(IncrementalQr.inverse(scaled, n));
        return;
      }
      Svd svd = new Svd(scaled, n);
      rank = svd.rank(RANK_TOLERANCE);
      rows = new double[n][];
      Arrays.setAll(
          rows, k -> k < rank ? Dense.scaled(1 / svd.values[k], svd.right[k]) : svd.right[k]);
    }

    /** Returns that of a combination of the coefficients, or NaN if it is not identified. */
    double variance(double[] combination) {
      double[] scaled = Dense.over(combination, norms), parts = Dense.times(rows, scaled);
      double known = Dense.norm(Arrays.copyOf(parts, rank));
      return Dense.norm(Arrays.copyOfRange(parts, rank, parts.length))
              > RANK_TOLERANCE * Dense.norm(scaled)
          ? Double.NaN
          : known * known;
    }
  }
}
