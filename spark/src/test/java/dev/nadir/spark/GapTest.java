package dev.nadir.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.model.Fit;
import dev.nadir.model.LinearModel;
import dev.nadir.solve.Status;
import java.util.Arrays;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GapTest {
  /** Core stops early at points far from the optimum, where a different formula would show. */
  @ParameterizedTest
  @CsvSource({
    "false, 1, true",
    "false, 0.3, false",
    "true, 1, true",
    "true, 1, false",
    "true, 0.1, true"
  })
  void equalsCoresCertificateAtCoresPoints(boolean logistic, double ratio, boolean intercept) {
    Synthetic data = Synthetic.dense(logistic, 300, 20, 0.7);
    Dataset<Row> frame = data.frame(Loopback.shared(), 2);
    PenalizedEstimator<?, ?> params = data.estimator().setRegParam(0.05).setWeightCol("weight");
    params.setElasticNetParam(ratio).setFitIntercept(intercept);
    LinearModel<?> core = SingleMachine.of(frame, params).solver("proximal-gradient").tolerance(0);
    try (Cluster cluster = new Cluster(frame, logistic, params)) {
      ScaledProblem problem = new ScaledProblem(cluster, cluster.describe(), logistic, params);
      double nullObjective = problem.evaluate(problem.interceptOnly()).objective;
      for (int iterations : new int[] {0, 3, 20}) {
        Fit fit = core.maxIterations(iterations).fit();
        DualityGap gap =
            new DualityGap(problem, problem.evaluate(scaled(fit, problem)), nullObjective);
        assertThat(gap.exact())
            .isGreaterThan(1e-6)
            .isCloseTo(fit.gap().orElseThrow(), within(1e-12));
        assertThat(gap.lowerBound()).isBetween(gap.exact() / 4, gap.exact());
      }
    }
  }

  /** Inverts {@link ScaledProblem#model}, which is diagonal but for the intercept. */
  private static double[] scaled(Fit fit, ScaledProblem problem) {
    double[] point = new double[problem.intercept + 1];
    Arrays.fill(point, 1);
    double[] units = problem.model(point);
    double[] coefficients = fit.coefficients();
    Arrays.setAll(point, j -> j < problem.intercept ? coefficients[j] / units[j] : 0);
    point[problem.intercept] = fit.intercept() - problem.model(point)[problem.intercept];
    return point;
  }

  @Test
  void anEarlyStopSaysSoAndItsGapStillBoundsTheError() {
    Synthetic data = Synthetic.dense(true, 300, 20, 0.7);
    Dataset<Row> frame = data.frame(Loopback.shared(), 2);
    PenalizedModel<?> model = data.estimator().setMaxIter(1).fit(frame);
    LinearModel<?> core = SingleMachine.of(frame, model);
    double excess = model.summary().objective() - core.fit().objective();
    assertThat(model.summary().status()).isEqualTo(Status.ITERATION_LIMIT);
    assertThat(excess / core.maxIterations(0).fit().objective())
        .isBetween(1e-4, model.summary().gap());
    assertThat(model.summary().gap()).isLessThan(1);
  }

  @Test
  void anUnreachableToleranceEndsPromptly() {
    Synthetic data = Synthetic.dense(true, 300, 20, 0.7);
    FitSummary summary = data.estimator().setTol(0).fit(data.frame(Loopback.shared(), 2)).summary();
    assertThat(summary.gap()).isLessThan(1e-13);
    assertThat(summary.rounds()).isLessThan(60);
  }
}
