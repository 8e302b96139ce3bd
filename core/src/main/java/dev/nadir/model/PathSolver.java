package dev.nadir.model;

import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;

/** Fits one problem at lambda after lambda, each from the solution before. */
final class PathSolver {
  final Problem problem;

  private final Run run;
  private final String id;
  private final Baseline baseline;
  private final Method method;

  PathSolver(Run run, Workspace memory, PlacedData data, Problem problem, boolean wholePath) {
    this.run = run;
    this.problem = problem;
    Residuals rows = data.inDouble(problem, memory);
    baseline = new Baseline(run, rows);
    id = FitMethods.choose(problem);
    MethodFactory factory = FitMethods.byId(id);
    method =
        data.single && !problem.absolute
            ? new FinishedInDouble(
                run, factory, data.onBackend(problem, memory), rows, baseline.certificate)
            : factory.create(run, rows, baseline.certificate, wholePath);
  }

  double lambdaMax() {
    return baseline.lambdaMax();
  }

  /** Returns {@code count} lambdas, geometric from lambda-max down. */
  double[] lambdas(int count) {
    double ratio = problem.model.lambdaMinRatio;
    if (Double.isNaN(ratio)) {
      ratio = problem.weights.length > problem.columns && !problem.logistic ? 1e-4 : 1e-2;
    }
    double largest = lambdaMax();
    double[] lambdas = new double[count];
    for (int k = 0; k < count; k++) {
      lambdas[k] = largest * Math.pow(ratio, k / Math.max(1.0, count - 1));
    }
    return lambdas;
  }

  Fit solve(double lambda, double fractionDone) {
    boolean separable = baseline.isSeparable(lambda);
    method.aim(lambda);
    String measure = problem.hasGap(lambda) ? Fit.GAP : "kktResidual";
    Summary summary = run.drive(id, measure, method, fractionDone).summary();
    Coefficients point = method.certificate().point;
    return new Fit(
        problem, lambda, point, separable ? summary.withStatus(Status.UNBOUNDED) : summary);
  }
}
