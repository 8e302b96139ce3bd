package dev.nadir.model;

import dev.nadir.kernel.Workspace;
import dev.nadir.kernel.internal.Parallel;
import dev.nadir.kernel.internal.Require;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs cross-validation. A fold is a set of zero weights, so all folds share one matrix. */
final class Folds {
  private final Run run;
  private final PlacedData data;
  private final PathSolver whole;
  private final Problem problem;
  private final int count;
  private final int[] foldOf;

  Folds(Run run, PlacedData data, PathSolver whole, int count) {
    this.run = run;
    this.data = data;
    this.whole = whole;
    this.count = count;
    problem = whole.problem;
    foldOf = assign(problem, count);
  }

  /** Deals the shuffled rows of each class in turn; rows of no weight get fold −1. */
  static int[] assign(Problem problem, int count) {
    List<List<Integer>> classes = List.of(new ArrayList<>(), new ArrayList<>());
    for (int i = 0; i < problem.weights.length; i++) {
      if (problem.weights[i] > 0) {
        classes.get(problem.logistic ? (int) problem.targets[i] : 0).add(i);
      }
    }
    int rows = classes.get(0).size() + classes.get(1).size();
    Require.that(
        rows >= count,
        count
            + "-fold cross-validation needs "
            + count
            + " rows, but there are "
            + rows
            + "; give a lambda or fewer folds");
    int[] foldOf = new int[problem.weights.length];
    Arrays.fill(foldOf, -1);
    Random random = new Random(problem.model.seed);
    int dealt = 0;
    for (List<Integer> members : classes) {
      Require.that(
          !problem.logistic || members.size() >= 2,
          "cross-validation needs two rows of each class; give a lambda instead");
      Collections.shuffle(members, random);
      for (int row : members) {
        foldOf[row] = dealt++ % count;
      }
    }
    return foldOf;
  }

  CrossValidation validate(double[] lambdas) {
    double share = 1.0 / (count + 1);
    FitPath path = FitPath.trace(whole, lambdas, 0, share);
    double[][] heldOut = new double[count][lambdas.length];
    double[] shares = new double[count];
    for (int i = 0; i < foldOf.length; i++) {
      if (foldOf[i] >= 0) {
        shares[foldOf[i]] += problem.weights[i];
      }
    }
    Status[] statuses = new Status[count];
    AtomicInteger finished = new AtomicInteger(1);
    Parallel.forEach(
        count,
        run.backend().threads(),
        fold -> {
          statuses[fold] =
              score(fold, lambdas, finished.get() * share, shares[fold], heldOut[fold]);
          finished.incrementAndGet();
        });
    Status status = path.status();
    for (Status foldStatus : statuses) {
      status = foldStatus == Status.CONVERGED || FitPath.interrupted(status) ? status : foldStatus;
    }
    return new CrossValidation(path, status, heldOut, shares);
  }

  private Status score(int fold, double[] lambdas, double progress, double share, double[] losses) {
    Arrays.fill(losses, Double.NaN);
    if (run.interruption().isPresent()) {
      return run.interruption().get();
    }
    double[] training = new double[foldOf.length];
    Arrays.setAll(training, i -> foldOf[i] == fold ? 0 : problem.weights[i]);
    try (Workspace memory = new Workspace(run.backend())) {
      Problem trained = new Problem(problem.model, training, run.backend());
      PathSolver solver = new PathSolver(run, memory, data, trained, true);
      FitPath path = FitPath.trace(solver, lambdas, progress, progress);
      Residuals test = data.inDouble(trained, memory);
      double[] testing = new double[foldOf.length];
      Arrays.setAll(testing, i -> foldOf[i] == fold ? problem.weights[i] / share : 0);
      test.weights.write(testing);
      for (int k = 0; k < path.fits().size(); k++) {
        Fit fit = path.fits().get(k);
        losses[k] = FitPath.interrupted(fit.status()) ? Double.NaN : test.moveTo(fit.point);
      }
      return path.status();
    }
  }
}
