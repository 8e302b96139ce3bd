package dev.nadir.spark;

import dev.ludovic.netlib.blas.BLAS;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.regression.LinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times Nadir's lasso fits against MLlib's on one cached DataFrame. Nadir runs with its defaults
 * and must certify its answer. MLlib is told, from an untimed run, the fewest iterations that bring
 * it within Nadir's tolerance of Nadir's objective, so it pays nothing for deciding when to stop.
 */
final class MllibRace {
  private static final int REPEATS = 3;
  private static final int MOST_ITERATIONS = 1000;
  static final double LAMBDA = 0.002;

  private final Synthetic data;
  private final Dataset<Row> frame;
  private final LassoObjective objective;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Answer(Vector coefficients, double intercept, int count, double[] history) {}

  private MllibRace(SparkSession spark, Synthetic data) {
    this.data = data;
    frame = data.frame(spark, spark.sparkContext().defaultParallelism()).drop("weight").cache();
    objective = new LassoObjective(frame, data.logistic(), LAMBDA);
  }

  public static void main(String[] args) throws IOException {
    try (SparkSession spark = Loopback.session("local[*]").getOrCreate()) {
      System.out.printf(
          "Spark %s, %d cores, MLlib on %s%n",
          spark.version(),
          spark.sparkContext().defaultParallelism(),
          BLAS.getInstance().getClass().getSimpleName());
      for (String name :
          args.length > 0 ? args : new String[] {"correlated", "independent", "sparse"}) {
        for (boolean logistic : new boolean[] {false, true}) {
          Synthetic data = Synthetic.named(name, logistic);
          System.out.printf(
              "%n%s, %s loss, %d x %d%n",
              name, logistic ? "logistic" : "squared", data.rows(), data.features());
          new MllibRace(spark, data).run();
          spark.catalog().clearCache();
        }
      }
    }
  }

  private void run() {
    PenalizedEstimator<?, ?> estimator = data.estimator().setRegParam(LAMBDA);
    PenalizedModel<?> first = estimator.fit(frame);
    System.out.printf("  %s, %d non-zeros%n", first.summary(), first.coefficients().numNonzeros());
    double best = objective.at(first.coefficients(), first.intercept());
    Map<String, Supplier<Answer>> racers = new LinkedHashMap<>();
    racers.put("Nadir", () -> nadir(estimator));
    for (String solver : solvers()) {
      int iterations =
          iterationsToReach(solver, best + estimator.getTol() * objective.ofInterceptOnly());
      racers.put("MLlib " + solver, () -> mllib(solver, iterations, 0));
    }
    // MLlib's untimed runs have warmed its code; these do the same for Nadir's.
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      nadir(estimator);
    }
    time(racers, best);
  }

  private List<String> solvers() {
    // MLlib's normal equations take at most 4096 features.
    return data.logistic() || data.features() > 4096
        ? List.of("l-bfgs")
        : List.of("l-bfgs", "normal");
  }

  private int iterationsToReach(String solver, double target) {
    for (double tolerance : new double[] {1e-6, 1e-8, 1e-10}) {
      double[] history = mllib(solver, MOST_ITERATIONS, tolerance).history;
      // For squared loss MLlib divides the objective by the labels' variance.
      double unit = data.logistic() ? 1 : objective.ofInterceptOnly() / history[0];
      for (int k = 1; k < history.length; k++) {
        if (history[k] * unit <= target) {
          return k;
        }
      }
    }
    return MOST_ITERATIONS;
  }

  /** The racers take turns, so that a slow spell of the machine falls on all. */
  private void time(Map<String, Supplier<Answer>> racers, double best) {
    List<String> names = new ArrayList<>(racers.keySet());
    double[][] seconds = new double[names.size()][REPEATS];
    Answer[] answers = new Answer[names.size()];
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      for (int r = 0; r < names.size(); r++) {
        long start = System.nanoTime();
        answers[r] = racers.get(names.get(r)).get();
        seconds[r][repeat] = (System.nanoTime() - start) / 1e9;
      }
    }
    for (int r = 0; r < names.size(); r++) {
      Arrays.sort(seconds[r]);
      double reached = objective.at(answers[r].coefficients, answers[r].intercept);
      System.out.printf(
          "  %-13s %6.2f s (%.2f-%.2f)  %5.2f x Nadir  %4d %-10s  objective above Nadir's %8.1e%n",
          names.get(r),
          seconds[r][REPEATS / 2],
          seconds[r][0],
          seconds[r][REPEATS - 1],
          seconds[r][REPEATS / 2] / seconds[0][REPEATS / 2],
          answers[r].count,
          r == 0 ? "rounds" : "iterations",
          (reached - best) / objective.ofInterceptOnly());
    }
  }

  private Answer nadir(PenalizedEstimator<?, ?> estimator) {
    PenalizedModel<?> model = estimator.fit(frame);
    return new Answer(
        model.coefficients(), model.intercept(), model.summary().rounds(), new double[0]);
  }

  private Answer mllib(String solver, int iterations, double tolerance) {
    // MLlib's deviations divide by n - 1; this makes its penalty equal to Nadir's.
    double lambda = solver.equals("normal") ? LAMBDA : LAMBDA * Math.sqrt(1 - 1.0 / data.rows());
    if (data.logistic()) {
      var model =
          new LogisticRegression()
              .setElasticNetParam(1)
              .setRegParam(lambda)
              .setTol(tolerance)
              .setMaxIter(iterations)
              .fit(frame);
      return new Answer(
          model.coefficients(),
          model.intercept(),
          model.summary().totalIterations(),
          model.summary().objectiveHistory());
    }
    var model =
        new LinearRegression()
            .setSolver(solver)
            .setElasticNetParam(1)
            .setRegParam(lambda)
            .setTol(tolerance)
            .setMaxIter(iterations)
            .fit(frame);
    return new Answer(
        model.coefficients(),
        model.intercept(),
        model.summary().totalIterations(),
        model.summary().objectiveHistory());
  }
}
