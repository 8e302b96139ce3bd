package dev.nadir.constrained;

import static dev.nadir.linalg.MachinePrecision.EPSILON;

import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.constrained.SparseProgram.Pattern;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.sparse.SparseLdl.Factor;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Finishes near a minimum by Newton's method on the active constraints, which lands on bounds
 * exactly. A point passes if its step is within the tolerance and the KKT matrix has the inertia of
 * a minimum. Constraints without a clear multiplier are left out of that matrix.
 */
final class ActiveSetNewton {
  private static final int MAX_STEPS = 10, MAX_SET_CHANGES = 12;

  /**
   * Relative to their terms: a multiplier below the first is none, as is a violation below the
   * second.
   */
  private static final double WEAK = 1e-10, ROUNDING = 1e-14;

  /** An error below this fraction of the tolerance needs no further step. */
  private static final double FINE = 1e-2;

  /** How far, relative to the wide lengths, the curvature is also tested along the step. */
  private static final double LOOK_AHEAD = 1e-6;

  /** The least length, as a fraction of a size. */
  private static final double FLOOR = 1e-7;

  /**
   * What the diagonal gains for dependent constraints, and, relative to each variable's terms, for
   * a minimum that is not strict.
   */
  private static final double DUAL_SHIFT = 1e-10, PRIMAL_SHIFT = 1e-6;

  /**
   * A step that is more than this fraction of the one before is rounding error, or leads nowhere.
   */
  private static final double CONTRACTION = 0.9;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Minimum(Point at, double[] multipliers, double error) {}

  private final Run run;
  private final ScaledProgram program;
  private final boolean strict;
  private final int n, m;
  private KktMatrix matrix;
  private Point at;
  private double[] hessian = {}, multipliers = {}, step = {};

  /** By variable and then by constraint: +1 on a lower bound or if active, −1 on an upper, or 0. */
  private int[] sides = {};

  ActiveSetNewton(Run run, ScaledProgram program, KktMatrix matrix, boolean strict) {
    this.run = run;
    this.program = program;
    this.matrix = matrix;
    this.strict = strict;
    n = program.n;
    m = program.m;
    at = program.first;
  }

  /** Returns the minimum nearby, if there is one that passes. */
  Optional<Minimum> from(Point start, double[] estimates, int[] guessedSides) {
    at = start;
    sides = guessedSides;
    multipliers = new double[m];
    Arrays.setAll(multipliers, i -> sides[n + i] == 0 ? 0 : estimates[i]);
    boolean[] covered = new boolean[n];
    double before = Double.POSITIVE_INFINITY;
    Optional<Minimum> passed = Optional.empty();
    for (int count = 0; count < MAX_STEPS; count++) {
      // Differences are taken again only where they were first taken far away, or miss a variable.
      boolean stale = count == 0 || (before > 1e-3 && count > 1) || missesFreeVariable(covered);
      if (!updateHessian(stale, covered) || !solveQuadratic()) {
        break;
      }
      double wide = Dense.largest(Dense.over(step, wideLengths()));
      boolean stuck = wide > CONTRACTION * before || wide <= ROUNDING;
      double error = error(stuck && !strict ? wideLengths() : narrowLengths());
      if (error <= run.tolerance()
          && isOnItsBounds()
          && (program.hessian != null || !missesFreeVariable(covered))) {
        // One more step costs little, and leaves the objective right to more digits than the point.
        boolean last = passed.isPresent() || stuck || error <= FINE * run.tolerance();
        passed =
            (strict && hasUnmovedVariable()) || bendsDownAhead()
                ? Optional.empty()
                : Optional.of(new Minimum(at, multipliers, error));
        if (last || passed.isEmpty()) {
          break;
        }
      } else if (passed.isPresent() || !(wide <= 1) || (stuck && count > 1)) {
        break;
      }
      double[] next = new double[n];
      Arrays.setAll(next, j -> sides[j] == 0 ? at.x[j] + step[j] : limit(j));
      at = program.at(next);
      before = wide;
      if (!at.isFinite()) {
        break;
      }
    }
    return passed;
  }

  private double limit(int variable) {
    return sides[variable] > 0 ? program.lower[variable] : program.upper[variable];
  }

