package dev.nadir.spark;

import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Proximal Newton steps on a working set. A step minimises a quadratic model on the driver and
 * spends one round on the result, and one more before it if the model needs Hessian rows.
 */
final class NewtonSteps implements Iteration {
  private static final int MOST_SECANTS = 10;
  private static final int MOST_HALVINGS = 30;
  private static final int MOST_IDLE_STEPS = 10;

  /** A Hessian is renewed if this many steps with it have not cut the violation tenfold. */
  private static final int PATIENCE = 3;

  private final Run run;
  private final ScaledProblem problem;
  private final WorkingSet set;
  private final double nullObjective;
  private final List<QuadraticModel.Secant> secants = new ArrayList<>();

  /** Before each step since the Hessian was taken. */
  private final List<Double> violations = new ArrayList<>();

  private Evaluation current;
  private DualityGap gap;
  private double bestGap = Double.POSITIVE_INFINITY;
  private int idleSteps;

  NewtonSteps(Run run, ScaledProblem problem, int mostWithHessian) {
    this.run = run;
    this.problem = problem;
    current = problem.evaluate(problem.interceptOnly());
    nullObjective = current.objective;
    gap = new DualityGap(problem, current, nullObjective);
    set = new WorkingSet(problem, mostWithHessian, current.point);
  }

  @Override
  public Optional<Status> step() {
    updateSet();
    double violation = current.violation(Arrays.stream(set.members()));
    if (violation == 0) {
      return Optional.of(Status.STALLED);
    }
    double[] target;
    try (Workspace memory = new Workspace(run.backend())) {
      target =
          new QuadraticModel(problem, set, secants, memory)
              .minimize(current, accuracy() * violation);
    }
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
      Evaluation trial = problem.evaluate(target);
      if (descends(trial)) {
        return moveTo(trial);
      }
      target = halfwayTo(target);
    }
    return Optional.of(Status.STALLED);
  }

  private void updateSet() {
    double inside = current.violation(Arrays.stream(set.members()));
    double outside = current.violation(set.outsiders());
    int age = violations.size();
    boolean stale =
        problem.logistic
            && set.hasHessian()
            && age >= PATIENCE
            && inside > violations.get(age - PATIENCE) / 10;
    // While the members are far from settled, what the outsiders seem to want may pass.
    boolean wanted = outside > (set.hasHessian() ? inside / 2 : 0);
    if (stale) {
      set.renew(current);
    }
    if (stale || (wanted && !set.grow(current))) {
      secants.clear();
      violations.clear();
    }
    violations.add(Math.hypot(inside, outside));
  }

  private boolean modelIsExact() {
    return !problem.logistic && set.hasHessian();
  }

  /** Returns by how much to cut the model's violation: the better the model, the further. */
  private double accuracy() {
    if (modelIsExact()) {
      return Math.max(1e-12, Math.min(1e-3, run.tolerance() / (100 * gap.lowerBound())));
    }
    return set.hasHessian() ? 1e-3 : 0.05;
  }

  private boolean descends(Evaluation trial) {
    double rise = trial.objective - current.objective;
    if (!(Math.abs(rise) < 1e-10 * nullObjective)) {
      return rise < 0;
    }
    // The objectives have cancelled; the mean of the two gradients still tells the change.
    return Arrays.stream(set.members()).mapToDouble(j -> riseAlong(j, trial)).sum() <= 0;
  }

  private double riseAlong(int j, Evaluation trial) {
    double from = current.point[j];
    double to = trial.point[j];
    double slope = (current.gradient[j] + trial.gradient[j] + problem.l2[j] * (from + to)) / 2;
    return slope * (to - from) + problem.l1[j] * (Math.abs(to) - Math.abs(from));
  }

  private double[] halfwayTo(double[] target) {
    double[] middle = new double[target.length];
    Arrays.setAll(middle, j -> (current.point[j] + target[j]) / 2);
    return middle;
  }

  private Optional<Status> moveTo(Evaluation next) {
    if (!modelIsExact()) {
      secants.add(new QuadraticModel.Secant(current, next));
      secants.subList(0, Math.max(0, secants.size() - MOST_SECANTS)).clear();
    }
    boolean lower = next.objective < current.objective - 1e-14 * nullObjective;
    current = next;
    gap = new DualityGap(problem, current, nullObjective);
    idleSteps = lower || gap.lowerBound() < bestGap ? 0 : idleSteps + 1;
    bestGap = Math.min(bestGap, gap.lowerBound());
    return idleSteps < MOST_IDLE_STEPS ? Optional.empty() : Optional.of(Status.STALLED);
  }

  @Override
  public double objective() {
    return current.objective;
  }

  /** The gap is left unknown while its bound shows that it cannot pass, which spares a round. */
  @Override
  public double optimality() {
    return gap.lowerBound() <= run.tolerance() ? gap.exact() : Double.POSITIVE_INFINITY;
  }

  double gap() {
    return gap.exact();
  }

  @Override
  public double[] point() {
    return problem.model(current.point);
  }
}
