package dev.nadir.model;

import static dev.nadir.model.Waves.ROWS;
import static dev.nadir.model.Waves.Z;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.glm.Problem;
import dev.nadir.glm.Splits;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.linalg.Dense;
import dev.nadir.metrics.Metric;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Cross-validation's options, against folds that are fitted one by one. */
class FoldOptionsTest {
  private static final DenseMatrix X =
      Waves.columns(Waves.A, Waves.B, Waves.of(i -> Math.sin(2 * i)));
  private static final Glm MODEL = Glm.of("squared", X, Z).tolerance(1e-12);
  private static final int[] FOURTHS = IntStream.range(0, ROWS).map(i -> 7 * (i % 4) - 3).toArray();
  private static final double[] LAMBDAS = {0.3, 0.1, 0.01};

  private static double[] mask(IntPredicate rows) {
    return IntStream.range(0, ROWS).mapToDouble(i -> rows.test(i) ? 1 : 0).toArray();
  }

  private static double score(
      Glm model, Metric metric, double lambda, IntPredicate training, IntPredicate held) {
    return model
        .weights(mask(held))
        .score(model.weights(mask(training)).lambda(lambda).fit())
        .get(metric);
  }

  @Test
  void ownFoldsAreScoredByTheMetric() {
    Glm classes = Glm.multinomial(X, Waves.classes(Z)).tolerance(1e-12);
    Glm times = Glm.cox(X, Waves.times(Z), Waves.events()).tolerance(1e-12);
    int[] fifths = IntStream.range(0, ROWS).map(i -> i % 5).toArray();
    List<Glm> models = List.of(MODEL, classes, classes, times);
    List<Metric> metrics =
        List.of(Metric.MAE, Metric.LOG_LOSS, Metric.ACCURACY, Metric.CONCORDANCE);
    for (int m = 0; m < models.size(); m++) {
      Glm model = models.get(m);
      Metric metric = metrics.get(m);
      CrossValidation found = model.foldGroups(fifths).metric(metric).crossValidate(5, LAMBDAS);
      double[] expected =
          Arrays.stream(LAMBDAS)
              .map(
                  lambda ->
                      IntStream.range(0, 5)
                              .mapToDouble(
                                  f ->
                                      score(
                                          model, metric, lambda, i -> i % 5 != f, i -> i % 5 == f))
                              .sum()
                          / 5)
              .toArray();
      assertThat(found.scores()).as("%s", metric).containsExactly(expected, within(1e-5));
      double sign = metric.higherIsBetter() ? -1 : 1;
      assertThat(
              sign
                  * expected[
                      Arrays.stream(LAMBDAS).boxed().toList().indexOf(found.best().lambda())])
          .isCloseTo(Arrays.stream(Dense.scaled(sign, expected)).min().orElseThrow(), within(1e-9));
    }
  }

  @Test
  void heldOutQualityPoolsTheFoldsPredictions() {
    Fit fit = MODEL.foldGroups(FOURTHS).fit();
    double squares =
        IntStream.range(0, 4)
            .mapToDouble(
                f ->
                    Math.pow(
                        score(MODEL, Metric.RMSE, fit.lambda(), i -> i % 4 != f, i -> i % 4 == f),
                        2))
            .sum();
    assertThat(fit.heldOut().orElseThrow().get(Metric.RMSE))
        .isCloseTo(Math.sqrt(squares / 4), within(1e-5));
    assertThat(fit.toString())
        .startsWith("Fit[squared loss, 40 rows, ")
        .contains("held out: RMSE 0.7");
    assertThat(MODEL.lambda(0.1).fit().heldOut()).isEmpty();
  }

  @Test
  void foldsOfUnequalPrevalenceLeaveAConstantPredictionAnAucOfOneHalf() {
    int[] sites = IntStream.range(0, ROWS).map(i -> i / 10).toArray();
    Glm model = Glm.of("logistic", X, mask(i -> i % 10 <= 2 * (i / 10))).foldGroups(sites);
    assertThat(
            model
                .crossValidate(4, new double[] {10})
                .best()
                .heldOut()
                .orElseThrow()
                .get(Metric.AUC))
        .isCloseTo(0.5, within(1e-12));
  }

