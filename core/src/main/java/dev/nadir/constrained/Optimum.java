package dev.nadir.constrained;

import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.internal.Indices;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Summary;
import dev.nadir.solve.internal.Notes;
import java.util.Arrays;
import java.util.List;

/**
 * The best point of a problem with constraints. Its multipliers belong to the Lagrangian f + Σ λ·c,
 * so those of inequalities are not negative.
 */
public final class Optimum implements Solution {
  private final double[] point;
  private final double[] multipliers;
  private final double violation;
  private final double lagrangianGradient;
  private final Summary summary;
  private final List<String> notes;

  /**
   * Completes a result with what its constraints say about it. Those of bounds' multipliers follow
   * from the gradient.
   *
   * @param others the multiplier of each constraint that is not a bound, in order
   */
  public Optimum(Result result, Smooth objective, List<Constraint> constraints, double[] others) {
    point = result.point();
    summary = result.summary();
    notes = result.notes();
    multipliers = new double[constraints.size()];
    double[] slope = Dense.filled(point.length, Double.NaN);
    int[] every = Indices.upTo(point.length);
    boolean evaluable = !Constraint.bounds(constraints, point.length).isEmpty();
    if (evaluable) {
      objective.evaluate(point, slope);
    }
    double worst = 0;
    int next = 0;
    for (int i = 0; i < multipliers.length; i++) {
      Constraint constraint = constraints.get(i);
      Smooth function = constraint.function();
      if (constraint.isBound()) {
        worst = Math.max(worst, constraint.violation(function.value(point)));
      } else if (evaluable) {
        int[] own = function instanceof SparseSmooth sparse ? sparse.variables() : every;
        Smooth local = function instanceof SparseSmooth sparse ? sparse.local() : function;
        double[] row = new double[own.length];
        worst = Math.max(worst, constraint.violation(local.evaluate(Dense.pick(point, own), row)));
        multipliers[i] = others[next++];
        for (int k = 0; k < own.length && multipliers[i] != 0; k++) {
          slope[own[k]] += multipliers[i] * row[k];
        }
      }
    }
    for (int i = 0; evaluable && i < multipliers.length; i++) {
      if (constraints.get(i).function() instanceof Constraint.OneVariable line
          && point[line.variable()] == line.root()) {
        double balancing = 0 - slope[line.variable()] / line.slope();
        if (balancing > 0 || constraints.get(i).isEquality()) {
          multipliers[i] = balancing;
          slope[line.variable()] = 0;
        }
      }
    }
    violation = worst;
    lagrangianGradient = Dense.norm(slope);
  }

  Optimum(Result result, SparseProgram program, double[] multipliers) {
    point = result.point();
    summary = result.summary();
    notes = result.notes();
    this.multipliers = multipliers;
    SparseProgram.Pattern pattern = program.jacobianPattern();
    double[] slope = new double[point.length],
        values = new double[multipliers.length],
        jacobian = new double[pattern.rows.length];
    program.evaluate(point, slope, values, jacobian);
    for (int e = 0; e < jacobian.length; e++) {
      slope[pattern.columns[e]] += multipliers[pattern.rows[e]] * jacobian[e];
    }
    double[] lower = program.bounds().lower(), upper = program.bounds().upper();
    Arrays.setAll(slope, j -> point[j] == (slope[j] > 0 ? lower[j] : upper[j]) ? 0 : slope[j]);
    Arrays.setAll(values, i -> program.isEquality(i) ? values[i] : Math.max(0, values[i]));
    violation = Dense.largest(values);
    lagrangianGradient = Dense.norm(slope);
  }

  /** Returns a copy of the point. */
  public double[] point() {
    return point.clone();
  }

  /** Returns one multiplier per constraint, in the order they were given. */
  public double[] multipliers() {
    return multipliers.clone();
  }

  /** Returns the largest amount by which a constraint is broken, in its own units. */
  public double violation() {
    return violation;
  }

  /** Returns the Euclidean norm of the Lagrangian's gradient, unscaled. */
  public double gradientNorm() {
    return lagrangianGradient;
  }

  @Override
  public List<String> notes() {
    return notes;
  }

  @Override
  public Summary summary() {
    return summary;
  }

  @Override
  public String toString() {
    return Notes.afterSummary(this);
  }
}
