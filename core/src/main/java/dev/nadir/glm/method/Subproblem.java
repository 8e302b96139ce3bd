package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.SharedPasses;
import dev.nadir.glm.family.Family;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The fit restricted to a working set. A quadratic loss is its own model. The others take proximal
 * Newton steps (Lee, Sun and Saunders, 2014), and keep an old Hessian for as long as steps with it
 * converge quickly. Several folds may step together, and then share their passes over the data.
 */
final class Subproblem {
  private static final int MAX_STEPS = 100;

  /** With this many rows per member, a pass to try a predicted point costs more than it saves. */
  private static final int TALL = 8;

  /** The Newton steps that are blended. */
  private static final int MEMORY = 5;

  /** The path's last move is continued by at most this many times its length. */
  private static final double FARTHEST_AHEAD = 2;

  /**
   * The Hessian is renewed when a step cuts the violation to no less than this share per member and
   * output, up to a limit: the larger the set, the dearer a new one.
   */
  private static final double SLOW_PER_MEMBER = 1 / 1200.0, SLOWEST = 0.5;

  /** Each quadratic model is solved to this share of the violation. */
  private static final double FORCING = 0.05;

  /** Below this violation, a fresh Hessian that brings no progress shows rounding. */
  private static final double NEAR_ROUNDING = 1e-10;

  /** Without a stored Hessian, a step that leaves this share of the violation is slow. */
  private static final double SLOW_WITHOUT_HESSIAN = 0.1;

  /** An update by a few rows costs at least this share of a new Hessian, for its factor. */
  private static final double MIN_UPDATE_COST = 0.3;

  private final Run run;
  private final Problem problem;
  private final LossOracle oracle;
  private final WorkingSet set;
  private final NewtonLineSearch search;
  private final boolean newton, quadratic;
  private QuadraticSolver model;

  private double lambda = Double.NaN, earlierLambda = Double.NaN;
  private Coefficients earlier;

  // The state of one solve.
  private Anderson moves = new Anderson(MEMORY);
  private double tolerance, lastViolation, lastObjective;
  private int steps;
  private boolean active, fresh, shouldBeLast;

  Subproblem(Run run, LossOracle oracle, WorkingSet set, boolean newton, Coefficients start) {
    this.run = run;
    this.oracle = oracle;
    this.set = set;
    problem = oracle.problem;
    quadratic = problem.family.shape() == Family.Shape.QUADRATIC;
    this.newton = newton && !quadratic;
    search = new NewtonLineSearch(oracle, set, start.intercept);
    model = QuadraticSolver.of(run, oracle, set);
    add(start.columns);
    set.values = Dense.pick(start.dense(problem.columns), set.columns);
    earlier = start;
  }

  /** Adds columns to the working set, and gives up its Hessian if that would grow too large. */
  void add(int[] entering) {
    int[] columns = problem.regularizer.withBlocks(entering);
    if (set.wouldOutgrowHessian(columns)) {
      set.hessian = null;
      model = QuadraticSolver.of(run, oracle, set);
    }
    set.add(columns);
  }

  void retain(int[] positions) {
    model.retain(positions);
  }

  Coefficients point() {
    return search.point();
  }

  /** Begins to improve on the certified point, which the working set holds. */
  void begin(double next, Certificate current, double target) {
    double ahead = Math.log(next / lambda) / Math.log(lambda / earlierLambda);
    Coefficients past = earlier;
    if (next != lambda) {
      earlier = current.point;
      earlierLambda = lambda;
    }
    lambda = next;
    tolerance = target;
    active =
        !quadratic
            || set.hessian == null
            || (!model.isDirect() && TALL * set.size() > problem.response.rows());
    if (!active) {
      model.solve(lambda, Dense.pick(current.correlations, set.columns), tolerance);
      search.intercept = -set.atCentres(set.values);
      return;
    }
    moves = new Anderson(MEMORY);
    lastViolation = lastObjective = Double.POSITIVE_INFINITY;
    steps = 0;
    fresh = false;
    search.objective = current.objective(lambda);
    double[] here = search.state();
    search.propose(
        here, null, ahead > 0 && ahead < FARTHEST_AHEAD ? continued(here, past, ahead) : null);
  }

  /** Continues the path's last move, which is nearly straight in log lambda. */
  private double[] continued(double[] here, Coefficients past, double ahead) {
    double[] before =
        Arrays.copyOf(Dense.pick(past.dense(problem.columns), set.columns), here.length);
    before[set.size()] = past.intercept;
    return Dense.plus(here, ahead, Dense.plus(here, -1, before));
  }

