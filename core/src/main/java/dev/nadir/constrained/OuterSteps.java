package dev.nadir.constrained;

import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.secondorder.LbfgsB;
import dev.nadir.secondorder.TrustRegion;
import dev.nadir.solve.BoundedMinimizer;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.Walk;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The one loop of penalty and multiplier methods: minimise the merit function within the bounds,
 * then let a subclass revise the multipliers and the penalty. Divergence and stagnation lead to a
 * search for any feasible point, which tells unbounded and infeasible problems apart.
 */
abstract class OuterSteps implements Iteration {
  private static final double LARGEST_PENALTY = 1e16;
  private static final int MOST_IDLE_STEPS = 25;

  final Nlp nlp;

  /** In the problem's own units. */
  double[] multipliers;

  /** Which constraints the merit function treats as equalities. */
  final boolean[] twoSided;

  double penalty;
  double innerTolerance;
  Nlp.Sample sample;

  private final Run run;
  private final boolean scaled;
  private final double firstReach;
  private Kkt best;

  /** The last sample near enough to the origin for rounding not to hide a violation. */
  private Nlp.Sample anchor;

  private boolean innerFinished, innerDiverged;
  private double innerMeasure;
  private int stagnantSteps, idleSteps;

  OuterSteps(Run run, Nlp nlp, double[] start, double penalty, boolean scaled) {
    this.run = run;
    this.nlp = nlp;
    this.penalty = penalty;
    this.scaled = scaled;
    sample = nlp.new Sample(start);
    anchor = sample;
    firstReach = Math.max(1, Dense.largest(start));
    multipliers = new double[nlp.constraints.size()];
    twoSided = new boolean[multipliers.length];
    for (int i = 0; i < twoSided.length; i++) {
      twoSided[i] = nlp.constraints.get(i).isEquality();
    }
    best = new Kkt(nlp, sample, multipliers, Double.POSITIVE_INFINITY);
  }

  /**
   * Revises the multipliers and the penalty, once {@link #sample} minimises the merit function.
   *
   * @param estimates the first-order multipliers λ + σ·c
   * @param merit that function, times {@code weight}
   */
  abstract void revise(double[] estimates, Merit merit, double weight);

  final double scale(int i) {
    return scaled ? sample.scale(i) : 1;
  }

  private double[] penalties(double factor) {
    double[] penalties = new double[multipliers.length];
    Arrays.setAll(penalties, i -> factor / (scale(i) * scale(i)));
    return penalties;
  }

  @Override
  public final Optional<Status> step() {
    double weight = scaled ? 1 / sample.objectiveScale() : 1;
    Merit merit =
        new Merit(nlp, weight, Dense.scaled(weight, multipliers), penalties(penalty), twoSided);
    Nlp.Sample next = minimize(merit, sample, innerTolerance);
    if (innerDiverged
        || Walk.isEndless(anchor.value, next.value, Dense.largest(next.x) / firstReach)) {
      return afterDivergence(next);
    }
    double[] estimates = Dense.scaled(1 / weight, merit.estimates(next));
    stagnantSteps =
        next.infeasibility() > Math.max(run.tolerance(), 0.9 * sample.infeasibility())
            ? stagnantSteps + 1
            : 0;
    sample = next;
    anchor = Dense.largest(next.x) < 1e6 * firstReach ? next : anchor;
    // The inner measure allows for rounding, which a large penalty would make too lenient.
    record(
        estimates,
        penalty <= 1e6 && innerFinished ? innerMeasure / weight : Double.POSITIVE_INFINITY);
    if (innerFinished) {
      revise(estimates, merit, weight);
      penalty = Math.min(penalty, LARGEST_PENALTY);
    }
    if (stagnantSteps >= 4) {
      stagnantSteps = 0;
      Nlp.Sample nearest = leastViolating(sample);
      if (isInfeasible(nearest)) {
        return end(nearest, Status.INFEASIBLE);
      }
      sample = nearest;
    }
    return idleSteps > MOST_IDLE_STEPS ? Optional.of(Status.STALLED) : Optional.empty();
  }

