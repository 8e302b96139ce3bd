package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.function.Bounds;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class GlmTest {
  private static final int TRIALS = Integer.getInteger("nadir.fuzz.trials", 60);

  /** Two levels of four rows each, and an exposure. */
  private static final DenseMatrix LEVEL =
      DenseMatrix.byRow(8, 1, (i, row) -> row[0] = i < 4 ? 0 : 1);

  private static final double[] AMOUNTS = {1, 2, 3, 6, 4, 9, 5, 30};
  private static final double[] EXPOSURE = {1, 2, 1, 2, 4, 1, 1, 2};

  static List<String> losses() {
    return Glm.losses();
  }

  @ParameterizedTest
  @MethodSource("losses")
  void pathsAreOptimalUnderAnyOptions(String loss) {
    for (int seed = 0; seed < TRIALS; seed++) {
      Random random = new Random(seed * 7919L);
      RandomGlm problem = new RandomGlm(loss, random);
      List<Fit> fits = problem.model().tolerance(1e-8).lambdaMinRatio(0.01).path(4).fits();
      double scale = fits.get(0).objective();
      for (Fit fit : fits) {
        String name = "seed " + seed + ": " + fit;
        assertThat(fit.status()).as(name).isEqualTo(Status.CONVERGED);
        assertThat(problem.isFeasible(fit.coefficients())).as(name).isTrue();
        assertThat(problem.objective(fit.coefficients(), fit.intercept(), fit.lambda()))
            .as(name)
            .isCloseTo(fit.objective(), within(1e-10 * scale));
        assertThat(problem.leastNearby(fit, random))
            .as(name)
            .isGreaterThan(fit.objective() - 2e-8 * scale);
      }
    }
  }

  /** The gap of an unfinished fit is far from 0, so this tests the dual where it is not tight. */
  @ParameterizedTest
  @MethodSource("losses")
  void theGapBoundsTheDistanceFromTheOptimum(String loss) {
    for (int seed = 0; seed < TRIALS; seed++) {
      RandomGlm problem = new RandomGlm(loss, new Random(seed * 104729L));
      Glm model = problem.model().tolerance(1e-9);
      Fit best = model.lambdaMinRatio(0.05).path(2).last();
      Fit start = model.lambda(best.lambda()).maxIterations(0).fit();
      double nullLoss = problem.objective(start.coefficients(), start.intercept(), 0);
      String slow = RandomGlm.isKinked(loss) ? "projected-subgradient" : "proximal-gradient";
      for (int steps : new int[] {0, 2, 30}) {
        Fit rough = model.lambda(best.lambda()).solver(slow).maxIterations(steps).fit();
        assertThat(rough.objective() - best.objective())
            .as("seed %d, %d steps", seed, steps)
            .isLessThanOrEqualTo((rough.gap().orElse(1e9) + 1e-10) * nullLoss);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic", "poisson", "gamma"})
  void everySolverKeepsOffsetsAndBoundsOrIsRefused(String loss) {
    Random random = new Random(5);
    DenseMatrix x =
        DenseMatrix.byRow(
            60, 5, (i, row) -> Arrays.setAll(row, j -> j == 4 ? 2 : j + random.nextGaussian()));
    double[] y = new double[60];
    Arrays.setAll(
        y,
        i -> (x.get(i, 0) + random.nextGaussian() > 0 ? 1 : 0) + (loss.equals("gamma") ? 0.5 : 0));
    Bounds bounds = Bounds.of(new double[] {-1, 0.3, 0, -9, 0.5}, new double[] {0.1, 1, 9, 0, 1});
    Glm model =
        Glm.of(loss, x, y).offsets(random.doubles(60).toArray()).bounds(bounds).lambda(0.01);
    Fit best = model.fit();
    assertThat(best.coefficients()).startsWith(0.1, 0.3).endsWith(0.5);
    boolean bounded = loss.equals("squared") || loss.equals("logistic");
    LinearModel.solvers()
        .forEach(
            (id, scope) -> {
              boolean applies =
                  scope.contains("bounded curvature")
                      ? bounded
                      : scope.startsWith("smooth loss") || scope.contains("fix every sign");
              if (applies) {
                Glm signed = scope.contains("fix every sign") ? model.l1Ratio(0) : model;
                Fit fit = signed.solver(id).fit();
                assertThat(fit.status()).as(id).isEqualTo(Status.CONVERGED);
                assertThat(fit.objective())
                    .as(id)
                    .isCloseTo(signed.fit().objective(), within(2e-6));
              } else if (!scope.equals("any loss")) {
                assertThatIllegalArgumentException()
                    .isThrownBy(model.solver(id)::fit)
                    .withMessageContaining(id);
              }
            });
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-12, 1, 1e12})
  void unpenalisedFitsOfTwoLevelsAreTheirRatesInAnyUnit(double unit) {
    double[] y = Dense.scaled(unit, AMOUNTS),
        logs = Arrays.stream(EXPOSURE).map(Math::log).toArray();
    // Poisson: total count over total exposure. Gamma: the mean of amount over exposure.
    Fit counts = Glm.poisson(LEVEL, y).offsets(logs).lambda(0).fit();
    Fit amounts = Glm.gamma(LEVEL, y).offsets(logs).lambda(0).fit();
    assertThat(List.of(counts.status(), amounts.status())).containsOnly(Status.CONVERGED);
    assertThat(counts.predict(new double[] {0})).isCloseTo(2 * unit, withinPercentage(1e-7));
    assertThat(counts.predict(new double[] {1}, Math.log(3)))
        .isCloseTo(18 * unit, withinPercentage(1e-7));
    assertThat(amounts.predict(new double[] {0})).isCloseTo(2 * unit, withinPercentage(1e-7));
    assertThat(amounts.predict(new double[] {1})).isCloseTo(7.5 * unit, withinPercentage(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"proximal-newton", "fista", "l-bfgs"})
  void aStepThatOverflowsIsShortened(String solver) {
    // From the null model, Newton's step for the one large count is about 5000 in its logarithm.
    double[] y = Dense.filled(5000, 1);
    y[0] = 1e9;
    DenseMatrix x = DenseMatrix.byRow(y.length, 1, (i, row) -> row[0] = i == 0 ? 1 : 0);
    Fit fit = Glm.poisson(x, y).lambda(0).solver(solver).maxIterations(3000).fit();
    assertThat(fit.predict(new double[] {1})).isCloseTo(1e9, withinPercentage(0.1));
    assertThat(fit.status()).isNotEqualTo(Status.NON_FINITE);
  }

  @Test
  void aLevelWithoutCountsHasNoFiniteFitUnlessItIsPenalisedOrBounded() {
    Glm model = Glm.poisson(LEVEL, new double[] {1, 0, 3, 2, 0, 0, 0, 0});
    assertThat(model.lambda(0).fit().status()).isEqualTo(Status.UNBOUNDED);
    assertThat(model.lambda(0.1).penaltyFactors(new double[1]).fit().status())
        .isEqualTo(Status.UNBOUNDED);
    assertThat(model.lambda(0.1).fit().status()).isEqualTo(Status.CONVERGED);
    Fit bounded = model.lambda(0).bounds(Bounds.uniform(1, -4, 4)).fit();
    assertThat(bounded.status()).isEqualTo(Status.CONVERGED);
    assertThat(bounded.coefficients()).containsExactly(-4);
    assertThat(model.lambda(0).bounds(Bounds.uniform(1, -25, 4)).fit().converged()).isTrue();
    assertThat(
            model.lambda(0).bounds(Bounds.uniform(1, Double.NEGATIVE_INFINITY, -1)).fit().status())
        .isEqualTo(Status.UNBOUNDED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"poisson", "gamma"})
  void aTargetThatTheNullModelFitsExactlyConverges(String loss) {
    double[] logs = Arrays.stream(EXPOSURE).map(Math::log).toArray();
    for (double rate : new double[] {3e-7, 1, 7, 1e9 / 3}) {
      Glm constant = Glm.of(loss, LEVEL, Dense.filled(8, rate));
      Glm proportional = Glm.of(loss, LEVEL, Dense.scaled(rate, EXPOSURE)).offsets(logs);
      for (Fit fit : List.of(constant.fit(), proportional.lambda(0).fit(), proportional.fit())) {
        assertThat(fit.status()).isEqualTo(Status.CONVERGED);
        assertThat(fit.predict(new double[] {1})).isCloseTo(rate, withinPercentage(1e-9));
      }
    }
  }

  @Test
  void aHeldOutRowThatOverflowsIsABadScoreAndNoFailure() {
    DenseMatrix x = DenseMatrix.byRow(30, 1, (i, row) -> row[0] = i == 0 ? 1e5 : i / 10.0);
    double[] y = new double[30];
    Arrays.setAll(y, i -> Math.floor(Math.exp(i / 10.0)));
    CrossValidation validation = Glm.poisson(x, y).crossValidate(5, 20);
    assertThat(validation.status()).isEqualTo(Status.CONVERGED);
    assertThat(validation.losses()).contains(Double.POSITIVE_INFINITY).doesNotContain(Double.NaN);
  }

  @ParameterizedTest
  @MethodSource("losses")
  void givenLambdasAreFittedAndScoredFromTheLargestDown(String loss) {
    Glm model = new RandomGlm(loss, new Random(11)).model().tolerance(1e-9);
    CrossValidation grid = model.lambdaMinRatio(0.04).crossValidate(4, 3);
    double[] lambdas = grid.path().fits().stream().mapToDouble(Fit::lambda).toArray();
    double[] shuffled = {lambdas[1], lambdas[2], lambdas[0], lambdas[1]};
    assertThat(model.path(shuffled).fits().stream().mapToDouble(Fit::lambda).toArray())
        .containsExactly(lambdas);
    assertThat(model.crossValidate(4, shuffled).losses()).containsExactly(grid.losses());
  }

  /** Past some hundred sparse columns the method sweeps the columns, without a Gram matrix. */
  @ParameterizedTest
  @ValueSource(strings = {"squared", "poisson", "gamma"})
  void aLargeSparseSupportKeepsOffsetsAndBounds(String loss) {
    Random random = new Random(2);
    int rows = 1500, columns = 2000;
    int[] starts = IntStream.rangeClosed(0, rows).map(i -> 8 * i).toArray();
    int[] at = IntStream.range(0, 8 * rows).map(k -> 250 * (k % 8) + random.nextInt(250)).toArray();
    SparseMatrix x =
        SparseMatrix.ofRows(columns, starts, at, random.doubles(at.length, -1, 2).toArray());
    double[] y = random.ints(rows, 1, 9).asDoubleStream().toArray();
    Glm model =
        Glm.of(loss, x, y)
            .offsets(random.doubles(rows).toArray())
            .bounds(Bounds.uniform(columns, -0.3, 0.2));
    Fit fit = model.lambdaMinRatio(0.03).path(5).last();
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.support()).hasSizeGreaterThan(1000);
    assertThat(Arrays.stream(fit.coefficients()).summaryStatistics())
        .extracting("min", "max")
        .containsExactly(-0.3, 0.2);
    assertThat(fit.objective())
        .isCloseTo(model.lambda(fit.lambda()).solver("fista").fit().objective(), within(1e-5));
  }

  @Test
  void anExposureThatIsNoLogarithmGetsANote() {
    Glm model = Glm.poisson(LEVEL, AMOUNTS).lambda(0.1);
    assertThat(model.offsets(Dense.scaled(30, EXPOSURE)).fit().notes())
        .singleElement()
        .asString()
        .contains("span 90", "its logarithm");
    assertThat(model.offsets(EXPOSURE).fit().notes()).isEmpty();
  }

  /** Two indicator columns stand in for the intercept, so the optimum is that of the two means. */
  @ParameterizedTest
  @ValueSource(strings = {"proximal-newton", "fista"})
  void aHugeNullLossDoesNotLoosenTheVerdict(String solver) {
    DenseMatrix levels =
        DenseMatrix.byRow(8, 2, (i, row) -> Arrays.setAll(row, j -> i / 4 == j ? 1 : 0));
    double best = Glm.gamma(LEVEL, AMOUNTS).lambda(0).fit().objective();
    Glm large = Glm.gamma(levels, Dense.scaled(1e9, AMOUNTS)).intercept(false);
    Glm forced = Glm.gamma(levels, AMOUNTS).intercept(false).offsets(Dense.filled(8, -25));
    for (Glm model : List.of(large, forced)) {
      for (double last : new double[] {1e-9, 0}) {
        Fit fit = model.solver(solver).maxIterations(2000).path(new double[] {100, 1, last}).last();
        if (fit.converged() || solver.equals("proximal-newton")) {
          assertThat(fit.objective()).isCloseTo(best, within(1e-5));
        }
      }
    }
  }

  @Test
  void misuseIsRefusedWithItsCause() {
    Glm counts = Glm.poisson(LEVEL, AMOUNTS);
    double[] withZero = Arrays.copyOf(new double[] {5}, 8);
    refused(() -> Glm.poisson(LEVEL, Dense.scaled(-1, AMOUNTS)), "targets[0] must be at least 0");
    refused(() -> Glm.gamma(LEVEL, withZero), "targets[1] must be positive, but is 0.0");
    refused(() -> Glm.of("tweedie", LEVEL, AMOUNTS), "poisson");
    refused(() -> Glm.poisson(LEVEL, new double[8]).lambda(1).fit(), "every target is 0");
    refused(() -> Glm.poisson(LEVEL, withZero).fit(), "two rows whose target is not 0");
    refused(() -> counts.bounds(Bounds.uniform(1, 2, 1)), "bounds of feature 1");
    refused(() -> counts.bounds(Bounds.uniform(1, -2, -1)).positive(true).fit(), "positive");
    refused(() -> counts.offsets(new double[3]), "offsets must have 8 entries");
    refused(() -> counts.offsets(Dense.scaled(1000, EXPOSURE)).fit(), "its logarithm");
    refused(() -> counts.path(new double[] {1, -1}), "lambda must be");
    refused(() -> counts.path(new double[0]), "the number of lambdas");
    refused(() -> counts.bounds(Bounds.uniform(1, -1, 1)).withinL1Radius(1), "bounds other than 0");
  }

  private static void refused(Runnable misuse, String message) {
    assertThatIllegalArgumentException().isThrownBy(misuse::run).withMessageContaining(message);
  }
}
