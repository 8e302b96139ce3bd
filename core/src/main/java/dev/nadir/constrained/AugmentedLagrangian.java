package dev.nadir.constrained;

import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.internal.Require;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import dev.nadir.solve.internal.EarlyTermination;
import dev.nadir.solve.internal.kkt.KktError;
import dev.nadir.solve.internal.kkt.Lengths;
import dev.nadir.solve.internal.kkt.Sample;
import dev.nadir.solve.internal.kkt.VerifiedIteration;
import java.util.Arrays;
import java.util.List;

/**
 * Minimises under nonlinear equalities and inequalities, from any start. Bounds are kept exactly,
 * and no function is called outside them. One iteration is one inner minimisation: by trust region
 * for up to 150 variables (30 if a Hessian must be differenced), else by L-BFGS-B.
 *
 * <p>The tolerance (default 1e-8) applies to {@code kktResidual}: the Newton step of the optimality
 * conditions relative to each variable, and each violation relative to its constraint's terms. A
 * maximum or a saddle is left. {@code infeasible} means that no feasible point was ever evaluated,
 * and that the violation has a positive local minimum. See docs/convergence.md.
 *
 * <p>Source: Lu, <i>Practical Topics in Optimization</i>, sections 5.2 (quadratic penalty) and 5.3
 * (augmented Lagrangian).
 */
public final class AugmentedLagrangian extends Solver<AugmentedLagrangian> {
  private static final double MAX_GROWTH = 1e6;

  /** After a successful step the tolerances are divided by the penalty, or by at least this. */
  private static final double MIN_TIGHTENING = 2;

  private static final double MAX_VIOLATION_TIGHTENING = 10;

  /** After the penalty grows, the violation's target is the penalty to this power. */
  private static final double VIOLATION_TARGET_EXPONENT = -0.1;

  /** And the inner tolerance is this over the penalty. */
  private static final double INNER_TOLERANCE_FACTOR = 1e-2;

  /** The most that the penalty grows by while the active set stays the same. */
  private static final double STABLE_ACTIVE_SET_GROWTH = 2;

  /** How the multipliers λ and the penalty σ are revised. */
  public enum Rule {
    /** λ moves while the violation keeps up with a shrinking target; otherwise σ grows. */
    SLACK("alm-slack"),
    /** λ moves and σ grows at every iteration. */
    CLASSIC("augmented-lagrangian"),
    /** λ stays zero and σ grows. */
    QUADRATIC_PENALTY("quadratic-penalty"),
    /**
     * Nearly active inequalities count as equalities; a change of that set zeroes λ and raises σ.
     */
    ACTIVE_SET("alm-active-set"),
    /** λ takes gradient steps on the dual, and σ stays. */
    DUAL_ASCENT("alm-dual-ascent"),
    /** λ takes Newton steps on the dual, and σ stays. It needs a dense Hessian. */
    DUAL_NEWTON("alm-dual-newton");

    private final String id;

    Rule(String id) {
      this.id = id;
    }

    /** Returns the id that results carry. */
    public String id() {
      return id;
    }
  }

  private static final double NEARLY_ACTIVE = 1e-6;

  private Rule rule = Rule.SLACK;
  private double firstPenalty = 100;
  private double growth = 10;
  private double dualStep = 1;
  private boolean scaled = true;

  private AugmentedLagrangian() {
    super(1e-8, 1000);
  }

  /** Returns the method with eliminated slacks and adaptive tolerances, on a scaled problem. */
  public static AugmentedLagrangian defaults() {
    return new AugmentedLagrangian();
  }

  /** Sets the rule. */
  public AugmentedLagrangian rule(Rule rule) {
    return with(copy -> copy.rule = rule);
  }

  /** Sets the first penalty; by default 100. Under any rule it grows if an inner solve diverges. */
  public AugmentedLagrangian penalty(double penalty) {
    return with(copy -> copy.firstPenalty = Require.positive("penalty", penalty));
  }

  /** Sets the factor by which the penalty grows; by default 10. */
  public AugmentedLagrangian growth(double growth) {
    return with(copy -> copy.growth = Require.between("growth", growth, 1, MAX_GROWTH));
  }

  /** Sets the step of dual ascent as a fraction of the penalty; by default 1. */
  public AugmentedLagrangian dualStep(double fraction) {
    return with(copy -> copy.dualStep = Require.strictlyBetween("dualStep", fraction, 0, 2));
  }

  /**
   * Sets whether each function is divided by its sensitivity at the current point, as by default.
   */
  public AugmentedLagrangian scaled(boolean scaled) {
    return with(copy -> copy.scaled = scaled);
  }

  /** Minimises the objective subject to the constraints. */
  public Optimum minimize(Smooth objective, List<Constraint> constraints, double[] start) {
    try (Run run = Run.start(this, objective.work(start.length))) {
      return minimize(run, objective, constraints, start);
    }
  }

  /** Minimises under the budgets and on the backend of a run that the caller has started. */
  public Optimum minimize(Run run, Smooth objective, List<Constraint> constraints, double[] start) {
    Bounds bounds = Constraint.bounds(constraints, Require.finite("start", start).length);
    if (bounds.isEmpty()) {
      Result refused =
          run.drive(rule.id, "kktResidual", new EarlyTermination(Status.INFEASIBLE, start));
      return new Optimum(refused, objective, constraints, new double[0]);
    }
    VerifiedIteration steps = steps(run, objective, constraints, bounds, start);
    Result result = run.drive(rule.id, "kktResidual", steps);
    return new Optimum(result, objective, constraints, steps.multipliers());
  }

