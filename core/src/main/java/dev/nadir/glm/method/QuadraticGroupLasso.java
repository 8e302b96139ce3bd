package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.penalty.GroupLasso;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;

/**
 * Block coordinate descent on a working set's Hessian, with Anderson extrapolation. Once sweeps
 * have cost as much as a factorisation would, Newton steps on the groups that are not zero join
 * them.
 */
final class QuadraticGroupLasso implements QuadraticSolver {
  private static final int MAX_SWEEPS = 5000, MAX_HALVINGS = 12;

  private static final int MEMORY = 8;

  private final Run run;
  private final Problem problem;

  private final WorkingSet set;
  private final SetHessian hessian;
  private final GroupNewton newton;
  private final PlacedGroups groups;
  private double lambda;
  private double[] scores = {};

  QuadraticGroupLasso(
      Run run, Problem problem, GroupLasso penalty, WorkingSet set, SetHessian hessian) {
    this.hessian = hessian;
    this.run = run;
    this.problem = problem;
    groups = new PlacedGroups(problem, penalty, set);
    this.set = set;
    newton = new GroupNewton(run, problem.net, set, hessian);
  }

  @Override
  public void hessianChanged() {
    groups.forget();
    newton.clear();
  }

  @Override
  public void retain(int[] positions) {
    set.retain(positions);
    groups.forget();
    newton.clear();
  }

  @Override
  public double violation(double lambda, double[] scores) {
    return groups.violation(lambda, scores);
  }

  @Override
  public void solve(double lambda, double[] scores, double tolerance) {
    this.lambda = lambda;
    this.scores = scores;
    double[] spreads = Dense.pick(problem.standardization.spreads, set.columns);
    Anderson sweeps = new Anderson(MEMORY);
    Stagnation stagnation = new Stagnation();
    double sweepCost = 0;
    for (int sweep = 0; sweep < MAX_SWEEPS && run.interruption().isEmpty(); sweep++) {
      double violation = violation(lambda, scores);
      if (violation <= tolerance || stagnation.hasSetIn(violation)) {
        return;
      }
      double[] before = set.values.clone(), scoresBefore = scores.clone();
      sweepCost += sweep(SETTLED * tolerance);

      if (sweepCost >= newton.cost()) {
        newton.factor(groups.all(), lambda);
        sweepCost = 0;
      }
      if (newton.isFactored()) {
        // An old factor is kept for as long as its step gains more than a sweep.
        double gain = -change(before, scoresBefore, set.values, scores);
        if (!(newtonStep() > gain)) {
          newton.clear();
        }
        sweeps = new Anderson(MEMORY);
      } else {
        extrapolate(sweeps, Dense.each(Dense.plus(set.values, -1, before), spreads));
      }
    }
  }

  /** Returns the entries of the Hessian that it read. */
  private double sweep(double settled) {
    GaussSeidelSweep sweep = new GaussSeidelSweep(hessian, scores, run.backend().threads());
    for (PlacedGroup group : groups.all()) {
      update(group, sweep, settled);
    }
    sweep.finish();
    return (double) set.size() * set.size() / 2;
  }

  private void update(PlacedGroup group, GaussSeidelSweep sweep, double settled) {
    int first = group.positions[0], end = first + group.positions.length;
    sweep.before(first, end);
    group.gather(scores, group.scores);
    if (group.violation(set.values, lambda) > settled) {
      if (group.minimizer == null) {
        group.minimizer =
            group.group.minimizer(Dense.pick(hessian.rows, group.positions, group.positions));
      }
      group.minimizer.minimize(group.w, group.scores, lambda);
      for (int k = first; k < end; k++) {
        sweep.step[k] = group.w[k - first] - set.values[k];
        set.values[k] = group.w[k - first];
      }
      sweep.after(first, end);
    }
  }

  /** The scores are affine in the point, so they blend with it. */
  private void extrapolate(Anderson sweeps, double[] move) {
    int size = set.size();
    double[] state = Arrays.copyOf(set.values, 2 * size);
    System.arraycopy(scores, 0, state, size, size);
    sweeps.add(move, state);
    double[] blend = sweeps.blend().orElse(null);
    if (blend != null) {
      double[] guess = Arrays.copyOf(blend, size);
      moveIfLower(
          groups.withinPieces(set.values, guess, lambda),
          guess,
          Arrays.copyOfRange(blend, size, 2 * size));
    }
  }

  /** Returns what it gained. */
  private double newtonStep() {
    double[] direction =
        newton.direction(Dense.plus(scores, -1, groups.slopes(set.values, lambda)));
    double[] slopes = new double[direction.length];
    hessian.subtractTimes(direction, slopes);
    for (int halving = 0; halving <= MAX_HALVINGS; halving++) {
      // Among dependent columns the direction is far too long, and only its first kink is of use.
      double length = halving < MAX_HALVINGS ? Math.scalb(1.0, -halving) : toFirstKink(direction);
      double[] guess = Dense.plus(set.values, length, direction);
      double gain =
          moveIfLower(
              groups.withinPieces(set.values, guess, lambda),
              guess,
              Dense.plus(scores, length, slopes));
      if (gain > 0) {
        return gain;
      }
    }
    return 0;
  }

  /** Returns a step length, at most 1, that just takes a value to zero or onto a bound. */
  private double toFirstKink(double[] direction) {
    double length = 1;
    for (int k = 0; k < direction.length; k++) {
      if (direction[k] != 0) {
        double end = problem.net.breakpoint(set.columns[k], set.values[k], direction[k], lambda);
        length = Math.min(length, Math.nextUp((end - set.values[k]) / direction[k]));
      }
    }
    return length;
  }

  /** Takes the scores at a guess near the point; returns the gain, or 0 if it stayed. */
  private double moveIfLower(double[] point, double[] guess, double[] guessScores) {
    hessian.subtractTimes(Dense.plus(point, -1, guess), guessScores);
    double change = change(set.values, scores, point, guessScores);
    if (!(change < 0)) {
      return 0;
    }
    System.arraycopy(point, 0, set.values, 0, point.length);
    System.arraycopy(guessScores, 0, scores, 0, point.length);
    return -change;
  }

  /** The trapezoidal rule is exact for the quadratic. */
  private double change(double[] from, double[] fromScores, double[] to, double[] toScores) {
    double change = 0;
    for (int k = 0; k < from.length; k++) {
      change -= (to[k] - from[k]) * (fromScores[k] + toScores[k]) / 2;
    }
    return change + groups.change(from, to, lambda);
  }
}
