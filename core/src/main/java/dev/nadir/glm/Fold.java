package dev.nadir.glm;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.solve.Run;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One fold's path on its training rows, and its scores on the rest. */
final class Fold {
  /** The lambdas that are scored in one pass, if the data is so many times their predictions. */
  private static final int SCORED_TOGETHER = 32, DATA_PER_PREDICTIONS = 8;

  /** Its share of the rows' weight. */
  private final double share;

  private final Run run;
  private final PlacedData data;
  private final Workspace memory;
  private final int[] foldOf;
  private final int index;
  private @Nullable PathSolver solver;

  /** The last solution, from which a new solver starts. */
  private @Nullable Coefficients reached;

  Fold(Run run, PlacedData data, int[] foldOf, int index, double share) {
    this.run = run;
    this.data = data;
    this.foldOf = foldOf;
    this.index = index;
    this.share = share;
    memory = run.workspace().child();
  }

  /** Returns the solver, which is made if need be; {@code together} folds hold one at a time. */
  PathSolver solver(PathSolver whole, int together) {
    if (solver == null) {
      double[] weights = whole.problem.response.weights.clone();
      for (int i = 0; i < weights.length; i++) {
        weights[i] = foldOf[i] == index ? 0 : weights[i];
      }
      Problem trained = whole.problem.onFold(weights, run.backend(), together);
      solver = new PathSolver(run, memory, data, trained, true, reached);
      solver.reuse(whole);
    }
    return solver;
  }

  void release() {
    solver = null;
    memory.close();
  }

  /** Returns the held-out loss of the solver's fits: NaN for any that it did not finish. */
  double[] losses(PathSolver whole, PathSolver own, List<Fitted> fits, int lambdas) {
    double[] losses = new double[lambdas];
    Arrays.fill(losses, Double.NaN);
    List<Coefficients> points = new ArrayList<>();
    boolean known = run.interruption().isEmpty();
    for (Fitted fit : fits) {
      reached = fit.point();
      if (!Statuses.interrupted(fit.status())) {
        double all = known ? whole.knownLoss(fit) : Double.NaN;
        losses[points.size()] = Math.max(0, all - (1 - share) * own.trainingLoss(fit)) / share;
        known &= !Double.isNaN(all);
        points.add(fit.point());
      }
    }
    if (known) {
      return losses;
    }
    double[] weights = whole.problem.response.weights.clone();
    for (int i = 0; i < weights.length; i++) {
      weights[i] = foldOf[i] == index ? weights[i] / share : 0;
    }
    try (Workspace scratch = new Workspace(run.backend())) {
      LossOracle test =
          data.onHost(own.problem, own.problem.response.withWeights(weights), scratch);
      score(test, points, losses);
    }
    return losses;
  }

  private void score(LossOracle test, List<Coefficients> points, double[] losses) {
    List<Vector> products = new ArrayList<>();

    long most =
        Math.max(
            1,
            Math.min(
                SCORED_TOGETHER,
                test.problem.features.storedEntries() / test.matrix.rows() / DATA_PER_PREDICTIONS));
    while (products.size() < Math.min(most, points.size())) {
      products.add(test.memory.vector(test.matrix.rows()));
    }
    for (int first = 0; first < points.size(); first += products.size()) {
      List<Coefficients> some =
          points.subList(first, Math.min(points.size(), first + products.size()));
      SharedPasses.multiply(test, some, products.subList(0, some.size()));
      for (int k = 0; k < some.size(); k++) {
        double loss = test.datafit.evaluate(products.get(k), some.get(k).intercept);
        // An overflow is a bad score, where NaN would be none.
        losses[first + k] = Double.isNaN(loss) ? Double.POSITIVE_INFINITY : loss;
      }
      if (run.interruption().isPresent()) {
        return;
      }
    }
  }
}