  VerifiedIteration steps(
      Run run, Smooth objective, List<Constraint> constraints, Bounds bounds, double[] start) {
    long general = constraints.stream().filter(constraint -> !constraint.isBound()).count();
    // Several points are held at once, each with its Jacobian.
    Require.heap(
        32.0 * general * start.length,
        rule.id + ", unlike interior-point, has a dense Jacobian that");
    Feasibility feasibility = new Feasibility(run, objective, constraints, bounds, start);
    double[] zero = new double[feasibility.nlp.constraints.size()];
    Steps first = new Steps(run, feasibility, feasibility.start, zero, feasibility.lengths.typical);
    return new VerifiedSteps(run, feasibility, first);
  }

  /** Restarts the method with each variable measured by its present size. */
  private final class VerifiedSteps extends VerifiedIteration {
    /**
     * A restart whose relative violation exceeds this looks for a feasible point, and raises the
     * penalty.
     */
    private static final double RESTORATION_THRESHOLD = 1e-6;

    private final Feasibility feasibility;
    private Steps steps;
    private int infeasibleRestarts;

    VerifiedSteps(Run run, Feasibility feasibility, Steps first) {
      super(run, feasibility.nlp, first);
      this.feasibility = feasibility;
      steps = first;
    }

    @Override
    protected Lengths lengths() {
      return feasibility.lengths;
    }

    @Override
    protected double[] estimates() {
      return steps.bestMultipliers();
    }

    @Override
    protected Iteration restart(KktError from) {
      boolean usable = rule != Rule.QUADRATIC_PENALTY && from.error() < 1;
      double[] multipliers = usable ? from.multipliers() : new double[nlp.constraints.size()];
      steps =
          new Steps(
              run,
              feasibility,
              feasibility.nlp.at(from.at.x),
              multipliers,
              steps.scales.present(from.at.x));
      if (from.infeasibility > RESTORATION_THRESHOLD) {
        steps.restoreFirst = true;
        steps.raisePenalty(++infeasibleRestarts);
      }
      return steps;
    }
  }

  private final class Steps extends OuterSteps {
    private double violationTarget;

    Steps(Run run, Feasibility feasibility, Sample start, double[] multipliers, double[] units) {
      super(run, feasibility, start, multipliers, units, firstPenalty, scaled);
      if (rule == Rule.SLACK) {
        resetTargets();
      }
    }

    @Override
    void updateMultipliers(double[] estimates, Merit merit, double weight) {
      switch (rule) {
        case SLACK -> updateByTolerances(estimates, weight);
        case CLASSIC -> {
          multipliers = estimates;
          penalty *= growth;
        }
        case QUADRATIC_PENALTY -> penalty *= growth;
        case ACTIVE_SET -> updateByActiveSet(estimates);
        case DUAL_ASCENT -> moveBy(Dense.scaled(dualStep, Dense.plus(estimates, -1, multipliers)));
        case DUAL_NEWTON -> moveBy(newtonStep(estimates, merit, weight));
      }
    }

    private void moveBy(double[] step) {
      double[] moved = new double[step.length];
      Arrays.setAll(moved, i -> nlp.admissible(i, multipliers[i] + step[i]));
      multipliers = moved;
    }

    private void updateByTolerances(double[] estimates, double weight) {
      // The change in λ over σ is max(c, −λ/σ), the violation once slacks are eliminated.
      double violation = 0;
      for (int i = 0; i < estimates.length; i++) {
        violation =
            Math.max(
                violation, Math.abs(estimates[i] - multipliers[i]) * weight * sizes[i] / penalty);
      }
      if (violation <= violationTarget) {
        multipliers = estimates;
        violationTarget /= Math.max(MIN_TIGHTENING, Math.min(MAX_VIOLATION_TIGHTENING, penalty));
        innerTolerance /= Math.max(MIN_TIGHTENING, penalty);
      } else {
        penalty *= growth;
        resetTargets();
      }
    }

    private void resetTargets() {
      violationTarget = Math.pow(penalty, VIOLATION_TARGET_EXPONENT);
      innerTolerance = INNER_TOLERANCE_FACTOR / penalty;
    }

    private void updateByActiveSet(double[] estimates) {
      boolean changed = false;
      for (int i = 0; i < estimates.length; i++) {
        boolean active =
            nlp.constraints.get(i).isEquality()
                || (twoSided[i]
                    ? estimates[i] >= 0
                    : sample.values[i] >= -NEARLY_ACTIVE * sizes[i] / penalty);
        changed |= active != twoSided[i];
        twoSided[i] = active;
      }
      multipliers = changed ? new double[estimates.length] : estimates;
      penalty *= changed ? growth : Math.min(STABLE_ACTIVE_SET_GROWTH, growth);
    }

    /**
     * Solves J·H⁻¹·Jᵀ·s = c once the active set has stopped changing; else takes the gradient step.
     */
    private double[] newtonStep(double[] estimates, Merit merit, double weight) {
      double[] step = Dense.plus(estimates, -1, multipliers);
      int[] active = Iterate.active(nlp, estimates);
      if (!Arrays.equals(active, Iterate.active(nlp, multipliers))) {
        return step;
      }
      int[] free = Iterate.free(sample, sample.lagrangianGradient(1, estimates));
      double[][] hessian = Dense.square(sample.x.length, "use alm-slack");
      merit.hessian(sample.x, hessian);
      double[][] normals = Dense.pick(sample.jacobian, active, free);
      Cholesky.of(Dense.pick(hessian, free, free))
          .map(factor -> Arrays.stream(normals).map(factor::solve).toArray(double[][]::new))
          .flatMap(solved -> Cholesky.of(Dense.products(normals, solved)))
          .map(factor -> factor.solve(Dense.pick(sample.values, active)))
          .ifPresent(
              newton -> {
                for (int a = 0; a < active.length; a++) {
                  step[active[a]] = newton[a] / weight;
                }
              });
      return step;
    }
  }
}
