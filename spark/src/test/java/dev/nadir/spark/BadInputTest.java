package dev.nadir.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.nadir.kernel.BackendException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class BadInputTest {
  private static final Vector X = Vectors.dense(1, 2, 3, 4, 5, 6);
  private static final Row GOOD = row(Vectors.zeros(6).toSparse(), 0.0, 1.0);

  private final SparkSession spark = Loopback.shared();

  private static Row row(Vector features, Double label, Double weight) {
    return RowFactory.create(features, label, weight);
  }

  private Dataset<Row> frame(int partitions, Row... rows) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(spark.sparkContext());
    return spark.createDataFrame(context.parallelize(List.of(rows), partitions), Synthetic.SCHEMA);
  }

  private void assertRefused(
      PenalizedEstimator<?, ?> estimator, Dataset<Row> frame, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.setWeightCol("weight").fit(frame))
        .withMessageContaining(reason);
    assertThat(spark.sparkContext().getPersistentRDDs().size()).isZero();
  }

  static Stream<Arguments> badRows() {
    Vector sparseInfinity =
        Vectors.sparse(6, new int[] {4}, new double[] {Double.POSITIVE_INFINITY});
    return Stream.of(
        arguments(
            false, row(Vectors.dense(1, Double.NaN, 3, 4, 5, 6), 1.0, 1.0), "index 1 holds NaN"),
        arguments(true, row(sparseInfinity, 1.0, 1.0), "index 4 holds NaN, an infinity"),
        arguments(false, row(X, Double.NaN, 1.0), "labels must be finite, but one is NaN"),
        arguments(false, row(X, 1e200, 1.0), "labels are too large to square"),
        arguments(
            true,
            row(X, -1.0, 1.0),
            "labels must be 0 or 1, or a proportion between them, but one is -1.0"),
        arguments(true, row(X, 0.0, 1.0), "needs two classes, but the rows hold a single class"),
        arguments(true, row(X, 1.0, 0.0), "needs two classes"),
        arguments(false, row(X, 1.0, -2.0), "at least 0, but one is -2.0"),
        arguments(false, row(X, 1.0, Double.NaN), "weights must be finite"),
        arguments(false, row(null, 1.0, 1.0), "the features column holds a null"),
        arguments(false, row(X, null, 1.0), "the label column holds a null"),
        arguments(false, row(X, 1.0, null), "the weight column holds a null"));
  }

  @ParameterizedTest
  @MethodSource("badRows")
  void aBadRow(boolean logistic, Row bad, String reason) {
    assertRefused(
        logistic ? new LogisticEstimator() : new LassoEstimator(), frame(1, GOOD, bad), reason);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void raggedVectorsWithinOrAcrossPartitions(int partitions) {
    Dataset<Row> frame = frame(partitions, GOOD, row(Vectors.dense(1, 2), 1.0, 1.0));
    assertRefused(new LassoEstimator(), frame, "there are sizes 2 and 6");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "poisson|-1|0|poisson labels must be at least 0, but one is -1.0",
        "poisson|double('inf')|0|poisson labels must be finite, but one is Infinity",
        "poisson|0|0|poisson loss has no minimum, since every target is 0",
        "gamma|0|0|gamma labels must be positive, but one is 0.0",
        "logistic|1|0|needs two classes",
        "gamma|1|double('nan')|offsets must be finite, but one is NaN",
        "gamma|1|double(null)|the offset column holds a null",
        "gamma|1|string(1)|column 'offset' must hold numbers",
        "poisson|1|1000|the offsets are not on the scale of the linear predictor"
      })
  void aBadLabelOrOffset(String family, String label, String offset, String reason) {
    Dataset<Row> frame =
        frame(1, GOOD, row(X, 1.0, 0.3), row(X, 1.0, 0.7))
            .withColumn("label", functions.expr(label))
            .withColumn("offset", functions.expr(offset));
    assertRefused(
        new GlmEstimator().setFamily(family).setOffsetCol("offset").setFitIntercept(false),
        frame,
        reason);
  }

  @ParameterizedTest
  @ValueSource(strings = {"absolute", "tweedie"})
  void aFamilyThatIsUnknownOrNotSmooth(String family) {
    GlmEstimator estimator = new GlmEstimator();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.setFamily(family))
        .withMessageContainingAll("poisson, gamma", family);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> estimator.set(estimator.family(), family));
  }

  @Test
  void noRows() {
    assertRefused(new LassoEstimator(), frame(2), "no rows to fit");
    assertRefused(new LassoEstimator(), frame(2, GOOD).limit(0), "no rows to fit");
    assertRefused(new LassoEstimator(), frame(2, row(X, 1.0, 0.0)), "none of positive weight");
  }

  @Test
  void wrongColumns() {
    Dataset<Row> frame = frame(1, GOOD);
    assertRefused(
        new LassoEstimator().setLabelCol("y"), frame, "no column 'y' among features, label");
    assertRefused(new LassoEstimator().setLabelCol("features"), frame, "must hold numbers");
    assertRefused(new LassoEstimator().setFeaturesCol("label"), frame, "must hold ML vectors");
    assertRefused(
        new LogisticEstimator().setProbabilityCol("label"), frame, "'label' exists already");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, -1, Double.NaN, Double.POSITIVE_INFINITY})
  void aPenaltyThatIsNotPositive(double strength) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new LassoEstimator().setRegParam(strength))
        .withMessageContaining("regParam");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new GlmEstimator().setRegParam(strength))
        .withMessageContaining("regParam");
  }

  @Test
  void aBackendThatTheExecutorsLack() {
    assertThatExceptionOfType(BackendException.class)
        .isThrownBy(() -> new LassoEstimator().setBackend("opencl").fit(frame(1, GOOD)))
        .withMessageContaining("there is no backend 'opencl'");
  }

  @Test
  void predictingFromAVectorOfAnotherSize() {
    LassoModel model = new LassoEstimator().fit(frame(1, GOOD));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> model.predict(Vectors.dense(1, 2)))
        .withMessage("the model takes vectors of 6 features, but one has 2");
  }
}