  @Test
  void aFitIsNotScoredAsAnotherModel() {
    Fit high = Robust.quantile(X, Z, 0.9).lambda(0.1).fit(),
        moved = MODEL.offsets(Waves.OFFSETS).lambda(0.1).fit();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Robust.quantile(X, Z, 0.1).score(high))
        .withMessageContaining("another quantile");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MODEL.score(high))
        .withMessageContaining("another loss");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> MODEL.score(moved))
        .withMessageContaining("offsets");
  }

  @Test
  void timeOrderedFoldsNeverTrainOnLaterRows() {
    double[] expected =
        Arrays.stream(LAMBDAS)
            .map(
                lambda ->
                    IntStream.range(1, 4)
                            .mapToDouble(
                                b ->
                                    score(
                                        MODEL,
                                        Metric.MAE,
                                        lambda,
                                        i -> i / 10 < b,
                                        i -> i / 10 == b))
                            .sum()
                        / 3)
            .toArray();
    Glm ordered = MODEL.timeOrdered(true).metric(Metric.MAE);
    assertThat(ordered.crossValidate(3, LAMBDAS).scores()).containsExactly(expected, within(1e-5));
    int[] years = IntStream.range(0, ROWS).map(i -> 2020 + i / 10).toArray();
    assertThat(ordered.foldGroups(years).crossValidate(5, LAMBDAS).scores())
        .containsExactly(expected, within(1e-5));
  }

  @Test
  void aGroupsRowsAreHeldOutTogetherAndOnce() {
    int[] pairs = IntStream.range(0, ROWS).map(i -> i / 2).toArray();
    Splits splits = Splits.of(new Problem(MODEL.spec(), Backends.open("scalar")), 5, pairs, false);
    double[] ones = Dense.filled(ROWS, 1), times = new double[ROWS];
    for (int fold = 0; fold < 5; fold++) {
      double[] held = splits.heldOut(fold, ones);
      assertThat(Arrays.stream(held).sum()).isEqualTo(8);
      assertThat(held).isEqualTo(mask(i -> held[i ^ 1] > 0));
      assertThat(Dense.plus(held, 1, splits.training(fold, ones))).isEqualTo(ones);
      times = Dense.plus(times, 1, held);
    }
    assertThat(times).isEqualTo(ones);
  }

  @Test
  void theBestL1RatioIsChosenOnTheSameFolds() {
    CrossValidation all = MODEL.l1Ratios(1, 0.5, 0).crossValidate(4, LAMBDAS);
    assertThat(all.scoresByL1Ratio()).containsOnlyKeys(1.0, 0.5, 0.0);
    all.scoresByL1Ratio()
        .forEach(
            (ratio, score) ->
                assertThat(score)
                    .isCloseTo(
                        Arrays.stream(MODEL.l1Ratio(ratio).crossValidate(4, LAMBDAS).losses())
                            .min()
                            .orElseThrow(),
                        within(1e-9)));
    assertThat(all.scoresByL1Ratio())
        .containsEntry(all.best().l1Ratio(), Collections.min(all.scoresByL1Ratio().values()));
    assertThatIllegalArgumentException()
        .isThrownBy(MODEL.l1Ratios(1, 0).lambda(1)::fit)
        .withMessageContaining("only cross-validation");
  }

  @Test
  void oneStandardErrorSelectsALargerLambda() {
    Fit sparser = MODEL.select(Selection.ONE_STANDARD_ERROR).fit();
    assertThat(sparser.lambda())
        .isGreaterThan(MODEL.fit().lambda())
        .isEqualTo(MODEL.crossValidate(5, 100).oneStandardError().lambda());
    assertThat(sparser.heldOut()).isPresent();
  }
}
