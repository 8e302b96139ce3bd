package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.SharedPasses;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.kernel.internal.VectorPrograms;
import dev.nadir.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Safe screening: certifies without reading most columns. The dual point is split into a
 * combination of those of the last two full passes, whose correlations are known, and a remainder.
 * By Cauchy-Schwarz the remainder moves a correlation by at most its norm times the column's
 * spread, so a column that stays below its threshold even then cannot affect the gap.
 *
 * <p>A device in single precision makes the full passes too. Their rounding widens the bound, and
 * the columns that remain in doubt are read on the host.
 */
final class SafeScreening {
  /** Past this share of the columns, a full pass costs little more and renews the bound. */
  private static final double MAX_READ = 0.3;

  /** Likewise for the stored entries, of which a few sparse columns may hold most. */
  private static final double MAX_READ_STORED = 0.35;

  private static final double ROUNDING = 1e-9;

  /** A vector nearer than this to parallel would magnify the rounding in its correlations. */
  private static final double MIN_ANGLE = 1e-3;

  /** Single precision serves columns of a size between this and its reciprocal. */
  private static final double MAX_MAGNITUDE = 1e20;

  private final LossOracle oracle;
  private final Problem problem;
  private final WorkingSet set;

  /** Orthonormal: the last full pass's dual point, and what the one before adds to it. */
  private final Vector[] basis = new Vector[2];

  private final double[][] known;

  /** Bounds on the errors of those correlations, for a column of unit size. */
  private final double[] errors = new double[2];

  /** Null unless passes in single precision are at hand, and have been of use. */
  private @Nullable Matrix rounded;

  /** Dual points carry the row weights, so they are compared after dividing by their roots. */
  private final Vector overRootWeights, scaled;

  private final Vector remainder;
  private final int[] doubtful;

  /** Upper bounds on the scores. */
  private final double[] largest;

  // Of the point that is being certified.
  private double[] estimates = {};
  private Vector dual;
  private double loss;

  SafeScreening(LossOracle oracle, WorkingSet set) {
    this.set = set;
    this.oracle = oracle;
    problem = oracle.problem;
    Arrays.setAll(basis, b -> oracle.memory.vector(oracle.matrix.rows()));
    known = new double[2][problem.columns];
    double[] weights = problem.response.weightsFor(problem.family.outputs());
    for (int i = 0; i < weights.length; i++) {
      weights[i] = weights[i] > 0 ? 1 / Math.sqrt(weights[i]) : 0;
    }
    overRootWeights = oracle.memory.vector(weights);
    scaled = oracle.memory.vector(weights.length);
    dual = scaled;
    remainder = oracle.memory.vector(oracle.matrix.rows());
    doubtful = new int[problem.columns];
    largest = new double[problem.columns];
    rounded = oracle.rounded != null && suitsSingle() ? oracle.rounded : null;
  }

