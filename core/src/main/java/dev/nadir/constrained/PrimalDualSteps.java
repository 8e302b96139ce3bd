package dev.nadir.constrained;

import dev.nadir.constrained.Filter.Pair;
import dev.nadir.constrained.ScaledProgram.Point;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.sparse.SparseLdl.Factor;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Newton steps on a falling sequence of barrier problems. Its own error, which depends on the
 * scaling, only says when {@link ActiveSetNewton} tries to finish; that alone shows convergence.
 */
final class PrimalDualSteps implements Iteration {
  private static final double LEAST_MU = 1e-20, MAX_SHIFT = 1e30, DIVERGED = 1e20;

  /** A barrier problem is solved once its error is this many times μ. */
  private static final double BARRIER_TOLERANCE = 10;

  /**
   * The error at which the first finish is tried, and the fraction of it left at each further one.
   */
  private static final double FIRST_FINISH = 1e-3, NEXT_FINISH = 1e-2;

  private static final double NEARLY_FEASIBLE = 1e-6, MAX_FIRST_MULTIPLIER = 1e3;
  private static final int MAX_CORRECTIONS = 4, MAX_RESTORATIONS = 20, MAX_IDLE_STEPS = 5;

  private final Run run;
  private final ScaledProgram program;
  private final int n, m;
  private final HessianModel model;
  private final KktMatrix matrix;
  private final Barrier barrier;
  private final Filter filter;
  private final ActiveSetNewton finish;

  /** The constraints' rows are never dropped, though the slacks of equalities are fixed. */
  private final boolean[] dropped;

  private Point at;
  private double[] v, multipliers;
  private double lastShift, finishBelow = FIRST_FINISH, verified = Double.POSITIVE_INFINITY;
  private int restorations, idleSteps;
  private @Nullable Status ending;

  /** Takes whether only a strict minimum may pass, since another check can judge the rest. */
  PrimalDualSteps(Run run, SparseProgram given, double[] start, boolean strict) {
    this.run = run;
    program = new ScaledProgram(run, given, start);
    n = program.n;
    m = program.m;
    model = HessianModel.of(program);
    matrix = new KktMatrix(run, program, model.pattern(), model.pairs());
    finish = new ActiveSetNewton(run, program, matrix, strict);
    barrier = new Barrier(program);
    dropped = Arrays.copyOf(Arrays.copyOf(barrier.fixed, n), n + m);
    at = program.first;
    v = barrier.begin(at, 1e-2);
    filter = new Filter(pair(at, v).violation());
    multipliers = new double[m];
    ending = at.isFinite() ? null : Status.NON_FINITE;
    estimateMultipliers();
  }

  /** By least squares, unless that gives huge ones. */
  private void estimateMultipliers() {
    double[] diagonal = new double[n + m],
        right = Arrays.copyOf(Dense.scaled(-1, at.gradient), n + m);
    Arrays.setAll(diagonal, k -> k < n ? 1 : barrier.fixed[k] ? 0 : -1 - v[k] * v[k]);
    multipliers =
        matrix
            .factor(new double[matrix.hessian.rows.length], at.slopes, diagonal, dropped)
            .map(factor -> Arrays.copyOfRange(matrix.solve(factor, right, dropped), n, n + m))
            .filter(found -> Dense.largest(found) <= MAX_FIRST_MULTIPLIER)
            .orElse(new double[m]);
    Arrays.setAll(
        multipliers, i -> barrier.fixed[n + i] ? multipliers[i] : Math.max(0, multipliers[i]));
  }

  private double[] residuals(Point point, double[] where) {
    return Dense.plus(point.values, 1, Arrays.copyOfRange(where, n, n + m));
  }

  private Pair pair(Point point, double[] where) {
    double violation = Arrays.stream(residuals(point, where)).map(Math::abs).sum();
    return new Pair(
        violation, point.isFinite() ? point.objective + barrier.value(where) : Double.NaN);
  }

  private double[] lagrangianGradient() {
    double[] gradient = Arrays.copyOf(at.lagrangianGradient(multipliers), n + m);
    System.arraycopy(multipliers, 0, gradient, n, m);
    return gradient;
  }

