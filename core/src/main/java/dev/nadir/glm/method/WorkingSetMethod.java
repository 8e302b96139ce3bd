package dev.nadir.glm.method;

import dev.nadir.glm.Certificate;
import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A working-set method, as in Celer (Massias, Gramfort and Salmon, 2018): it solves on a few
 * promising columns, certifies over all of them, and adds the KKT violators. One step is one such
 * round, with at most one pass over the whole matrix.
 */
final class WorkingSetMethod extends CertifiedMethod {
  private static final int MAX_IDLE_STEPS = 5;

  /** A step makes progress if it cuts the measure to this share, or the objective by this one. */
  private static final double CONTRACTION = 0.9, ROUNDING = 1e-14;

  /** Correlations are extrapolated along the path by at most this many of the last steps. */
  private static final double FARTHEST_AHEAD = 2;

  /** The set is pruned once this many members, and this share of them, can leave. */
  private static final int MIN_PRUNED = 32, PRUNED_ONE_IN = 20;

  /**
   * Without a penalty the measure says little about the coefficients, so solve as rounding allows.
   */
  private static final double TIGHTEST = 1e-13;

  /**
   * The penalty counts as at least this share of the null loss when a gap is turned into a
   * violation.
   */
  private static final double MIN_PENALTY_SHARE = 0.1;

  /** What the inner tolerance is divided by after a first attempt, and after each idle step. */
  private static final double ON_RETRY = 8, ON_IDLE = 100;

  /** With {@code newton} the Hessian follows the point; without, it stays at its upper bound. */
  record Factory(boolean newton) implements MethodFactory {
    @Override
    public Method create(Run run, LossOracle oracle, Certificate start, boolean wholePath) {
      return new WorkingSetMethod(run, oracle, start, newton, wholePath);
    }
  }

  private final Run run;
  private final Problem problem;
  private final LossOracle oracle;
  private final WorkingSet set;
  private final FeatureRanking ranking;
  private final Subproblem subproblem;
  private final CovarianceUpdates covariance;

  private final double tolerance;

  private @Nullable SafeScreening screening;
  private double earlierLambda = Double.NaN;
  private double[] earlierCorrelations;
  private double bestOptimality;
  private double bestObjective;
  private int idleSteps;
  private int attempts;

  /** The outcome of a step that has been computed but not yet taken, and its optimality. */
  private @Nullable Certificate reached;

  private double reachedOptimality;

  private WorkingSetMethod(
      Run run, LossOracle oracle, Certificate start, boolean newton, boolean wholePath) {
    super(start);
    this.run = run;
    this.oracle = oracle;

    tolerance = run.tolerance();
    problem = oracle.problem;
    set = new WorkingSet(run, oracle, start.point);
    ranking = new FeatureRanking(problem, set, run.backend());
    subproblem = new Subproblem(run, oracle, set, newton, start.point);

    earlierCorrelations = start.correlations;
    covariance = new CovarianceUpdates(oracle, set, start, wholePath);
  }

  @Override
  public void startAt(double next) {
    // Between changes of support the correlations are linear in lambda.
    double ahead = (next - lambda) / (lambda - earlierLambda);
    ranking.score(
        next,
        certificate.correlations,
        earlierCorrelations,
        Math.abs(ahead) <= FARTHEST_AHEAD ? ahead : 0);
    earlierCorrelations = certificate.correlations;
    earlierLambda = lambda;
    super.startAt(next);
    bestOptimality = Double.POSITIVE_INFINITY;
    bestObjective = Double.POSITIVE_INFINITY;
    idleSteps = 0;
    attempts = 0;
    reached = null;
    if (!certificate.complete && optimality <= tolerance) {
      recertify();
    }
  }

  @Override
  public Optional<Status> step() {
    if (reached == null) {
      compute(List.of(this));
    }
    takeReached();
    ranking.score(lambda, certificate.correlations, certificate.correlations, 0);
    boolean progressed =
        optimality < CONTRACTION * bestOptimality
            || objective() < bestObjective - ROUNDING * problem.scale.at(objective());
    idleSteps = progressed ? 0 : idleSteps + 1;
    bestOptimality = Math.min(bestOptimality, optimality);
    bestObjective = Math.min(bestObjective, objective());
    return idleSteps >= MAX_IDLE_STEPS ? Optional.of(Status.STALLED) : Optional.empty();
  }

  @Override
  public double knownLoss(Coefficients point) {
    return covariance.loss(point);
  }

  @Override
  public void prepareForFolds() {
    covariance.fill();
  }

