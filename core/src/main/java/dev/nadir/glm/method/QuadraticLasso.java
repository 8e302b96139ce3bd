package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.penalty.ElasticNet;
import dev.nadir.internal.Indices;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;

/**
 * Minimises the loss's quadratic model plus the penalty over a working set. Coordinate sweeps find
 * the support; once they have cost as much as a factorisation would, Newton steps on that support
 * finish what sweeps would crawl through: an active-set method, whose free variables are those that
 * are neither zero nor on a bound.
 */
final class QuadraticLasso implements QuadraticSolver {
  private static final int MAX_ROUNDS = 2000;

  /** Makes dependent columns solvable: the step then follows the null space until one drops out. */
  private static final double FIRST_DAMPING = 1e-13;

  /** The relative error up to which a Newton step counts as exact, without being multiplied out. */
  private static final double TRUSTED_ERROR = 1e-9;

  /** What the damping is multiplied by after a factor or a Newton step has failed. */
  private static final double MORE_DAMPING = 100;

  /**
   * A factor that holds this share of the support is kept up: it will serve the rest of the path.
   */
  private static final double MOSTLY_FACTORED = 0.7;

  /** The rise of the model, as a share of the null loss, that counts as rounding. */
  private static final double ROUNDING = 1e-14;

  /** With so many coefficients crossing a kink, they are fixed at once and not one by one. */
  private static final int MIN_PROJECTED = 2;

  private final Run run;
  private final Problem problem;
  private final ElasticNet net;
  private final WorkingSet set;
  private final SetPenalty penalty;
  private final SetHessian hessian;
  private final SupportCholesky factor;
  private ArrayKernels kernels;
  private double damping = FIRST_DAMPING;
  private double lambda = Double.NaN;
  private double sweepCost;

  /** Whether a factor has been given up, which is likely to be worth making again. */
  private boolean refactor;

  /** The model's negative gradient at the set's values. */
  private double[] scores = {};

  QuadraticLasso(Run run, Problem problem, WorkingSet set, SetHessian hessian) {
    this.hessian = hessian;
    this.run = run;
    this.problem = problem;
    net = problem.net;
    this.set = set;
    penalty = new PlacedCoordinates(problem, set);
    kernels = ArrayKernels.of(run.backend());
    factor = new SupportCholesky(run);
  }

  @Override
  public void hessianChanged() {
    refactor |= factor.size() > 0;
    factor.clear();
    sweepCost = 0;
  }

  @Override
  public void retain(int[] positions) {
    dropFixed();
    for (int i = 0; i < factor.size(); i++) {
      factor.members[i] = Arrays.binarySearch(positions, factor.members[i]);
    }
    set.retain(positions);
  }

  @Override
  public void solve(double lambda, double[] scores, double tolerance) {
    begin(lambda, scores);
    double previous = Double.POSITIVE_INFINITY;
    boolean exact = false, idle = false;
    for (int round = 0; round < MAX_ROUNDS && run.interruption().isEmpty(); round++) {
      // Following the old support first keeps the sweep from admitting columns that would leave.
      boolean follow = round == 0 && (factor.size() > 0 || refactor);
      boolean supportChanged = follow || sweep(SETTLED * tolerance, exact && !idle);
      exact = factorIsWorthwhile() && newtonStep(true);
      double violation = violation(lambda, scores);
      if (violation <= tolerance || (exact && !supportChanged && violation > previous / 2)) {
        return;
      }
      idle = !supportChanged;
      previous = exact ? violation : Double.POSITIVE_INFINITY;
    }
  }

  /** While there is a factor, it admits the violators and takes one Newton step. */
  @Override
  public void improve(double lambda, double[] scores, double tolerance) {
    begin(lambda, scores);
    if ((factor.size() > 0 || refactor) && run.interruption().isEmpty()) {
      sweep(SETTLED * tolerance, true);
      if (newtonStep(false)) {
        return;
      }
    }
    solve(lambda, scores, tolerance);
  }

  private void begin(double next, double[] nextScores) {
    if (next != lambda && net.l1Ratio < 1) {
      hessianChanged();
    }
    lambda = next;
    scores = nextScores;
    kernels = ArrayKernels.of(run.backend());
  }

  @Override
  public double violation(double lambda, double[] scores) {
    return penalty.violation(lambda, scores);
  }

  @Override
  public boolean isDirect() {
    return true;
  }

