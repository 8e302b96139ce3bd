package dev.nadir.glm;

import dev.nadir.glm.family.Family;
import dev.nadir.glm.method.FitMethods;
import dev.nadir.glm.method.GradientMethod;
import dev.nadir.glm.method.Method;
import dev.nadir.glm.method.MixedPrecision;
import dev.nadir.glm.penalty.ElasticNet;
import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.solve.Result;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Fits one problem at lambda after lambda, each from the solution before. */
public final class PathSolver {
  /** The scaled slope below which a penalty is idle: the default tolerance of a fit without one. */
  private static final double IDLE_SLOPE = 1e-6;

  /** The given problem, with what its null model leaves unexplained. */
  public final Problem problem;

  final NullModel nullModel;

  private final Run run;
  private final String id;
  private final Method method;
  private boolean separable;

  /** Starts from the null model; {@code wholePath} tells that many lambdas will follow. */
  public PathSolver(Run run, Workspace memory, PlacedData data, Problem given, boolean wholePath) {
    this(run, memory, data, given, wholePath, null);
  }

  PathSolver(
      Run run,
      Workspace memory,
      PlacedData data,
      Problem given,
      boolean wholePath,
      @Nullable Coefficients warmStart) {
    this.run = run;
    FitMethods.Entry chosen = FitMethods.choose(given);
    id = chosen.id();
    nullModel = new NullModel(run, data.onHost(given, memory));
    LossOracle oracle = nullModel.oracle;
    problem = oracle.problem;
    Certificate start =
        warmStart == null ? nullModel.certificate : Certificate.of(oracle, warmStart);
    boolean needsDouble = problem.family.shape() == Family.Shape.PIECEWISE_LINEAR;
    if (!(chosen.factory() instanceof GradientMethod.Factory general)
        || !data.hasOwnVectors()
        || problem.family.outputs() > 1
        || (data.single && needsDouble)) {
      method = chosen.factory().create(run, oracle, start, wholePath);
    } else if (data.single) {
      method = new MixedPrecision(run, general, data.onBackend(problem, memory), oracle, start);
    } else {
      method = general.create(run, data.onBackend(problem, memory), start, wholePath);
    }
  }

  public double lambdaMax() {
    return nullModel.lambdaMax();
  }

  void prepareForFolds() {
    method.prepareForFolds();
  }

  void reuse(PathSolver onAllRows) {
    method.reuse(onAllRows.method);
  }

  public Fitted solve(double lambda, double fractionDone) {
    startAt(lambda);
    return finish(lambda, fractionDone);
  }

  private void startAt(double lambda) {
    separable = nullModel.isSeparable(lambda);
    method.startAt(lambda);
  }

  private Fitted finish(double lambda, double fractionDone) {
    Result result = run.drive(id, problem.measure(lambda), method, fractionDone);
    Fitted fit = Fitted.of(nullModel.oracle, lambda, method.certificate().point, result, separable);
    String solver = method.delegate().orElse(id);
    return fit.with(fit.summary().withNames(solver, fit.summary().measure()), fit.notes());
  }

  /** Solves in order until the run is interrupted, reporting progress from one share to another. */
  public List<Fitted> trace(double[] lambdas, double from, double to) {
    return trace(List.of(this), lambdas, from, to).get(0);
  }

  /** As the above for solvers of one run and matrix, which go through the lambdas together. */
  static List<List<Fitted>> trace(
      List<PathSolver> solvers, double[] lambdas, double from, double to) {
    Run run = solvers.get(0).run;
    int threads = run.backend().threads();
    List<Method> methods = new ArrayList<>();
    List<List<Fitted>> paths = new ArrayList<>();
    for (PathSolver solver : solvers) {
      methods.add(solver.method);
      paths.add(new ArrayList<>());
    }
    for (int k = 0; k < lambdas.length && !isInterrupted(paths); k++) {
      double lambda = lambdas[k], done = from + (to - from) * k / lambdas.length;
      Parallel.forEach(solvers.size(), threads, s -> solvers.get(s).startAt(lambda));
      if (solvers.size() > 1 && run.maxIterations() > 0 && run.interruption().isEmpty()) {
        Method.prepareSteps(methods);
      }
      Parallel.forEach(
          solvers.size(), threads, s -> paths.get(s).add(solvers.get(s).finish(lambda, done)));
    }
    return paths;
  }

  private static boolean isInterrupted(List<List<Fitted>> paths) {
    for (List<Fitted> path : paths) {
      if (!path.isEmpty() && Statuses.interrupted(path.get(path.size() - 1).status())) {
        return true;
      }
    }
    return false;
  }

  /**
   * Returns the loss here of a fit to other rows, or NaN if that would take a pass over the data.
   */
  double knownLoss(Fitted fit) {
    Coefficients point = fit.point();
    return method.knownLoss(
        new Coefficients(
            point.columns, point.values, fit.intercepts()[0] - problem.response.shift));
  }

  /** Returns the linear predictors of any fit to these features, without the offsets. */
  public double[] predictors(Fitted fit) {
    double[][] all = new double[1][];
    Predictors.forEach(nullModel.oracle, List.of(fit), () -> false, (z, k) -> all[0] = z);
    return all[0];
  }

  double trainingLoss(Fitted fit) {
    return fit.objective() - problem.regularizer.value(fit.point(), fit.lambda());
  }

  /**
   * Returns whether the penalty's slope, and with it the loss's, is negligible for all features.
   */
  boolean isPracticallyUnpenalised(Fitted fit) {
    double loss = Math.min(problem.unexplained, problem.scale.at(trainingLoss(fit)));
    double typicalSlope = problem.slopeAt(loss);
    double typicalResidual = loss / typicalSlope;
    double[] w = fit.coefficients();
    double[] spreads = problem.standardization.spreads;
    ElasticNet net = problem.net;
    for (int j = 0; j < w.length; j++) {
      // A ridge term so strong that zero is within the tolerance has no slope there.
      double size = Math.max(Math.abs(w[j]), typicalResidual / spreads[j]);
      if (spreads[j] > 0
          && net.slope(j, size, fit.lambda()) > IDLE_SLOPE * typicalSlope * spreads[j]) {
        return false;
      }
    }
    return true;
  }
}