  @Override
  public void reuse(Method onAllRows) {
    if (onAllRows instanceof WorkingSetMethod whole && run.interruption().isEmpty()) {
      covariance.deriveFrom(whole.covariance);
    }
  }

  /** Computes together the first step of those that are working-set methods and need one. */
  static void prepare(List<Method> methods) {
    List<WorkingSetMethod> sharing = new ArrayList<>();
    for (Method method : methods) {
      if (method instanceof WorkingSetMethod one && one.optimality > one.tolerance) {
        sharing.add(one);
      }
    }
    if (sharing.size() > 1) {
      compute(sharing);
    }
  }

  private static void compute(List<WorkingSetMethod> all) {
    int threads = all.get(0).run.backend().threads();
    Parallel.forEach(all.size(), threads, k -> all.get(k).beginSubproblem());
    List<Subproblem> subproblems = new ArrayList<>();
    for (WorkingSetMethod one : all) {
      subproblems.add(one.subproblem);
    }
    Subproblem.finish(subproblems);
    certify(all);
  }

  private void beginSubproblem() {
    covariance.fill();
    if (!covariance.applies) {
      int[] staying = ranking.staying();
      if (set.size() - staying.length > MIN_PRUNED + set.size() / PRUNED_ONE_IN) {
        subproblem.retain(staying);
      }
      subproblem.add(ranking.entering(certificate.point.columns.length));
    }
    double target = lambda > 0 ? violationFor(tolerance) : Math.min(tolerance, TIGHTEST);
    subproblem.begin(lambda, certificate, target);
  }

  /**
   * A relative violation of v scales the dual point, which costs v times the penalty in gap. Under
   * a weak ridge term it costs more, so a step without progress tightens the next.
   */
  private double violationFor(double gap) {
    double share =
        problem.regularizer.value(certificate.point, lambda) / problem.scale.at(objective());
    // The KKT residual counts a violation in full, and against what the free features leave.
    double cost =
        problem.hasGap(lambda)
            ? Math.max(MIN_PENALTY_SHARE, share)
            : Math.max(1, problem.slopeUnit() / problem.slopeAt(problem.unexplained));
    return Math.max(TIGHTEST, gap / (2 * cost))
        / (attempts++ == 0 ? 1 : ON_RETRY)
        / Math.pow(ON_IDLE, idleSteps);
  }

  private static void certify(List<WorkingSetMethod> all) {
    Parallel.forEach(
        all.size(), all.get(0).run.backend().threads(), k -> all.get(k).certifyWithoutScreening());
    List<WorkingSetMethod> left = new ArrayList<>();
    List<SafeScreening> screenings = new ArrayList<>();
    List<Coefficients> points = new ArrayList<>();
    for (WorkingSetMethod one : all) {
      if (one.reached == null) {
        left.add(one);
        screenings.add(one.screening());
        points.add(one.subproblem.point());
      }
    }
    if (!left.isEmpty()) {
      left.get(0).run.countEvaluation();
      List<Certificate> certificates =
          SafeScreening.certify(screenings, points, left.get(0).lambda);
      Parallel.forEach(
          left.size(),
          left.get(0).run.backend().threads(),
          k -> left.get(k).reach(certificates.get(k), 0));
    }
  }

  /** Made on demand, since a Gram matrix of all columns seldom needs it. */
  private SafeScreening screening() {
    if (screening == null) {
      screening = new SafeScreening(oracle, set);
    }
    return screening;
  }

  private void certifyWithoutScreening() {
    if (lambda == 0) {
      run.countEvaluation();
      reach(Certificate.of(oracle, subproblem.point()), 0);
    } else if (covariance.isFilled()) {
      Coefficients point = subproblem.point();
      reach(covariance.estimate(point), covariance.margin(point, lambda));
      reached = reachedOptimality <= tolerance ? reached : null;
    }
  }

  private void reach(Certificate next, double margin) {
    reached = next;
    reachedOptimality = next.optimality(lambda) + margin;
  }

  private void takeReached() {
    certificate = Objects.requireNonNull(reached);
    optimality = reachedOptimality;
    reached = null;
  }

  private void recertify() {
    if (reached == null) {
      certify(List.of(this));
    }
    takeReached();
  }

  @Override
  public Certificate certificate() {
    if (reached != null || (attempts == 0 && !certificate.complete && optimality > tolerance)) {
      // Stopped before a step: the gap at hand is a guess from the lambda before.
      recertify();
    }
    return certificate;
  }
}