  private double error(double mu) {
    double scale = Math.max(1, Arrays.stream(multipliers).map(Math::abs).average().orElse(0) / 100);
    double dual =
        Math.max(barrier.dualError(lagrangianGradient()), barrier.complementarityError(v, mu));
    return Math.max(dual / scale, Dense.largest(residuals(at, v)));
  }

  @Override
  public Optional<Status> step() {
    if (ending == null) {
      boolean moved = advance() && idleSteps < MAX_IDLE_STEPS;
      double error = error(0);
      if (program.growth(at.x) > DIVERGED) {
        double[] sizes = at.sensitivities(Arrays.stream(at.x).map(Math::abs).toArray()),
            broken = at.violations();
        Arrays.setAll(broken, i -> broken[i] == 0 ? 0 : broken[i] / sizes[i]);
        ending =
            Dense.largest(broken) <= 1e-14 && at.objective < -1e10
                ? Status.UNBOUNDED
                : Status.STALLED;
      } else if (error <= finishBelow || (!moved && isNearlyFeasible())) {
        finishBelow = NEXT_FINISH * error;
        finish.from(at, multipliers, barrier.activeSides(v)).ifPresent(this::adopt);
        moved &= error > 0;
      }
      ending = moved || ending != null ? ending : Status.STALLED;
    }
    return ending == Status.STALLED && verified > run.tolerance()
        ? run.interruption().or(() -> Optional.of(Status.STALLED))
        : Optional.ofNullable(ending);
  }

  private void adopt(ActiveSetNewton.Minimum minimum) {
    at = minimum.at();
    multipliers = minimum.multipliers();
    verified = minimum.error();
    ending = Status.STALLED;
  }

  private boolean advance() {
    while (barrier.mu > LEAST_MU
        && (error(barrier.mu) <= BARRIER_TOLERANCE * barrier.mu || idleSteps == 2)) {
      barrier.mu = Math.min(0.2 * barrier.mu, Math.pow(barrier.mu, 1.5));
      idleSteps += idleSteps == 2 ? 1 : 0;
      filter.clear();
    }
    double[] curvatures = barrier.curvatures(v);
    Optional<Factor> factor = withRightInertia(curvatures);
    return (factor.isPresent() && search(factor.get(), curvatures)) || restore();
  }

  /** Adds the least multiple of a positive diagonal that makes the step one of descent. */
  private Optional<Factor> withRightInertia(double[] curvatures) {
    double[] hessian = model.entries(at, multipliers), diagonal = new double[n + m];
    double[] shape = shiftShape(hessian);
    double shift = 0, dualShift = 0;
    while (shift <= MAX_SHIFT) {
      for (int k = 0; k < n + m; k++) {
        diagonal[k] =
            k < n
                ? curvatures[k] + shift * shape[k]
                : -dualShift - (barrier.fixed[k] ? 0 : 1 / curvatures[k]);
      }
      Optional<Factor> factor = matrix.factor(hessian, at.slopes, diagonal, dropped);
      if (factor.isEmpty() || matrix.hasInertiaOfMinimum(factor.get())) {
        lastShift = shift > 0 ? shift : lastShift;
        return factor;
      } else if (dualShift == 0 && matrix.mayLackRank(factor.get())) {
        dualShift = 1e-8 * Math.pow(barrier.mu, 0.25);
      } else if (shift > 0) {
        shift *= lastShift == 0 ? 100 : 8;
      } else {
        shift = lastShift == 0 ? 1e-4 : Math.max(1e-20, lastShift / 3);
      }
    }
    return Optional.empty();
  }

  /** Follows the Hessian's diagonal, so that one stiff variable does not hold back the others. */
  private double[] shiftShape(double[] hessian) {
    double[] own = new double[n];
    int[] rows = matrix.hessian.rows, columns = matrix.hessian.columns;
    for (int e = 0; e < rows.length; e++) {
      if (rows[e] == columns[e] && rows[e] < n) {
        own[rows[e]] += Math.abs(hessian[e]);
      }
    }
    Arrays.setAll(own, j -> Math.max(1, own[j]));
    return own;
  }

