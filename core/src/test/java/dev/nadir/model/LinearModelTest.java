package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.glm.Problem;
import dev.nadir.glm.Splits;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class LinearModelTest {
  private static final double[][] X = features(60, 6, 1);
  private static final double[] Y = targets(X, 2);
  private static final double[] CLASSES = classes(Y);

  /** Correlated columns of very different scales and means. */
  private static double[][] features(int rows, int columns, long seed) {
    Random random = new Random(seed);
    double[][] x = new double[rows][columns];
    for (double[] row : x) {
      double walk = random.nextGaussian();
      for (int j = 0; j < columns; j++) {
        walk = 0.8 * walk + 0.6 * random.nextGaussian();
        row[j] = (walk + j % 3) * Math.pow(10, j % 3);
      }
    }
    return x;
  }

  private static double[] targets(double[][] x, long seed) {
    Random random = new Random(seed);
    return Arrays.stream(x)
        .mapToDouble(row -> 2 * row[0] - 0.1 * row[1] + 1 + random.nextGaussian())
        .toArray();
  }

  private static double[] classes(double[] y) {
    double median = Arrays.stream(y).sorted().toArray()[y.length / 2];
    return Arrays.stream(y).map(value -> value >= median ? 1 : 0).toArray();
  }

  private static double[][] withColumn(double[][] x, double... cycle) {
    double[][] wider = new double[x.length][];
    for (int i = 0; i < x.length; i++) {
      wider[i] = Arrays.copyOf(x[i], x[i].length + 1);
      wider[i][x[i].length] = cycle[i % cycle.length];
    }
    return wider;
  }

  /** The mean product of a column with the residuals, from the public results alone. */
  private static double correlation(double[][] x, double[] y, Fit fit, int column) {
    return IntStream.range(0, y.length)
        .mapToDouble(i -> (column < 0 ? 1 : x[i][column]) * (y[i] - fit.predict(x[i])))
        .average()
        .orElseThrow();
  }

  @Property(tries = 150, seed = "1")
  void fitsSatisfyTheOptimalityConditions(
      @ForAll @IntRange(min = 6, max = 60) int rows,
      @ForAll @IntRange(min = 2, max = 90) int columns,
      @ForAll @IntRange(min = 1, max = 4) int quarters,
      @ForAll boolean logistic,
      @ForAll boolean positive,
      @ForAll boolean intercept,
      @ForAll long seed) {
    double[][] x = features(rows, columns, seed);
    double[] y = logistic ? classes(targets(x, seed + 1)) : targets(x, seed + 1);
    double ratio = quarters / 4.0;
    LinearModel<?> model = logistic ? Logistic.of(x, y) : Lasso.of(x, y);
    FitPath path =
        model
            .standardize(false)
            .l1Ratio(ratio)
            .positive(positive)
            .intercept(intercept)
            .lambdaMinRatio(1e-3)
            .tolerance(1e-10)
            .path(6);
    assertThat(path.status()).isEqualTo(Status.CONVERGED);
    for (Fit fit : path.fits()) {
      double[] w = fit.coefficients();
      double slack = 1e-3 * fit.lambda() + 1e-9;
      for (int j = 0; j < columns; j++) {
        double pull = correlation(x, y, fit, j) - fit.lambda() * (1 - ratio) * w[j];
        if (w[j] == 0) {
          assertThat(positive ? pull : Math.abs(pull)).isLessThan(fit.lambda() * ratio + slack);
        } else {
          assertThat(pull).isCloseTo(Math.signum(w[j]) * fit.lambda() * ratio, within(slack));
          assertThat(positive && w[j] < 0).isFalse();
        }
      }
      assertThat(intercept ? correlation(x, y, fit, -1) : fit.intercept())
          .isCloseTo(0, within(1e-6));
    }
  }

  /** Most columns go unread on a long path over wide data, and must not be missed. */
  @Test
  void everyReportedGapOfAWidePathCanBeRecomputed() {
    double[][] x = features(80, 900, 8);
    double[] y = targets(x, 9);
    double mean = Arrays.stream(y).average().orElseThrow();
    double nullObjective = Arrays.stream(y).map(v -> (v - mean) * (v - mean) / 160).sum();
    for (int steps : new int[] {0, 1, 100}) {
      for (Fit fit : Lasso.of(x, y).standardize(false).maxIterations(steps).path(60).fits()) {
        double largest =
            IntStream.range(0, 900)
                .mapToDouble(j -> Math.abs(correlation(x, y, fit, j)))
                .max()
                .orElseThrow();
        double scale = Math.min(1, fit.lambda() / largest);
        double gap = fit.lambda() * Arrays.stream(fit.coefficients()).map(Math::abs).sum();
        for (int i = 0; i < 80; i++) {
          double r = y[i] - fit.predict(x[i]);
          gap += (r * r / 2 - scale * r * y[i] + scale * scale * r * r / 2) / 80;
        }
        assertThat(fit.gap().orElseThrow()).isCloseTo(gap / nullObjective, within(1e-11));
      }
    }
  }

  @Test
  void theGapBoundsTheDistanceToTheOptimumAtEveryStage() {
    for (LinearModel<?> model :
        new LinearModel<?>[] {Lasso.of(X, Y), Logistic.of(X, CLASSES).l1Ratio(0.5)}) {
      double nullObjective = model.lambda(1e9).fit().objective();
      double optimum = model.lambda(0.02).tolerance(1e-12).fit().objective();
      for (int steps = 0; steps < 40; steps += 3) {
        Fit early = model.lambda(0.02).solver("proximal-gradient").maxIterations(steps).fit();
        assertThat(early.gap().orElseThrow())
            .isGreaterThanOrEqualTo((early.objective() - optimum) / nullObjective);
      }
    }
  }

  @Test
  void theGradientMethodsAndBothWorkingSetMethodsAgree() {
    for (LinearModel<?> model : new LinearModel<?>[] {Lasso.of(X, Y), Logistic.of(X, CLASSES)}) {
      double optimum = model.lambda(0.02).tolerance(1e-12).fit().objective();
      for (String id :
          new String[] {
            "coordinate-descent", "proximal-newton", "proximal-gradient", "fista", "fista-monotone"
          }) {
        Fit fit = model.lambda(0.02).tolerance(1e-9).solver(id).fit();
        assertThat(fit.status()).as(id).isEqualTo(Status.CONVERGED);
        assertThat(fit.summary().solver()).isEqualTo(id);
        assertThat(fit.objective()).as(id).isCloseTo(optimum, within(1e-8));
      }
    }
  }

  @Test
  void oneFeatureHasAClosedForm() {
    Fit fit =
        Lasso.of(new double[][] {{1}, {2}, {3}, {4}}, new double[] {2, 4, 6, 8})
            .standardize(false)
            .lambda(0.5)
            .fit();
    assertThat(fit.coefficients()[0]).isCloseTo(1.6, within(1e-12));
    assertThat(fit.intercept()).isCloseTo(1, within(1e-12));
  }

  @Test
  void constantColumnsChangeNothingEvenWithRoundingAndWeights() {
    double[] weights = new Random(3).doubles(X.length, 0.1, 2).toArray();
    double[] expected =
        Arrays.copyOf(
            Lasso.of(X, Y).weights(weights).lambda(1e-3).tolerance(1e-12).fit().coefficients(), 7);
    for (double[] cycle : new double[][] {{0}, {7.3}, {0.3, 0.1 + 0.2}}) {
      Fit fit =
          Lasso.of(withColumn(X, cycle), Y).weights(weights).lambda(1e-3).tolerance(1e-12).fit();
      assertThat(fit.coefficients()).containsExactly(expected, within(1e-9));
      assertThat(fit.coefficients()[6]).isZero();
    }
  }

  @Test
  void aColumnThatIsZeroInAFoldGivesFiniteScores() {
    double[] spike = new double[X.length];
    spike[5] = 1;
    CrossValidation validation = Lasso.of(withColumn(X, spike), Y).crossValidate(5, 20);
    assertThat(validation.status()).isEqualTo(Status.CONVERGED);
    assertThat(Arrays.stream(validation.losses())).allMatch(Double::isFinite);
  }

  @Property(tries = 162, seed = "1")
  void whatAnUnpenalisedFeatureExplainsDoesNotMoveTheOthers(
      @ForAll @IntRange(max = 8) int exponent,
      @ForAll @IntRange(max = 2) int loss,
      @ForAll @IntRange(max = 2) int halves,
      @ForAll boolean exact) {
    Function<Double, Fit> fit =
        slope -> {
          double[] y = new double[X.length];
          Arrays.setAll(y, i -> (exact ? 0 : Y[i]) + slope * X[i][3]);
          DenseMatrix x = DenseMatrix.ofRows(X);
          LinearModel<?> model =
              loss == 0
                  ? Lasso.of(x, y)
                  : loss == 1 ? Robust.huber(x, y, 1) : Robust.absolute(x, y);
          double[] factors = {1, 1, 1, 0, 1, 1};
          return model.penaltyFactors(factors).l1Ratio(halves / 2.0).lambda(0.05).fit();
        };
    double slope = Math.pow(10, exponent);
    Fit shifted = fit.apply(slope);
    double[] coefficients = shifted.coefficients();
    coefficients[3] -= slope;
    assertThat(shifted.status()).isEqualTo(Status.CONVERGED);
    assertThat(coefficients).containsExactly(fit.apply(0.0).coefficients(), within(5e-3));
  }

  @Test
  void aConstantTargetIsItsOwnIntercept() {
    double[] y = new double[X.length];
    Arrays.fill(y, 0.7);
    for (Fit fit : new Fit[] {Lasso.of(X, y).lambda(0.1).fit(), Lasso.of(X, y).fit()}) {
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.support()).isEmpty();
      assertThat(fit.intercept()).isEqualTo(0.7);
      assertThat(fit.gap()).hasValue(0);
    }
  }

  @Test
  void wholeWeightsRepeatRows() {
    double[] weights = IntStream.range(0, X.length).mapToDouble(i -> i % 3).toArray();
    int[] repeated =
        IntStream.range(0, X.length)
            .flatMap(i -> IntStream.range(0, i % 3).map(copy -> i))
            .toArray();
    FitPath weighted = Lasso.of(X, Y).weights(weights).tolerance(1e-12).path(5);
    FitPath copied =
        Lasso.of(
                Arrays.stream(repeated).mapToObj(i -> X[i]).toArray(double[][]::new),
                Arrays.stream(repeated).mapToDouble(i -> Y[i]).toArray())
            .tolerance(1e-12)
            .path(5);
    assertThat(weighted.fits().get(0).lambda())
        .isCloseTo(copied.fits().get(0).lambda(), within(1e-12));
    assertThat(weighted.last().coefficients())
        .containsExactly(copied.last().coefficients(), within(1e-8));
  }

  @Test
  void positiveLambdaMaxCountsOnlyPositiveCorrelations() {
    double[][] x = {{1, -5}, {-1, 5}};
    FitPath path = Lasso.of(x, new double[] {1, -1}).standardize(false).positive(true).path(2);
    assertThat(path.fits().get(0).lambda()).isCloseTo(1, within(1e-15));
    assertThat(path.last().support()).containsExactly(0);
  }

  @Test
  void unpenalisedFeaturesAreOrthogonalToTheResidual() {
    Fit leastSquares = Lasso.of(X, Y).lambda(0).fit();
    Fit oneFree =
        Lasso.of(X, Y).penaltyFactors(new double[] {1, 1, 1, 0, 1, 1}).path(3).fits().get(0);
    for (int j = 0; j < 6; j++) {
      assertThat(correlation(X, Y, leastSquares, j)).isCloseTo(0, within(1e-9));
    }
    assertThat(correlation(X, Y, oneFree, 3)).isCloseTo(0, within(1e-9));
    assertThat(oneFree.support()).containsExactly(3);
    for (Fit fit : new Fit[] {leastSquares, oneFree}) {
      assertThat(fit.status()).isEqualTo(Status.CONVERGED);
      assertThat(fit.gap()).isEmpty();
    }
  }

  @Test
  void wideDataReachesATinyLambdaFromCold() {
    double[][] x = features(30, 400, 4);
    double[] y = targets(x, 5);
    Fit fit = Lasso.of(x, y).standardize(false).lambda(1e-5).tolerance(1e-9).fit();
    assertThat(fit.status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.support().length).isLessThan(30);
    for (int j = 0; j < 400; j++) {
      assertThat(Math.abs(correlation(x, y, fit, j))).isLessThan(1.01e-5);
    }
  }

  @Test
  void separableClassesAreUnboundedAndOverlappingOnesAreNot() {
    double[] labels = {0, 0, 1, 1};
    assertThat(Logistic.of(new double[][] {{1}, {2}, {3}, {4}}, labels).lambda(0).fit().status())
        .isEqualTo(Status.UNBOUNDED);
    assertThat(Logistic.of(new double[][] {{1}, {2}, {2}, {4}}, labels).lambda(0).fit().status())
        .isEqualTo(Status.UNBOUNDED);
    assertThat(Logistic.of(new double[][] {{1}, {3}, {2}, {4}}, labels).lambda(0).fit().status())
        .isEqualTo(Status.CONVERGED);
    assertThat(Logistic.of(new double[][] {{1}, {2}, {3}, {4}}, labels).lambda(0.01).fit().status())
        .isEqualTo(Status.CONVERGED);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Logistic.of(X, new double[X.length]).lambda(1).fit())
        .withMessageContaining("single class");
  }

  @Test
  void sparseDataFitsAsItsDenseCopy() {
    double[][] x = features(50, 12, 6);
    for (int i = 0; i < 50; i++) {
      for (int j = 1; j < 12; j++) {
        x[i][j] = (i + j) % 3 == 0 ? x[i][j] : 0;
      }
    }
    int[] starts = new int[51];
    for (int i = 0; i < 50; i++) {
      starts[i + 1] = starts[i] + (int) Arrays.stream(x[i]).filter(v -> v != 0).count();
    }
    SparseMatrix sparse =
        SparseMatrix.ofRows(
            12,
            starts,
            Arrays.stream(x)
                .flatMapToInt(row -> IntStream.range(0, 12).filter(j -> row[j] != 0))
                .toArray(),
            Arrays.stream(x).flatMapToDouble(Arrays::stream).filter(v -> v != 0).toArray());
    double[] y = targets(x, 7);
    assertThat(Lasso.of(sparse, y).tolerance(1e-12).fit().coefficients())
        .containsExactly(Lasso.of(x, y).tolerance(1e-12).fit().coefficients(), within(1e-8));
  }

  @Test
  void leaveOneOutMatchesSeparateStandardisedFits() {
    double[][] x = Arrays.copyOf(X, 12);
    double[] y = Arrays.copyOf(Y, 12);
    CrossValidation validation =
        Lasso.of(x, y).tolerance(1e-12).lambdaMinRatio(0.05).crossValidate(12, 4);
    double lambda = validation.path().last().lambda();
    double expected = 0;
    for (int out = 0; out < 12; out++) {
      int held = out;
      int[] kept = IntStream.range(0, 12).filter(i -> i != held).toArray();
      Fit fit =
          Lasso.of(
                  Arrays.stream(kept).mapToObj(i -> x[i]).toArray(double[][]::new),
                  Arrays.stream(kept).mapToDouble(i -> y[i]).toArray())
              .tolerance(1e-12)
              .lambda(lambda)
              .fit();
      expected += Math.pow(y[out] - fit.predict(x[out]), 2) / 24;
    }
    assertThat(validation.losses()[3]).isCloseTo(expected, within(1e-8));
    assertThat(validation.oneStandardError().lambda())
        .isGreaterThanOrEqualTo(validation.best().lambda());
  }

  @Test
  void foldsAreStratifiedSeededAndIndependentOfThreads() {
    Logistic model = Logistic.of(X, CLASSES);
    Splits splits = Splits.of(new Problem(model.spec(), Backends.open("scalar")), 5, null, false);
    for (int fold = 0; fold < 5; fold++) {
      assertThat(Arrays.stream(splits.heldOut(fold, CLASSES)).sum()).isEqualTo(6);
    }
    double[] losses =
        model.on("scalar", BackendOptions.defaults().threads(1)).crossValidate(5, 8).losses();
    assertThat(
            model.on("scalar", BackendOptions.defaults().threads(3)).crossValidate(5, 8).losses())
        .isEqualTo(losses);
    assertThat(model.seed(2).crossValidate(5, 8).losses()).isNotEqualTo(losses);
  }

  @Test
  void cancellingKeepsThePathSoFar() {
    FitPath path = Lasso.of(X, Y).listener(progress -> progress.fractionDone() < 0.5).path(10);
    assertThat(path.status()).isEqualTo(Status.CANCELLED);
    assertThat(path.fits()).hasSize(6);
    assertThat(Lasso.of(X, Y).listener(progress -> false).fit().status())
        .isEqualTo(Status.CANCELLED);
  }

  @Test
  void nonFiniteFeaturesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Lasso.of(withColumn(X, 1, Double.NaN), Y).fit())
        .withMessageContaining("feature 7");
  }
}