  /**
   * Skips coordinates that are within the tolerance, and the free ones if a Newton step is to move
   * them.
   */
  private boolean sweep(double tolerance, boolean fixedOnly) {
    boolean supportChanged = false;
    for (int k = 0; k < set.size(); k++) {
      int j = set.columns[k];
      double old = set.values[k];
      if ((fixedOnly && isFree(k))
          || net.violation(j, old, scores[k], lambda) <= tolerance * (lambda * net.l1[j])) {
        continue;
      }
      double curvature = hessian.diagonal[set.columns[k]];
      double next = net.coordinateMinimum(j, scores[k] + curvature * old, curvature, lambda);
      if (next != old) {
        supportChanged |=
            Math.signum(next) != Math.signum(old)
                || net.isInterior(j, next) != net.isInterior(j, old);
        set.values[k] = next;
        kernels.axpy(old - next, hessian.rows[k], 0, scores, 0, set.size());
        sweepCost += set.size();
      }
    }
    return supportChanged;
  }

  private boolean factorIsWorthwhile() {
    double support = 0;
    for (int k = 0; k < set.size(); k++) {
      support += isFree(k) ? 1 : 0;
    }
    return refactor
        || factor.size() >= MOSTLY_FACTORED * support
        || sweepCost >= SupportCholesky.cost(support);
  }

  private boolean isFree(int k) {
    return net.isInterior(set.columns[k], set.values[k]);
  }

  /** Minimises over the support with its signs fixed. Returns false if rounding spoiled that. */
  private boolean newtonStep(boolean allScores) {
    return newtonStep(allScores, true);
  }

  private boolean newtonStep(boolean allScores, boolean mayProject) {
    refactor = false;
    if (factor.isWorn()) {
      factor.clear();
    }
    dropFixed();
    appendFree();
    while (factor.isIndefinite() && damping < 1) {
      damping = Math.min(1, MORE_DAMPING * damping);
      factor.clear();
      appendFree();
    }
    if (run.interruption().isPresent()) {
      return false;
    }
    double[] before = set.values.clone();
    double[] scoresBefore = scores.clone();
    double[] slopes = supportSlopes();
    boolean projected = false;
    for (double[] direction = solved(slopes); ; direction = solved(slopes)) {
      if (mayProject && crossings(direction) >= MIN_PROJECTED) {
        projected = true;
        slopes = project(direction);
        continue;
      }
      int blocked = advance(direction, slopes);
      if (blocked < 0) {
        break;
      }
      factor.remove(blocked);
      System.arraycopy(slopes, blocked + 1, slopes, blocked, factor.size() - blocked);
    }
    double[] step = Dense.plus(set.values, -1, before);
    if (2 * factor.size() > step.length && isWellConditioned(step, before)) {
      settleScores(step, allScores);
    } else {
      hessian.subtractTimes(step, scores);
    }
    if (descended(before, scoresBefore)) {
      return true;
    }
    System.arraycopy(before, 0, set.values, 0, before.length);
    System.arraycopy(scoresBefore, 0, scores, 0, before.length);
    if (projected) {
      return newtonStep(allScores, false);
    }
    damping = Math.min(1, MORE_DAMPING * damping);
    hessianChanged();
    refactor = false;
    return false;
  }

  private double[] supportSlopes() {
    double[] slopes = new double[factor.size()];
    for (int i = 0; i < slopes.length; i++) {
      slopes[i] = scores[factor.members[i]] - penaltySlope(factor.members[i], set.values);
    }
    return slopes;
  }

  private double penaltySlope(int k, double[] values) {
    return net.slope(set.columns[k], values[k], lambda);
  }

  /**
   * Returns whether the step has so much curvature that the factor's errors cannot have moved it.
   */
  private boolean isWellConditioned(double[] step, double[] before) {
    double gain = 0, diagonal = 0;
    for (int k = 0; k < step.length; k++) {
      if (step[k] != 0) {
        gain += step[k] * (scores[k] - penaltySlope(k, before));
        diagonal += step[k] * step[k] * hessian.diagonal[set.columns[k]];
      }
    }
    return damping * diagonal <= TRUSTED_ERROR * gain;
  }

  /** After an exact step the support's gradient balances its penalty; only the rest needs rows. */
  private void settleScores(double[] step, boolean all) {
    for (int k = 0; k < step.length; k++) {
      if (isFree(k)) {
        scores[k] = penaltySlope(k, set.values);
      } else if (all || step[k] != 0) {
        scores[k] -= kernels.dot(hessian.rows[k], 0, step, 0, step.length);
      }
    }
  }