  private boolean suitsSingle() {
    for (int j = 0; j < problem.columns; j++) {
      double size = problem.standardization.magnitude(j);
      if (size > MAX_MAGNITUDE || (size > 0 && size < 1 / MAX_MAGNITUDE)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Certifies one point for each of some screenings, all on one matrix, in shared passes. A
   * certificate holds at this lambda, and at any other only if it is complete.
   */
  static List<Certificate> certify(
      List<SafeScreening> all, List<Coefficients> points, double lambda) {
    LossOracle first = all.get(0).oracle;
    List<LossOracle> oracles = new ArrayList<>();
    for (SafeScreening one : all) {
      oracles.add(one.oracle);
    }
    SharedPasses.prepareMoves(oracles, points);
    int threads = first.memory.backend().threads(), n = first.problem.columns;
    Parallel.forEach(all.size(), threads, k -> all.get(k).moveTo(points.get(k)));
    int[] union = doubtful(all, lambda, threads);
    Matrix rounded = all.get(0).rounded;
    if (rounded != null
        && isMuchOf(first.problem, union)
        && !isMuchOf(first.problem, all.get(0).set.columns)) {
      passInSingle(all, rounded);
      union = doubtful(all, lambda, threads);
      all.get(0).rounded = isMuchOf(first.problem, union) ? null : rounded;
    }
    int[] read = isMuchOf(first.problem, union) ? Indices.upTo(n) : union;
    List<Vector> duals = new ArrayList<>();
    for (SafeScreening one : all) {
      duals.add(one.dual);
    }
    List<double[]> exact =
        SharedPasses.correlations(first, Collections.nCopies(all.size(), read), duals);
    Certificate[] certificates = new Certificate[all.size()];
    Parallel.forEach(
        all.size(),
        threads,
        k -> certificates[k] = all.get(k).complete(points.get(k), read, exact.get(k)));
    return Arrays.asList(certificates);
  }

  private static int[] doubtful(List<SafeScreening> all, double lambda, int threads) {
    int[][] doubts = new int[all.size()][];
    Parallel.forEach(doubts.length, threads, k -> doubts[k] = all.get(k).doubtful(lambda));
    return doubts.length == 1
        ? doubts[0]
        : SharedPasses.union(Arrays.asList(doubts), new int[all.get(0).problem.columns]);
  }

  /**
   * However its m terms are ordered, a rounded inner product errs by at most (m + 2)·u/(1 − (m +
   * 2)·u) times the sum of their sizes (Higham, 2002, section 3.1). Dual points are sent with unit
   * norm.
   */
  private static void passInSingle(List<SafeScreening> all, Matrix rounded) {
    Backend host = all.get(0).oracle.memory.backend();
    double loss = (rounded.rows() + 2.0) * Precision.SINGLE.roundoff();
    List<Vector> units = new ArrayList<>(), products = new ArrayList<>();
    for (SafeScreening one : all) {
      one.remainder.setScaled(one.unit(), one.dual);
      units.add(one.remainder);
      products.add(host.vector(rounded.columns()));
    }
    if (loss < 1) {
      rounded.multiplyTransposed(units, products);
      for (int k = 0; k < all.size(); k++) {
        all.get(k).remember(products.get(k).read(), 1, loss / (1 - loss));
      }
    }
  }

  private static boolean isMuchOf(Problem problem, int[] columns) {
    long stored = 0;
    for (int j : columns) {
      stored += problem.stored(j);
    }
    return columns.length > MAX_READ * problem.columns
        || stored > MAX_READ_STORED * problem.features.storedEntries() * problem.family.outputs();
  }

  private void moveTo(Coefficients point) {
    loss = oracle.stayAtOrMoveTo(point);
    dual = oracle.datafit.dualPoint();
    VectorPrograms.PRODUCT.on(scaled, dual, overRootWeights).run();
  }

  /** Estimates all correlations, and returns the columns that must be read. */
  private int[] doubtful(double lambda) {
    double first = scaled.dot(basis[0]);
    double second = scaled.dot(basis[1]);
    remainder.setCombination(1, scaled, -first, basis[0]);
    remainder.addScaled(-second, basis[1]);
    double radius = Math.sqrt(remainder.dot(remainder));
    double rounding =
        ROUNDING * (radius + Math.abs(first) + Math.abs(second))
            + errors[0] * Math.abs(first)
            + errors[1] * Math.abs(second);
    estimates = combination(first, known[0], second, known[1], new double[problem.columns]);
    boundScores(radius + rounding, rounding);
    problem.regularizer.overThresholds(largest, lambda);
    return listDoubtful();
  }

  private Certificate complete(Coefficients point, int[] read, double[] exact) {
    boolean complete = read.length == problem.columns;
    if (complete) {
      remember(exact, unit(), 0);
    } else {
      Dense.place(exact, read, estimates);
    }
    return Certificate.of(oracle, point, loss, complete ? exact : estimates, complete);
  }

  private double[] combination(double a, double[] x, double b, double[] y, double[] out) {
    ArrayKernels.of(oracle.memory.backend()).combine(a, x, b, y, out, 0, out.length);
    return out;
  }

  private void boundScores(double perSpread, double perCentre) {
    double[] spreads = problem.standardization.spreads,
        centres = problem.standardization.centres,
        bounds = largest;
    problem.net.scores(estimates, bounds);
    for (int j = 0; j < bounds.length; j++) {
      bounds[j] += perSpread * spreads[j] + perCentre * Math.abs(centres[j]);
    }
  }

  /** Lists the members, and the columns that may reach their threshold. */
  private int[] listDoubtful() {
    for (int j : set.columns) {
      largest[j] = 1;
    }
    int count = 0;
    for (int j = 0; j < largest.length; j++) {
      if (!(largest[j] < 1)) {
        doubtful[count++] = j;
      }
    }
    return Arrays.copyOf(doubtful, count);
  }

  /** Returns what scales the dual point to unit norm. */
  private double unit() {
    double norm = Math.sqrt(scaled.dot(scaled));
    return norm > 0 ? 1 / norm : 0;
  }

  /**
   * Takes correlations that the factor turns into those of the unit dual point, with their error.
   */
  private void remember(double[] correlations, double factor, double error) {
    double unit = unit();
    double overlap = unit * scaled.dot(basis[0]);
    basis[1].setCombination(1, basis[0], -overlap * unit, scaled);
    double rest = Math.sqrt(basis[1].dot(basis[1]));
    double restUnit = rest > MIN_ANGLE ? 1 / rest : 0;
    basis[1].setScaled(restUnit, basis[1]);
    basis[0].setScaled(unit, scaled);
    combination(restUnit, known[0], -restUnit * overlap * factor, correlations, known[1]);
    combination(factor, correlations, 0, correlations, known[0]);
    errors[1] = restUnit * (errors[0] + Math.abs(overlap) * error);
    errors[0] = error;
  }
}