  private void record(double[] estimates, double knownStationarity) {
    double[] admissible = new double[estimates.length];
    Arrays.setAll(admissible, i -> Kkt.admissible(nlp, i, estimates[i]));
    boolean unchanged = Arrays.equals(admissible, estimates);
    Kkt kkt =
        new Kkt(nlp, sample, admissible, unchanged ? knownStationarity : Double.POSITIVE_INFINITY)
            .refined();
    boolean descending = !innerFinished && sample.value < best.sample.value;
    idleSteps = kkt.residual < 0.99 * best.residual || descending ? 0 : idleSteps + 1;
    best = kkt.residual <= best.residual || descending ? kkt : best;
  }

  private Optional<Status> afterDivergence(Nlp.Sample far) {
    Nlp.Sample near = leastViolating(anchor);
    if (isInfeasible(near)) {
      return end(near, Status.INFEASIBLE);
    }
    Nlp.Sample restored = leastViolating(far);
    boolean feasible =
        IntStream.range(0, multipliers.length)
            .allMatch(
                i ->
                    nlp.constraints.get(i).violation(restored.values[i])
                        <= 1e-10 * restored.scale(i));
    boolean stillFar = restored.value - near.value < (far.value - near.value) / 1e3;
    if (feasible && stillFar && far.value < near.value) {
      return end(restored, Status.UNBOUNDED);
    }
    if (penalty >= LARGEST_PENALTY) {
      return Optional.of(Status.STALLED);
    }
    penalty *= 10;
    return Optional.empty();
  }

  private Nlp.Sample leastViolating(Nlp.Sample from) {
    double[] penalties = new double[multipliers.length];
    boolean[] equalities = new boolean[multipliers.length];
    for (int i = 0; i < penalties.length; i++) {
      penalties[i] = 1 / (from.scale(i) * from.scale(i));
      equalities[i] = nlp.constraints.get(i).isEquality();
    }
    return minimize(
        new Merit(nlp, 0, new double[penalties.length], penalties, equalities), from, 0);
  }

  /** Asks whether a second search, scaled afresh, still fails to cut the violation. */
  private boolean isInfeasible(Nlp.Sample nearest) {
    double violation = nearest.infeasibility();
    return violation > Math.max(run.tolerance(), 1e-12)
        && leastViolating(nearest).infeasibility() > 0.9 * violation
        && innerFinished;
  }

  private Optional<Status> end(Nlp.Sample at, Status status) {
    best = new Kkt(nlp, at, new double[multipliers.length], Double.POSITIVE_INFINITY);
    return Optional.of(status);
  }

  private Nlp.Sample minimize(Merit merit, Nlp.Sample from, double tolerance) {
    BoundedMinimizer<?> method = nlp.small ? TrustRegion.defaults() : LbfgsB.defaults();
    try (Workspace memory = new Workspace(run.backend())) {
      Iteration inner = method.begin(run, memory, merit, nlp.bounds, from.x);
      double target = Math.max(tolerance, run.tolerance() / 10);
      Optional<Status> ending = Optional.empty();
      int stepsLeft = nlp.small ? 300 : 5000;
      while (ending.isEmpty() && inner.optimality() > target && stepsLeft > 0) {
        stepsLeft = run.interruption().isPresent() ? 0 : stepsLeft - 1;
        ending = inner.step();
      }
      innerDiverged = ending.equals(Optional.of(Status.UNBOUNDED));
      innerFinished = stepsLeft > 0;
      innerMeasure = inner.optimality();
      return nlp.new Sample(inner.point());
    }
  }

  final double[] bestMultipliers() {
    return best.multipliers;
  }

  @Override
  public final double objective() {
    return best.sample.value;
  }

  @Override
  public final double optimality() {
    return best.residual;
  }

  @Override
  public final double[] point() {
    return best.sample.x;
  }
}