  private boolean isOnItsBounds() {
    return IntStream.range(0, n).allMatch(j -> sides[j] == 0 || at.x[j] == limit(j));
  }

  private boolean missesFreeVariable(boolean[] covered) {
    return IntStream.range(0, n).anyMatch(j -> sides[j] == 0 && !covered[j]);
  }

  /** Its start may be a kink or an inflection, and shows nothing of its scale. */
  private boolean hasUnmovedVariable() {
    return IntStream.range(0, n)
        .anyMatch(j -> sides[j] == 0 && Math.abs(at.x[j] - program.start[j]) <= ROUNDING);
  }

  /**
   * Newton's method also converges to an inflection, where the curvature changes sign just ahead. A
   * differenced Hessian is taken on that side already.
   */
  private boolean bendsDownAhead() {
    Pattern exact = program.hessian;
    double length = Dense.largest(Dense.over(step, wideLengths()));
    if (exact == null || length == 0) {
      return false;
    }
    double[] here = hessian;
    hessian = program.hessianAt(exact, Dense.plus(at.x, LOOK_AHEAD / length, step), multipliers);
    boolean bends = factorAtMinimum(dropped()).isEmpty();
    hessian = here;
    return bends;
  }

  private boolean[] dropped() {
    boolean[] dropped = new boolean[n + m];
    for (int k = 0; k < n + m; k++) {
      dropped[k] = k < n ? sides[k] != 0 : sides[k] == 0;
    }
    return dropped;
  }

  private boolean updateHessian(boolean stale, boolean[] covered) {
    Pattern exact = program.hessian;
    if (exact != null) {
      hessian = program.hessianAt(exact, at.x, multipliers);
    } else if (stale) {
      for (int j = 0; j < n; j++) {
        covered[j] = sides[j] == 0;
      }
      Optional<DifferencedHessian> found =
          DifferencedHessian.at(run, program, at, multipliers, covered);
      if (found.isEmpty()) {
        return false;
      }
      matrix = new KktMatrix(run, program, found.get().pattern(), 0);
      hessian = found.get().entries();
    }
    return true;
  }

  /**
   * Finds the step and the multipliers of the quadratic model, revising the active set as it goes.
   */
  private boolean solveQuadratic() {
    for (int changes = 0; changes < MAX_SET_CHANGES; changes++) {
      boolean[] dropped = dropped();
      double[] forced = new double[n];
      Arrays.setAll(forced, j -> dropped[j] ? limit(j) - at.x[j] : 0);
      Arrays.setAll(multipliers, i -> dropped[n + i] ? 0 : multipliers[i]);
      Optional<Factor> factor = factorAtMinimum(dropped);
      if (factor.isEmpty()) {
        return false;
      }
      double[] right = Arrays.copyOf(modelGradient(forced), n + m);
      System.arraycopy(at.valuesAfter(forced), 0, right, n, m);
      double[] solved = matrix.solve(factor.get(), right, dropped);
      step = Dense.plus(forced, -1, Arrays.copyOf(solved, n));
      multipliers = Dense.plus(multipliers, -1, Arrays.copyOfRange(solved, n, n + m));
      if (!reviseActiveSet()) {
        return Dense.isFinite(step, multipliers);
      }
    }
    return false;
  }

  private Optional<Factor> factorAtMinimum(boolean[] dropped) {
    double[] diagonal = new double[n + m];
    for (int attempt = 0; attempt < (strict ? 2 : 3); attempt++) {
      Arrays.fill(diagonal, n, n + m, attempt > 0 ? -DUAL_SHIFT : 0);
      if (attempt > 1) {
        double[] shifts = Dense.over(terms(), wideLengths());
        Arrays.setAll(
            diagonal, k -> k < n ? Math.max(1e-100, PRIMAL_SHIFT * shifts[k]) : -DUAL_SHIFT);
      }
      Optional<Factor> factor = matrix.factor(hessian, at.slopes, diagonal, dropped);
      if (factor.isEmpty() || matrix.hasInertiaOfMinimum(factor.get())) {
        return factor;
      }
    }
    return Optional.empty();
  }

