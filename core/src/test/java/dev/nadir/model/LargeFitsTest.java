package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.glm.Problem;
import dev.nadir.glm.Splits;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The methods that only larger problems reach: Krylov ridge, block descent, and shared passes. */
class LargeFitsTest {
  private static double[][] features(int rows, int columns, double correlation, Random random) {
    double[][] x = new double[rows][columns];
    for (double[] row : x) {
      double shared = Math.sqrt(correlation) * random.nextGaussian();
      Arrays.setAll(
          row,
          j -> (1 + j % 3) * (shared + Math.sqrt(1 - correlation) * random.nextGaussian()) + j % 2);
    }
    return x;
  }

  private static double[] targets(String loss, DataMatrix x, Random random) {
    double[] y = new double[x.rows()];
    for (int i = 0; i < y.length; i++) {
      double z = 0.5 * x.get(i, 0) - 0.2 * x.get(i, 7) + random.nextGaussian();
      y[i] =
          switch (loss) {
            case "logistic" -> z > 0 ? 1 : 0;
            case "poisson" -> Math.floor(Math.exp(z));
            case "gamma" -> Math.exp(z);
            default -> z;
          };
    }
    return y;
  }

  private static SparseMatrix sparse(int rows, int columns, Random random) {
    int[] starts = IntStream.rangeClosed(0, rows).map(i -> 10 * i).toArray();
    int[] at =
        IntStream.range(0, starts[rows])
            .map(k -> columns / 10 * (k % 10) + random.nextInt(columns / 10))
            .toArray();
    return SparseMatrix.ofRows(columns, starts, at, random.doubles(at.length, -1, 2).toArray());
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e6})
  void wideRidgeIsTheClosedForm(double unit) {
    Random random = new Random(1);
    int rows = 40;
    double[][] x = features(rows, 900, 0.9, random);
    double[] y = Dense.scaled(unit, targets("squared", DenseMatrix.ofRows(x), random));
    Lasso model = Lasso.of(x, y).l1Ratio(0).standardize(false).intercept(false).tolerance(1e-13);
    for (Fit fit : model.path(new double[] {1e4, 10, 0.1, 1e-3}).fits()) {
      // w = Xᵀ(X·Xᵀ + rows·lambda·I)⁻¹·y
      double[] dual =
          Cholesky.of(Dense.shifted(Dense.products(x, x), rows * fit.lambda()))
              .orElseThrow()
              .solve(y);
      double[] w = Dense.combine(x, dual, x[0].length);
      assertThat(fit.summary().solver()).isEqualTo("krylov");
      assertThat(fit.converged()).isTrue();
      assertThat(Dense.distance(fit.coefficients(), w)).isLessThan(1e-5 * Dense.norm(w));
    }
  }

  /** Sparse data leaves room for few directions, so the subspace restarts. */
  @ParameterizedTest
  @ValueSource(strings = {"squared", "logistic", "huber", "poisson", "gamma"})
  void ridgeAgreesWithAFactorisationForEveryFamily(String loss) {
    Random random = new Random(2);
    for (DataMatrix x :
        List.of(DenseMatrix.ofRows(features(150, 320, 0.7, random)), sparse(500, 400, random))) {
      double[] factors = random.doubles(x.columns(), 0.01, 10).toArray();
      Glm model =
          Glm.of(loss, x, targets(loss, x, random))
              .l1Ratio(0)
              .offsets(random.doubles(x.rows()).toArray())
              .weights(random.ints(x.rows(), 0, 4).asDoubleStream().toArray());
      for (int free = 0; free < 2; free++) {
        factors[3] = 1 - free;
        Glm penalised = model.penaltyFactors(factors);
        double[] lambdas = {10, 1, 0.1, 0.01, 0.001};
        agree(penalised.path(lambdas), "krylov", penalised.solver("proximal-newton").path(lambdas));
      }
    }
  }

  private static void agree(FitPath actual, String solver, FitPath expected) {
    assertThat(actual.summary().solver()).isEqualTo(solver);
    assertThat(List.of(actual.converged(), expected.converged())).containsOnly(true);
    for (int k = 0; k < expected.fits().size(); k++) {
      assertThat(actual.fits().get(k).objective())
          .isCloseTo(
              expected.fits().get(k).objective(),
              within(2e-6 * expected.fits().get(0).objective() + 1e-6));
    }
  }

  /** With 30 rows, and when sparse, the Gram matrix is given up for the columns themselves. */
  @ParameterizedTest
  @CsvSource({
    "squared, 200, 0.3, 0, 7", "squared, 200, 0.95, 0, 5", "squared, 30, 0.3, 0, 150",
        "squared, 200, 0.3, 0.5, 7",
    "logistic, 200, 0.5, 0, 4", "poisson, 30, 0.3, 0.2, 50", "squared, 600, -1, 0, 5",
        "gamma, 600, -1, 0.4, 5"
  })
  void blockDescentAgreesWithFista(
      String loss, int rows, double correlation, double within, int size) {
    Random random = new Random(3);
    DataMatrix x =
        correlation < 0
            ? sparse(rows, 1500, random)
            : DenseMatrix.ofRows(features(rows, rows < 100 ? 1500 : 420, correlation, random));
    // Groups are dealt in turn, so that their columns are not adjacent.
    int[] groups = IntStream.range(0, x.columns()).map(j -> j % (x.columns() / size)).toArray();
    Glm model =
        Glm.of(loss, x, targets(loss, x, random))
            .groups(groups)
            .withinGroupRatio(within)
            .lambdaMinRatio(0.05);
    agree(
        model.path(4),
        loss.equals("squared") ? "coordinate-descent" : "proximal-newton",
        model.solver("fista").path(4));
  }

  /** The lasso ends with a singular Hessian; the elastic net gives its Hessian up. */
  @ParameterizedTest
  @CsvSource({
    "700, 1500, 1, 1e-4, false",
    "60, 1200, 0.01, 1e-4, false",
    "60, 1200, 0.01, 1e-4, true"
  })
  void meansThatDwarfTheSpreadsChangeNothing(
      int rows, int columns, double l1Ratio, double last, boolean compressed) {
    Random random = new Random(8);
    double[][] x = features(rows, columns, 0, random);
    double[] y = targets("squared", DenseMatrix.ofRows(x), random);
    double[] shifted = Arrays.stream(x).flatMapToDouble(Arrays::stream).map(v -> v + 1e6).toArray();
    DataMatrix far =
        compressed
            ? SparseMatrix.ofRows(
                columns,
                IntStream.rangeClosed(0, rows).map(i -> i * columns).toArray(),
                IntStream.range(0, shifted.length).map(k -> k % columns).toArray(),
                shifted)
            : DenseMatrix.byRow(
                rows, columns, (i, row) -> System.arraycopy(shifted, i * columns, row, 0, columns));
    Duration limit = Duration.ofSeconds(60);
    agree(
        Lasso.of(far, y).l1Ratio(l1Ratio).lambdaMinRatio(last).timeLimit(limit).path(60),
        "coordinate-descent",
        Lasso.of(x, y).l1Ratio(l1Ratio).lambdaMinRatio(last).path(60));
  }

  /** By the Frisch-Waugh theorem, a free feature may be projected out of the data instead. */
  @ParameterizedTest
  @CsvSource({"40, 120, auto, 1e-7", "40, 120, fista, 1e-6", "600, 12, auto, 1e-3"})
  void aFreeFeatureIsAsGoodAsProjectedOut(int rows, int columns, String solver, double last) {
    Random random = new Random(9);
    double[][] x = features(rows, columns, 0.99, random), byColumn = Dense.transpose(x);
    double[] y = targets("squared", DenseMatrix.ofRows(x), random), free = byColumn[0];
    UnaryOperator<double[]> project =
        v -> Dense.plus(v, -Dense.dot(v, free) / Dense.dot(free, free), free);
    double[][] rest = Arrays.stream(byColumn).skip(1).map(project).toArray(double[][]::new);
    FitPath expected =
        Lasso.of(Dense.transpose(rest), project.apply(y))
            .intercept(false)
            .standardize(false)
            .lambdaMinRatio(last)
            .tolerance(1e-9)
            .path(12);
    double[] factors = Dense.filled(columns, 1);
    factors[0] = 0;
    FitPath actual =
        Lasso.of(x, y)
            .intercept(false)
            .standardize(false)
            .penaltyFactors(factors)
            .solver(solver)
            .path(expected.fits().stream().mapToDouble(Fit::lambda).toArray());
    assertThat(actual.fits().get(6).converged()).isTrue();
    for (int k = 0; k < expected.fits().size(); k++) {
      Fit fit = actual.fits().get(k);
      assertThat(fit.converged() || !solver.equals("auto")).isTrue();
      if (fit.converged()) {
        assertThat(fit.objective())
            .isCloseTo(
                expected.fits().get(k).objective(),
                within(1e-6 * expected.fits().get(0).objective()));
      }
    }
  }

  @Test
  void sparseGroupsWithAsManyNonZerosAsRowsTakeFewSteps() {
    Glm model = new RandomGlm("gamma", new Random(244 * 7919L)).model();
    assertThat(model.tolerance(1e-8).lambdaMinRatio(1e-3).maxIterations(6).path(5).converged())
        .isTrue();
  }

  @Test
  void aTextColumnOfThousandsOfLevelsIsOneGroup() {
    Random random = new Random(5);
    int rows = 60_000, levels = 30_000;
    int[] level = IntStream.range(0, rows).map(i -> i % levels).toArray();
    SparseMatrix x =
        SparseMatrix.ofRows(
            levels, IntStream.rangeClosed(0, rows).toArray(), level, Dense.filled(rows, 1));
    Lasso model =
        Lasso.of(x, random.doubles(rows).toArray()).groups(new int[levels]).lambdaMinRatio(0.1);
    agree(model.path(3), "coordinate-descent", model.solver("fista").path(3));
  }

  /** Constant columns make the data large enough for one Gram matrix, and the others too small. */
  @Test
  void constantColumnsMayHoldMostOfTheEntries() {
    int rows = 40_000, columns = 640, constant = 21, perRow = constant + 1;
    int[] at =
        IntStream.range(0, rows * perRow)
            .map(k -> k % perRow + (k % perRow < constant ? 0 : k / perRow % (columns - constant)))
            .toArray();
    SparseMatrix x =
        SparseMatrix.ofRows(
            columns,
            IntStream.rangeClosed(0, rows).map(i -> i * perRow).toArray(),
            at,
            Dense.filled(at.length, 1));
    Lasso model = Lasso.of(x, new Random(6).doubles(rows).toArray());
    agree(model.path(5), "coordinate-descent", model.solver("fista").path(5));
  }

  @Test
  void narrowHuberRidgeOnLargeDataFactorsNoMatrixOfFeatures() {
    Random random = new Random(7);
    SparseMatrix x = sparse(1500, 2000, random);
    Fit fit =
        Robust.huber(x, Dense.scaled(30, targets("huber", x, random)), 1)
            .l1Ratio(0)
            .lambda(0.1)
            .fit();
    assertThat(fit.summary().solver()).isEqualTo("krylov");
    assertThat(fit.converged()).isTrue();
  }

  @Test
  void theSparseGroupLassoOnOrthonormalColumnsIsTwoThresholdings() {
    double[][] x = Dense.identity(4, 2);
    double[] scores = {3, -0.4, 2, 0.6};
    Fit fit =
        Lasso.of(x, Dense.scaled(2, scores))
            .intercept(false)
            .standardize(false)
            .groups(new int[] {0, 0, 0, 1})
            .withinGroupRatio(0.5)
            .lambda(1)
            .tolerance(1e-14)
            .fit();
    double shrink = 1 - 0.5 * Math.sqrt(3) / Math.hypot(2.5, 1.5);
    assertThat(fit.coefficients())
        .containsExactly(new double[] {2.5 * shrink, 0, 1.5 * shrink, 0}, within(1e-6));
  }

  /** Tall data takes each fold's Gram matrix from the whole one; the others share passes. */
  @ParameterizedTest
  @CsvSource({
    "squared, 400, 12, 1, 5",
    "squared, 60, 200, 1, 5",
    "logistic, 90, 150, 0.5, 4",
    "poisson, 80, 30, 1, 23",
    "squared, 50, 330, 0, 3"
  })
  void foldsTogetherScoreAsEachAlone(
      String loss, int rows, int columns, double l1Ratio, int folds) {
    Random random = new Random(4);
    DenseMatrix x = DenseMatrix.ofRows(features(rows, columns, 0.4, random));
    double[] y = targets(loss, x, random);
    Glm model =
        Glm.of(loss, x, y)
            .l1Ratio(l1Ratio)
            .tolerance(1e-12)
            .on("scalar", BackendOptions.defaults().threads(3));
    double[] lambdas = {0.5, 0.3, 0.1, 0.05, 0.02};
    Splits splits =
        Splits.of(new Problem(model.spec(), Backends.open("scalar")), folds, null, false);
    double[] ones = Dense.filled(rows, 1);
    double[] expected = new double[lambdas.length];
    for (int fold = 0; fold < folds; fold++) {
      double[] held = splits.heldOut(fold, ones);
      List<Fit> alone = model.weights(splits.training(fold, ones)).path(lambdas).fits();
      for (int k = 0; k < lambdas.length; k++) {
        for (int i = 0; i < rows; i++) {
          double[] row = new double[columns];
          x.copyRow(i, row);
          double z = alone.get(k).intercept() + Dense.dot(alone.get(k).coefficients(), row);
          expected[k] += held[i] * RandomGlm.loss(loss, z, y[i]) / rows;
        }
      }
    }
    double[] together = model.crossValidate(folds, lambdas).losses();
    assertThat(together).containsExactly(expected, within(1e-5));
    assertThat(
            model
                .on("scalar", BackendOptions.defaults().threads(1))
                .crossValidate(folds, lambdas)
                .losses())
        .containsExactly(together);
  }
}
