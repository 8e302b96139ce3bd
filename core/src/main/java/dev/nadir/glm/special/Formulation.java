package dev.nadir.glm.special;

import dev.nadir.glm.Coefficients;
import dev.nadir.glm.FitSpec;
import dev.nadir.glm.Fitted;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.PathSolver;
import dev.nadir.glm.PlacedData;
import dev.nadir.glm.Problem;
import dev.nadir.glm.Separation;
import dev.nadir.glm.family.Family;
import dev.nadir.internal.Require;
import dev.nadir.solve.Iteration;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;

/** A sparse fit that is not the plain penalty at one lambda. */
public abstract class Formulation implements Iteration {
  final Run run;
  final Problem problem;
  private final PlacedData placed;
  final LossOracle oracle;

  Formulation(Run run, FitSpec spec, String name) {
    this.run = run;
    placed = new PlacedData(run.workspace(), spec.features());
    problem = new Problem(spec, run.backend());
    Require.that(
        problem.family.outputs() == 1 && !problem.family.couplesRows(),
        name + " cannot be combined with several targets, or the multinomial or Cox loss");
    Require.that(
        problem.family.shape() != Family.Shape.PIECEWISE_LINEAR,
        name + " cannot be combined with the " + problem.family.id() + " loss; use huber");
    Require.that(problem.net.l1Ratio == 1, name + " cannot be combined with an l1 ratio");
    Require.that(
        problem.net.bounds().isCone(), name + " cannot be combined with bounds other than 0");
    oracle = placed.inDouble(problem, run.workspace());
  }

  /** Returns the plain method, held to a tolerance of its own. */
  final PathSolver penalised(double tolerance) {
    return new PathSolver(run.inner(tolerance), run.workspace(), placed, problem, false);
  }

  abstract String id();

  abstract String measure();

  abstract Coefficients coefficients();

  double lambda() {
    return Double.NaN;
  }

  @Override
  public final double[] point() {
    return coefficients().values;
  }

  public final Fitted solve() {
    Result result = run.drive(id(), measure(), this);
    Coefficients point = coefficients();
    boolean separable = !(lambda() > 0) && Separation.exists(run, oracle, point.columns);
    Fitted fit = Fitted.of(oracle, lambda(), point, result, separable);
    return fit.with(fit.summary().withNames(id(), measure()), fit.notes());
  }
}