  /** Completes the solves that these subproblems, all on one matrix, have begun. */
  static void finish(List<Subproblem> all) {
    int threads = all.get(0).run.backend().threads();
    List<int[]> sets = new ArrayList<>();
    for (Subproblem one : all) {
      sets.add(one.set.columns);
    }
    if (all.size() > 1 && !SharedPasses.pay(sets, all.get(0).problem.columns)) {
      // Alone, each keeps its own columns in cache from step to step.
      Parallel.forEach(all.size(), threads, k -> finish(List.of(all.get(k))));
      return;
    }
    for (List<Subproblem> next = active(all); !next.isEmpty(); next = active(next)) {
      List<Subproblem> moving = next;
      List<LossOracle> oracles = new ArrayList<>();
      List<Coefficients> trials = new ArrayList<>();
      for (Subproblem one : moving) {
        oracles.add(one.oracle);
        trials.add(one.point());
      }
      SharedPasses.prepareMoves(oracles, trials);
      Parallel.forEach(moving.size(), threads, k -> moving.get(k).settle());
      step(active(moving), threads);
    }
  }

  private static void step(List<Subproblem> all, int threads) {
    List<int[]> columns = new ArrayList<>();
    List<Vector> residuals = new ArrayList<>();
    for (Subproblem one : all) {
      columns.add(one.set.columns);
      residuals.add(one.oracle.datafit.residuals());
    }
    if (!all.isEmpty()) {
      List<double[]> correlations =
          SharedPasses.correlations(all.get(0).oracle, columns, residuals);
      Parallel.forEach(all.size(), threads, k -> all.get(k).step(correlations.get(k)));
    }
  }

  private static List<Subproblem> active(List<Subproblem> all) {
    List<Subproblem> active = new ArrayList<>();
    for (Subproblem one : all) {
      if (one.active) {
        active.add(one);
      }
    }
    return active;
  }

  private void settle() {
    boolean descended = search.settle(lambda);
    boolean done = steps > 0 && (descended ? shouldBeLast : fresh || !newton);
    active = !done && steps < MAX_STEPS && run.interruption().isEmpty();
  }

  /** Proposes a Newton step from these correlations of the members, unless they are good enough. */
  private void step(double[] correlations) {
    double[] scores = centred(correlations);
    double violation = Math.max(model.violation(lambda, scores), interceptViolation());
    // At a tiny lambda, rounding leaves a violation that is large beside the thresholds.
    boolean atRounding = violation < NEAR_ROUNDING || search.objective >= lastObjective;
    if (violation <= tolerance
        || ((fresh || quadratic) && violation >= lastViolation && atRounding)) {
      active = false;
      return;
    }
    double cost = Math.min(1, MIN_UPDATE_COST + set.refreshedShare);
    double slow =
        set.hessian == null
            ? SLOW_WITHOUT_HESSIAN
            : cost * Math.min(SLOWEST, SLOW_PER_MEMBER * set.size() * problem.family.outputs());
    fresh = newton && violation > slow * lastViolation;
    if (fresh) {
      set.refresh();
      model.hessianChanged();
      moves = new Anderson(MEMORY);
      scores = centred(correlations);
    }
    // The certificate reads these columns anyway, so a step that should be the last goes unchecked.
    shouldBeLast =
        lambda > 0
            && (quadratic || (steps > 0 && violation * (violation / lastViolation) <= tolerance));
    lastViolation = violation;
    lastObjective = search.objective;
    steps++;
    propose(
        scores,
        quadratic ? tolerance / 2 : Math.max(tolerance / 2, FORCING * Math.min(violation, 1)));
  }

  /** Steps with an old Hessian all err in the same way, which a blend of the last few cancels. */
  private void propose(double[] scores, double accuracy) {
    double[] before = search.state();
    model.improve(lambda, scores, accuracy);
    double[] move = Dense.plus(set.values, -1, Arrays.copyOf(before, set.size()));
    search.intercept += oracle.datafit.imbalance() / set.totalCurvature - set.atCentres(move);
    double[] reached = search.state();
    moves.add(Dense.each(move, Dense.pick(problem.standardization.spreads, set.columns)), reached);
    search.propose(before, reached, moves.blend().orElse(null));
  }

  private double[] centred(double[] correlations) {
    double[] scores = new double[correlations.length];
    double imbalance = oracle.datafit.imbalance();
    for (int k = 0; k < scores.length; k++) {
      scores[k] = correlations[k] - set.centres[set.columns[k]] * imbalance;
    }
    return scores;
  }

  /** Balancing the residuals moves every correlation by about this share of its threshold. */
  private double interceptViolation() {
    double worst = 1 / problem.slopeUnit();
    for (int j : set.columns) {
      if (lambda * problem.net.l1[j] > 0) {
        worst = Math.max(worst, problem.standardization.spreads[j] / (lambda * problem.net.l1[j]));
      }
    }
    return worst * Math.abs(oracle.datafit.imbalance());
  }
}
