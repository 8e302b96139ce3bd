package dev.nadir.spark;

import static dev.nadir.spark.SingleMachine.assertSameFit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlmEstimatorTest {
  static List<String> families() {
    assertThat(StageParams.FAMILIES).contains("poisson", "gamma").doesNotContain("absolute");
    return StageParams.FAMILIES;
  }

  @ParameterizedTest
  @MethodSource("families")
  void everyFamilyAgreesWithCore(String family) {
    SyntheticGlm data = new SyntheticGlm(family, false);
    PenalizedModel<?> model = assertSameFit(data.estimator(), data.frame());
    assertThat(model.summary().rounds()).isLessThan(40);
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, true, 0.5, true, false, offset, 1024",
    "poisson, false, 0, false, true, '', 1024",
    "poisson, true, 1, true, true, '', 0",
    "gamma, true, 1, false, true, offset, 1024",
    "huber, true, 0.5, false, true, offset, 1024"
  })
  void options(
      String family,
      boolean sparse,
      double ratio,
      boolean intercept,
      boolean scale,
      String offsets,
      int hessian) {
    SyntheticGlm data = new SyntheticGlm(family, sparse);
    GlmEstimator estimator = data.estimator().setElasticNetParam(ratio).setOffsetCol(offsets);
    estimator.setFitIntercept(intercept).setStandardization(scale).setMaxHessianSize(hessian);
    assertSameFit(estimator.setStorageLevel("DISK_ONLY"), data.frame());
  }

  @Test
  void proportionsAmongTheClassesAgreeWithCore() {
    SyntheticGlm data = new SyntheticGlm("logistic", false);
    assertSameFit(
        data.estimator(),
        data.frame().withColumn("label", functions.expr("if(offset > 0, label, 0.4 + label / 2)")));
  }

  /** MLlib rescales its penalty in every iteration, so the two meet where that is negligible. */
  @ParameterizedTest
  @CsvSource({"poisson, false", "poisson, true", "gamma, false", "gamma, true"})
  void agreesWithMllib(String family, boolean sparse) {
    SyntheticGlm data = new SyntheticGlm(family, sparse);
    Dataset<Row> frame = data.frame();
    GlmEstimator estimator = data.estimator().setRegParam(1e-9).setElasticNetParam(0);
    GlmModel model = estimator.setTol(1e-10).setLinkPredictionCol("z").fit(frame);
    var expected =
        new GeneralizedLinearRegression()
            .setFamily(family)
            .setLink("log")
            .setWeightCol("weight")
            .setOffsetCol("offset")
            .setTol(1e-8)
            .setMaxIter(100)
            .setPredictionCol("mllib")
            .setLinkPredictionCol("mllibZ")
            .fit(frame);
    assertThat(model.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(model.coefficients().toArray())
        .containsExactly(expected.coefficients().toArray(), within(1e-6));
    for (Row row : expected.transform(model.transform(frame)).collectAsList()) {
      assertThat((Double) row.getAs("z")).isCloseTo(row.<Double>getAs("mllibZ"), within(1e-5));
      assertThat((Double) row.getAs("prediction"))
          .isCloseTo(row.<Double>getAs("mllib"), withinPercentage(1e-3))
          .isEqualTo(model.predict((Vector) row.get(0), row.getDouble(3)));
    }
  }

  /** The Poisson loss has the labels' unit, and the Gamma loss has none. */
  @ParameterizedTest
  @CsvSource({
    "poisson, 1e12, 1e-9, 1024",
    "poisson, 1e-12, 1e9, 1024",
    "poisson, 1e12, 1, 0",
    "gamma, 1e200, 1e9, 1024",
    "gamma, 1e-200, 1e-9, 1024"
  })
  void unitsDoNotChangeTheFit(String family, double labelUnit, double featureUnit, int hessian) {
    SyntheticGlm data = new SyntheticGlm(family, false, labelUnit, featureUnit);
    GlmEstimator estimator = data.estimator().setTol(1e-9).setMaxHessianSize(hessian);
    var expected =
        SingleMachine.of(new SyntheticGlm(family, false).frame(), estimator).tolerance(1e-11).fit();
    estimator.setRegParam(estimator.getRegParam() * (family.equals("poisson") ? labelUnit : 1));
    GlmModel model = estimator.fit(data.frame());
    assertThat(model.summary().status()).as("%s", model.summary()).isEqualTo(Status.CONVERGED);
    assertThat(model.summary().rounds()).isLessThan(60);
    assertThat(Arrays.stream(model.coefficients().toArray()).map(w -> w * featureUnit).toArray())
        .containsExactly(expected.coefficients(), within(1e-5));
    assertThat(model.intercept() - Math.log(labelUnit))
        .isCloseTo(expected.intercept(), within(1e-4));
  }

  /** From z = 0 the Newton step towards a count of 5000 is 4999, whose exponential is infinite. */
  @Test
  void aStepThatOverflowsIsShortened() {
    List<Row> rows = List.of(RowFactory.create(Vectors.dense(1), 5000.0, 1.0));
    GlmEstimator estimator = new GlmEstimator().setFamily("poisson").setFitIntercept(false);
    GlmModel model =
        estimator
            .setRegParam(10)
            .setTol(1e-12)
            .fit(Loopback.shared().createDataFrame(rows, Synthetic.SCHEMA));
    assertThat(model.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(model.predict(Vectors.dense(1))).isCloseTo(5000 - 10, within(0.01));
  }

  /** Two indicator columns stand in for the intercept, so the optimum is that of the two means. */
  @Test
  void aHugeNullLossDoesNotLoosenTheVerdict() {
    Vector first = Vectors.dense(1, 0), second = Vectors.dense(0, 1);
    List<Row> rows =
        List.of(
            RowFactory.create(first, 1e9, 1.0),
            RowFactory.create(first, 3e9, 1.0),
            RowFactory.create(second, 4e9, 1.0),
            RowFactory.create(second, 8e9, 1.0));
    GlmEstimator estimator = new GlmEstimator().setFamily("gamma").setFitIntercept(false);
    GlmModel model =
        estimator.setRegParam(1e-6).fit(Loopback.shared().createDataFrame(rows, Synthetic.SCHEMA));
    assertThat(model.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(model.predict(first)).isCloseTo(2e9, withinPercentage(0.1));
    assertThat(model.predict(second)).isCloseTo(6e9, withinPercentage(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "gamma"})
  void offsetsFarFromTheLabelsAndFromEachOther(String family) {
    SyntheticGlm data = new SyntheticGlm(family, false);
    Dataset<Row> frame = data.frame().withColumn("offset", functions.expr("800 + 6 * offset"));
    assertSameFit(data.estimator(), frame);
  }

  @ParameterizedTest
  @CsvSource({"poisson, 3, ''", "gamma, 3, ''", "poisson, exp(offset), offset"})
  void labelsThatTheInterceptExplainsNeedNoStep(String family, String label, String offsets) {
    SyntheticGlm data = new SyntheticGlm(family, false);
    Dataset<Row> frame = data.frame().withColumn("label", functions.expr(label));
    GlmModel model = data.estimator().setOffsetCol(offsets).fit(frame);
    assertThat(model.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(model.summary().iterations()).isZero();
    assertThat(model.intercept()).isCloseTo(offsets.isEmpty() ? Math.log(3) : 0, within(1e-12));
  }
}
