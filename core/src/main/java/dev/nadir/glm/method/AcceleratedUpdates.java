package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Coupling;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Objects;

/**
 * FISTA on the quadratic model of a loss that couples its entries, with a diagonal metric and
 * gradient restarts (O'Donoghue and Candès, 2015). It is for working sets too large for a Hessian.
 * An iteration is two products, since the scores are affine in the point.
 */
final class AcceleratedUpdates implements QuadraticSolver {
  private static final int MAX_ITERATIONS = 2000;

  /**
   * The metric grows by at least this when a step finds more curvature, and each solve tries it
   * smaller.
   */
  private static final double GROWTH = 1.5, SHRINK = 0.9;

  private final Run run;
  private final LossOracle oracle;
  private final Problem problem;

  private final WorkingSet set;
  private final SetPenalty penalty;

  /** The Hessian is at most this times the metric, as far as steps have shown. */
  private double lipschitz = 1;

  AcceleratedUpdates(Run run, LossOracle oracle, WorkingSet set) {
    this.run = run;
    this.oracle = oracle;

    this.set = set;
    problem = oracle.problem;
    penalty = SetPenalty.of(problem, set);
  }

  @Override
  public void hessianChanged() {}

  @Override
  public void retain(int[] positions) {
    set.retain(positions);
    penalty.forget();
  }

  @Override
  public double violation(double lambda, double[] scores) {
    return penalty.violation(lambda, scores);
  }

  @Override
  public void solve(double lambda, double[] scores, double tolerance) {
    Coupling coupling = Objects.requireNonNull(set.coupling);
    lipschitz *= SHRINK;
    double[] metric = metric(coupling), ahead = set.values, scoresAhead = scores.clone();
    double momentum = 1;
    try (Matrix columns = oracle.matrix.select(set.columns)) {
      for (int k = 0;
          k < MAX_ITERATIONS
              && violation(lambda, scores) > tolerance
              && run.interruption().isEmpty();
          k++) {
        double[] next = prox(ahead, scoresAhead, metric, lambda),
            step = Dense.plus(next, -1, ahead);
        double[] image = hessianTimes(columns, step, coupling), scaled = Dense.each(metric, step);
        double excess = Dense.dot(step, image) / Dense.dot(step, scaled);
        if (excess > 1) {
          lipschitz *= Math.max(GROWTH, excess);
          metric = metric(coupling);
          continue;
        }
        double[] nextScores = Dense.plus(scoresAhead, -1, image),
            move = Dense.plus(next, -1, set.values);
        if (!(Dense.largest(move) > 0)) {
          return;
        }
        double last = Dense.dot(scaled, move) < 0 ? 1 : momentum;
        momentum = (1 + Math.sqrt(1 + 4 * last * last)) / 2;
        ahead = Dense.plus(next, (last - 1) / momentum, move);
        scoresAhead =
            Dense.plus(nextScores, (last - 1) / momentum, Dense.plus(nextScores, -1, scores));
        set.values = next;
        System.arraycopy(nextScores, 0, scores, 0, scores.length);
      }
    }
  }

  /** Each column's variance times its output's mean curvature. */
  private double[] metric(Coupling coupling) {
    double[] metric = new double[set.size()];
    for (int k = 0; k < metric.length; k++) {
      double spread = problem.standardization.spreads[set.columns[k]];
      metric[k] =
          lipschitz * spread * spread * coupling.trace(set.columns[k] % problem.family.outputs());
    }
    if (penalty instanceof PlacedGroups groups) {
      groups
          .all()
          .forEach(
              group ->
                  group.minimizer = group.group.minimizer(Dense.pick(metric, group.positions)));
    }
    return metric;
  }

  private double[] prox(double[] from, double[] scores, double[] metric, double lambda) {
    double[] to = from.clone();
    if (penalty instanceof PlacedGroups groups) {
      for (PlacedGroup group : groups.all()) {
        Objects.requireNonNull(group.minimizer)
            .minimize(group.gather(from, group.w), group.gather(scores, group.scores), lambda);
        Dense.place(group.w, group.positions, to);
      }
      return to;
    }
    for (int k = 0; k < to.length; k++) {
      to[k] =
          problem.net.coordinateMinimum(
              set.columns[k], scores[k] + metric[k] * from[k], metric[k], lambda);
    }
    return to;
  }

  private double[] hessianTimes(Matrix columns, double[] v, Coupling coupling) {
    Backend host = oracle.memory.backend();
    Vector onRows = host.vector(columns.rows()), product = host.vector(v.length);
    columns.multiply(host.borrow(v), onRows);
    double[] change = onRows.read();
    coupling.weigh(change);
    columns.multiplyTransposed(host.borrow(change), product);
    return product.read();
  }
}