  /** A step of v, and one of the constraints' multipliers. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Direction(double[] primal, double[] dual) {}

  /** The slacks are eliminated before the solve, and recovered after it. */
  private Direction direction(Factor factor, double[] curvatures, double[] residuals) {
    double[] gradient = Dense.plus(lagrangianGradient(), 1, barrier.gradient(v)),
        right = new double[n + m];
    Arrays.setAll(
        right,
        k ->
            k < n
                ? -gradient[k]
                : (barrier.fixed[k] ? 0 : gradient[k] / curvatures[k]) - residuals[k - n]);
    double[] step = matrix.solve(factor, right, dropped), dual = Arrays.copyOfRange(step, n, n + m);
    for (int k = n; k < n + m; k++) {
      step[k] = barrier.fixed[k] ? 0 : -(gradient[k] + step[k]) / curvatures[k];
    }
    return new Direction(step, dual);
  }

  private boolean search(Factor factor, double[] curvatures) {
    Direction newton = direction(factor, curvatures, residuals(at, v));
    if (!Dense.isFinite(newton.primal, newton.dual)) {
      return false;
    }
    Pair here = pair(at, v);
    double slope =
        Dense.dot(barrier.gradient(v), newton.primal)
            + Dense.dot(at.gradient, Arrays.copyOf(newton.primal, n));
    double longest = barrier.longestStep(v, newton.primal);
    boolean tiny =
        Dense.largest(
                Dense.over(newton.primal, Arrays.stream(v).map(x -> 1 + Math.abs(x)).toArray()))
            < 1e-14;
    idleSteps = tiny ? idleSteps + 1 : 0;
    for (double length = longest; run.interruption().isEmpty(); length /= 2) {
      Direction tried = newton;
      double taken = length, before = here.violation();
      double[] target = residuals(at, v);
      for (int corrections = 0; ; corrections++) {
        double[] next = Dense.plus(v, taken, tried.primal);
        Point trial = program.at(next);
        Pair there = pair(trial, next);
        if ((tiny && Double.isFinite(there.value())) || filter.accept(here, there, length, slope)) {
          move(trial, next, tried, taken);
          return true;
        }
        // Second-order corrections follow the constraints' curvature, for as long as that helps.
        boolean helps =
            corrections == 0
                ? length == longest && there.violation() > Math.max(before, 1e-10)
                : there.violation() < 0.99 * before;
        if (!helps || corrections == MAX_CORRECTIONS || !trial.isFinite()) {
          break;
        }
        before = there.violation();
        target = Dense.plus(residuals(trial, next), taken, target);
        tried = direction(factor, curvatures, target);
        taken = barrier.longestStep(v, tried.primal);
        if (!Dense.isFinite(tried.primal)) {
          break;
        }
      }
      if (length < filter.shortestStep(here, slope)) {
        break;
      }
    }
    return false;
  }

  private void move(Point trial, double[] next, Direction direction, double length) {
    multipliers = Dense.plus(multipliers, length, direction.dual);
    model.update(
        Dense.plus(trial.x, -1, at.x),
        Dense.plus(trial.lagrangianGradient(multipliers), -1, at.lagrangianGradient(multipliers)));
    barrier.moveMultipliers(v, direction.primal, next);
    at = trial;
    v = next;
  }

  /** Returns whether the run can go on from a point that breaks the constraints less. */
  private boolean restore() {
    double before = Dense.norm(residuals(at, v));
    if (restorations++ == MAX_RESTORATIONS || before <= 1e-10) {
      return false;
    }
    at = Restoration.from(at, program, barrier, matrix);
    v = barrier.begin(at, Math.min(1e-2, before / 10));
    filter.clear();
    estimateMultipliers();
    return Dense.norm(at.violations()) <= 0.9 * before;
  }

  /** Returns whether another method could take over from here. */
  boolean isNearlyFeasible() {
    return at.isFinite()
        && Dense.largest(at.x) <= 1 / NEARLY_FEASIBLE
        && Dense.largest(at.violations()) <= NEARLY_FEASIBLE;
  }

  double[] multipliers() {
    double[] admissible = new double[m];
    Arrays.setAll(
        admissible, i -> program.equality[i] ? multipliers[i] : Math.max(0, multipliers[i]));
    return program.multipliersInUnits(admissible);
  }

  @Override
  public double objective() {
    return program.objectiveInUnits(at);
  }

  @Override
  public double optimality() {
    return verified;
  }

  @Override
  public double[] point() {
    return program.inUnits(at.x);
  }
}