  private double[] solved(double[] slopes) {
    double[] direction = slopes.clone();
    factor.solve(direction);
    return direction;
  }

  /** Returns where a whole step takes a row's coefficient if it stops at its kinks and bounds. */
  private double stopped(int row, double move) {
    double value = set.values[factor.members[row]];
    double end = net.breakpoint(set.columns[factor.members[row]], value, move, lambda);
    return move > 0 ? Math.min(end, value + move) : Math.max(end, value + move);
  }

  private int crossings(double[] direction) {
    int count = 0;
    for (int i = 0; i < factor.size(); i++) {
      // NaN must not count, since no projection would remove it.
      double cut = stopped(i, direction[i]) - (set.values[factor.members[i]] + direction[i]);
      count += Math.abs(cut) > 0 ? 1 : 0;
    }
    return count;
  }

  /**
   * Takes the whole step and fixes all that it stops, as a primal-dual active-set method does. That
   * need not descend. Returns the slopes that are left.
   */
  private double[] project(double[] direction) {
    double[] cut = new double[set.size()], left = new double[set.size()];
    for (int i = 0; i < factor.size(); i++) {
      int k = factor.members[i];
      double next = stopped(i, direction[i]);
      cut[k] = next - (set.values[k] + direction[i]);
      set.values[k] = next;
    }
    hessian.subtractTimes(cut, left);
    dropFixed();
    return Dense.pick(left, Arrays.copyOf(factor.members, factor.size()));
  }

  /** Steps until a coefficient meets a kink or bound; returns its row in the factor, or −1. */
  private int advance(double[] direction, double[] slopes) {
    double length = 1, stop = 0;
    int blocked = -1;
    for (int i = 0; i < factor.size(); i++) {
      double value = set.values[factor.members[i]];
      double end = net.breakpoint(set.columns[factor.members[i]], value, direction[i], lambda);
      if (direction[i] != 0 && (end - value) / direction[i] < length) {
        length = (end - value) / direction[i];
        stop = end;
        blocked = i;
      }
    }
    for (int i = 0; i < factor.size(); i++) {
      int k = factor.members[i];
      set.values[k] =
          i == blocked
              ? stop
              : net.bounds().clamp(set.columns[k], set.values[k] + length * direction[i]);
      slopes[i] *= 1 - length;
    }
    return blocked;
  }

  private boolean descended(double[] before, double[] scoresBefore) {
    double decrease = 0, size = 0;
    for (int k = 0; k < before.length; k++) {
      int j = set.columns[k];
      size +=
          Math.abs((set.values[k] - before[k]) * scoresBefore[k]) + net.value(j, before[k], lambda);
      decrease +=
          (set.values[k] - before[k]) * (scores[k] + scoresBefore[k]) / 2
              + net.change(j, set.values[k], before[k], lambda);
    }
    return decrease >= -ROUNDING * problem.scale.at(size);
  }

  private void dropFixed() {
    for (int i = factor.size() - 1; i >= 0; i--) {
      if (!isFree(factor.members[i])) {
        factor.remove(i);
      }
    }
  }

  private void appendFree() {
    int[] entering = largestFirst(unfactoredSupport());
    double[] ridge = Dense.scaled(lambda, Dense.pick(net.l2, Indices.pick(set.columns, entering)));
    factor.append(entering, hessian.rows, ridge, damping);
  }

  /** Small coefficients are the likeliest to leave, and the last rows the cheapest to remove. */
  private int[] largestFirst(int[] positions) {
    long[] keys = new long[positions.length];
    for (int i = 0; i < keys.length; i++) {
      int k = positions[i];
      double effect = Math.abs(set.values[k]) * problem.standardization.spreads[set.columns[k]];
      keys[i] = -(Double.doubleToLongBits(effect) >>> Integer.SIZE) << Integer.SIZE | k;
    }
    Arrays.sort(keys);
    for (int i = 0; i < keys.length; i++) {
      positions[i] = (int) keys[i];
    }
    return positions;
  }

  private int[] unfactoredSupport() {
    boolean[] factored = new boolean[set.size()];
    for (int i = 0; i < factor.size(); i++) {
      factored[factor.members[i]] = true;
    }
    int[] positions = new int[set.size() - factor.size()];
    int count = 0;
    for (int k = 0; k < factored.length; k++) {
      if (isFree(k) && !factored[k]) {
        positions[count++] = k;
      }
    }
    return Arrays.copyOf(positions, count);
  }
}