  private double[] modelGradient(double[] move) {
    return Dense.plus(at.lagrangianGradient(multipliers), 1, symmetricTimes(hessian, move));
  }

  private double[] symmetricTimes(double[] entries, double[] x) {
    double[] product = new double[n];
    int[] rows = matrix.hessian.rows, columns = matrix.hessian.columns;
    for (int e = 0; e < entries.length; e++) {
      // A curvature may be infinite on a bound.
      product[rows[e]] += x[columns[e]] == 0 ? 0 : entries[e] * x[columns[e]];
      product[columns[e]] += rows[e] == columns[e] || x[rows[e]] == 0 ? 0 : entries[e] * x[rows[e]];
    }
    return product;
  }

  /**
   * Adds what the step breaks, drops what has no clear multiplier, and says if anything changed.
   */
  private boolean reviseActiveSet() {
    int[] old = sides.clone(), rows = program.jacobian.rows, columns = program.jacobian.columns;
    double[] gradient = modelGradient(step), lengths = wideLengths();
    double[] terms = terms();
    for (int j = 0; j < n; j++) {
      double next = at.x[j] + step[j], noise = ROUNDING * lengths[j];
      if (old[j] == 0) {
        sides[j] = next < program.lower[j] - noise ? 1 : next > program.upper[j] + noise ? -1 : 0;
      } else if (!program.isFixed(j) && !(old[j] * gradient[j] > WEAK * terms[j])) {
        sides[j] = 0;
      }
    }
    boolean[] clear = new boolean[m];
    for (int e = 0; e < rows.length; e++) {
      clear[rows[e]] |= multipliers[rows[e]] * Math.abs(at.slopes[e]) > WEAK * terms[columns[e]];
    }
    double[] values = at.valuesAfter(step), sizes = at.sensitivities(lengths);
    for (int i = 0; i < m; i++) {
      sides[n + i] =
          program.equality[i] || (old[n + i] == 0 ? values[i] > ROUNDING * sizes[i] : clear[i])
              ? 1
              : 0;
    }
    return !Arrays.equals(old, sides);
  }

  /** Returns by variable the size of what its entry of the Lagrangian's gradient is summed from. */
  private double[] terms() {
    double[] terms =
        Dense.plus(
            magnitudes(at.gradient), 1, symmetricTimes(magnitudes(hessian), magnitudes(at.x)));
    for (int e = 0; e < at.slopes.length; e++) {
      terms[program.jacobian.columns[e]] +=
          Math.abs(at.slopes[e] * multipliers[program.jacobian.rows[e]]);
    }
    return terms;
  }

  private static double[] magnitudes(double[] values) {
    double[] sizes = new double[values.length];
    Arrays.setAll(sizes, k -> Math.abs(values[k]));
    return sizes;
  }

  /** The typical size is 1 in these units, unless every variable has become far smaller. */
  private double[] wideLengths() {
    double typical = Math.max(FLOOR, Math.min(1, Dense.largest(at.x)));
    double[] lengths = new double[n];
    Arrays.setAll(lengths, j -> Math.max(Math.abs(at.x[j]), typical));
    return lengths;
  }

  /** Neither a distant start nor a distant origin inflates these. */
  private double[] narrowLengths() {
    double[] lengths = new double[n];
    for (int j = 0; j < n; j++) {
      double size = Math.abs(at.x[j]);
      lengths[j] =
          size <= ROUNDING
              ? FLOOR
              : Math.max(FLOOR * size, Math.min(size, Math.abs(at.x[j] - program.start[j])));
    }
    return lengths;
  }

  private double error(double[] lengths) {
    double error = Dense.largest(Dense.over(step, lengths));
    double[] free = new double[n];
    Arrays.setAll(free, j -> sides[j] == 0 ? lengths[j] : 0);
    double[] sizes = at.sensitivities(free), terms = at.sensitivities(magnitudes(at.x));
    for (int i = 0; i < m; i++) {
      double violation = sides[n + i] == 0 ? at.values[i] : Math.abs(at.values[i]);
      error = violation > 4 * EPSILON * terms[i] ? Math.max(error, violation / sizes[i]) : error;
    }
    return error;
  }
}
