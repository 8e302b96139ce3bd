package dev.nadir.model;

import static dev.nadir.model.Waves.A;
import static dev.nadir.model.Waves.B;
import static dev.nadir.model.Waves.NOISE;
import static dev.nadir.model.Waves.OFFSETS;
import static dev.nadir.model.Waves.WEIGHTS;
import static dev.nadir.model.Waves.Z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.function.Bounds;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.metrics.Metric;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Fits to {@link Waves}, against R's glm, coxph with Breslow's ties, rq and glmnet. */
class PublishedFitsTest {
  private static final DenseMatrix X = Waves.columns(A, B);
  private static final DenseMatrix THREE =
      Waves.columns(A, Waves.of(i -> Math.cos(3 * i)), Waves.of(i -> Math.sin(2 * i)));

  private static Glm unpenalised(Glm model) {
    return model.weights(WEIGHTS).offsets(OFFSETS).lambda(0).tolerance(1e-12);
  }

  private static void assertClose(double[] actual, double... expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int j = 0; j < expected.length; j++) {
      assertThat(actual[j]).isCloseTo(expected[j], withinPercentage(1e-3));
    }
  }

  private static void assertErrors(Glm model, double intercept, double... others) {
    Fit fit = unpenalised(model).fit();
    assertThat(fit.interceptStandardError()).isCloseTo(intercept, withinPercentage(1e-3));
    assertClose(fit.standardErrors().orElseThrow(), others);
  }

  @Test
  void standardErrorsAreThoseOfGlm() {
    double[] amounts = Arrays.stream(Z).map(Math::exp).toArray();
    assertErrors(Glm.of("squared", X, Z), 3.54645389107, 0.165600859054, 0.00176990669548);
    assertErrors(
        Glm.of("logistic", X, Waves.of(i -> Z[i - 1] > 0 ? 1 : 0)),
        7.75901962051,
        0.384570929749,
        0.00387371226751);
    assertErrors(
        Glm.poisson(X, Arrays.stream(amounts).map(Math::floor).toArray()),
        2.853600901,
        0.187147276353,
        0.0013996124559);
    assertErrors(Glm.gamma(X, amounts), 3.29155118347, 0.15369823501, 0.00164269398591);
    Fit throughZero = unpenalised(Glm.of("squared", X, Z)).intercept(false).fit();
    assertClose(throughZero.standardErrors().orElseThrow(), 0.184185392524, 6.64489675177e-05);
    assertThat(throughZero.interceptStandardError()).isNaN();
  }

  @Test
  void thereAreNoStandardErrorsWhereTheyWouldMislead() {
    Glm model = unpenalised(Glm.of("squared", X, Z));
    assertThat(model.lambda(0.01).fit().standardErrors()).isEmpty();
    assertThat(model.bounds(Bounds.uniform(2, -0.1, 0.1)).fit().standardErrors()).isEmpty();
    assertThat(unpenalised(Glm.of("huber", X, Z)).fit().standardErrors()).isEmpty();
    double[] twice =
        unpenalised(Glm.of("squared", Waves.columns(A, B, A), Z))
            .fit()
            .standardErrors()
            .orElseThrow();
    assertThat(twice[0]).isNaN();
    assertThat(twice[1]).isCloseTo(0.00176990669548, withinPercentage(1e-3));
    assertThat(twice[2]).isNaN();
  }

  @Test
  void aFixedCoefficientIsLeftOut() {
    Bounds baseline = Bounds.of(new double[] {-99, -99, 0}, new double[] {99, 99, 0});
    Fit fit = unpenalised(Glm.of("squared", Waves.columns(A, B, A), Z)).bounds(baseline).fit();
    double[] errors = fit.standardErrors().orElseThrow();
    assertClose(
        new double[] {fit.interceptStandardError(), errors[0], errors[1]},
        3.54645389107,
        0.165600859054,
        0.00176990669548);
    assertThat(errors[2]).isNaN();
  }

  @Test
  void proportionsAreWeightedByTheirTrials() {
    double[] shares =
        Waves.of(i -> Math.rint(WEIGHTS[i - 1] / (1 + Math.exp(-Z[i - 1]))) / WEIGHTS[i - 1]);
    Glm model = Glm.of("logistic", X, shares);
    Fit fit = unpenalised(model).fit();
    assertThat(fit.intercept()).isCloseTo(-22.0325822719, withinPercentage(1e-3));
    assertClose(fit.coefficients(), 1.51147497453, 0.0109009788512);
    assertErrors(model, 8.38951882786, 0.410910918248, 0.00418826600229);
  }

  @Test
  void devianceExplainedCountsTheOffsetInTheNullModel() {
    Glm counts = unpenalised(Glm.poisson(X, Waves.of(i -> Math.floor(Math.exp(Z[i - 1])))));
    Glm amounts = unpenalised(Glm.gamma(X, Waves.of(i -> Math.exp(Z[i - 1]))));
    assertThat(counts.score(counts.fit()).get(Metric.DEVIANCE_EXPLAINED))
        .isCloseTo(0.585739854257, within(1e-9));
    assertThat(amounts.score(amounts.fit()).get(Metric.DEVIANCE_EXPLAINED))
        .isCloseTo(0.616889530967, within(1e-9));
  }

  @Test
  void coxIsCoxph() {
    Glm model = unpenalised(Glm.cox(X, Waves.times(Z), Waves.events()));
    Fit fit = model.fit();
    assertClose(fit.coefficients(), 1.31220883411, 0.0079667184565);
    assertClose(fit.standardErrors().orElseThrow(), 0.274557584833, 0.00237460176607);
    assertThat(fit.objective()).isCloseTo(2.44961485491, within(1e-9));
    assertThat(model.score(fit).get(Metric.CONCORDANCE)).isCloseTo(0.769298632554, within(1e-9));
    assertThat(fit.intercept()).isZero();
    assertThat(fit.predict(new double[] {1, 0}))
        .isCloseTo(Math.exp(1.31220883411), withinPercentage(1e-3));
  }

  @Test
  void aQuantileIsRq() {
    Fit fit = Robust.quantile(X, Z, 0.8).weights(WEIGHTS).lambda(0).tolerance(1e-10).fit();
    assertThat(fit.intercept()).isCloseTo(-12.8188328655, withinPercentage(1e-3));
    assertClose(fit.coefficients(), 1.13259124532, 0.00678020629095);
  }

  /** Each output has its intercept, then its coefficients. */
  private static void assertOutputs(Glm model, double[]... outputs) {
    Fit fit = model.weights(WEIGHTS).standardize(false).tolerance(1e-12).fit();
    assertThat(fit.converged()).isTrue();
    assertThat(fit.outputNames()).hasSameSizeAs(outputs);
    for (int k = 0; k < outputs.length; k++) {
      assertThat(fit.intercept(k)).isCloseTo(outputs[k][0], within(1e-5));
      assertThat(fit.coefficients(k))
          .containsExactly(Arrays.copyOfRange(outputs[k], 1, 4), within(1e-5));
    }
    assertThat(fit.support()).containsExactly(0, 1);
  }

  @Test
  void severalOutputsAreGlmnets() {
    Glm classes = Glm.multinomial(THREE, Waves.classes(Z));
    assertOutputs(
        // For grouped outputs, glmnet was given lambda times the root of their number.
        classes.groupedOutputs(true).lambda(0.05),
        new double[] {-0.317197000537, -1.45328222987, -0.0232262383859, 0},
        new double[] {0.376379552831, 0.200868485159, -0.148330473093, 0},
        new double[] {-0.0591825522935, 1.25241374472, 0.171556711479, 0});
    assertOutputs(
        classes.lambda(0.03),
        new double[] {-0.539567931253, -2.58185493166, 0, 0},
        new double[] {0.618188606391, 0, 0, 0},
        new double[] {-0.078620675138, 1.57555556468, 0.87168077964, 0});
    double[] second = Waves.of(i -> A[i - 1] * A[i - 1] + NOISE[i - 1]);
    assertOutputs(
        Glm.multiTarget(THREE, new TreeMap<>(Map.of("first", Z, "second", second))).lambda(0.1),
        new double[] {0.0308652082378, 1.02875186596, 0.272427335589, 0},
        new double[] {0.535903546194, 0.267236155732, 0.0473493243068, 0});
  }
}
