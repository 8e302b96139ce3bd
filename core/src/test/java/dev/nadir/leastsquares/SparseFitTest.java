package dev.nadir.leastsquares;

import static dev.nadir.leastsquares.SparseProblems.bending;
import static dev.nadir.leastsquares.SparseProblems.broyden;
import static dev.nadir.leastsquares.SparseProblems.dense;
import static dev.nadir.leastsquares.SparseProblems.inUnits;
import static dev.nadir.leastsquares.SparseProblems.near;
import static dev.nadir.leastsquares.SparseProblems.network;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.formula.Formula;
import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.function.VectorFunction;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

class SparseFitTest {
  static final List<String> IDS = SparseFit.IDS;

  private static final NonlinearLeastSquares AUTO = NonlinearLeastSquares.defaults();

  /** Takes the sparse path whatever the size. */
  private static Estimate fit(String id, List<Smooth> residuals, Bounds bounds, double... start) {
    try (Run run = Run.start(AUTO, 0)) {
      return SparseFit.solve(
          run, (SparseVectorFunction) VectorFunction.of(residuals), bounds, id, start);
    }
  }

  private static Estimate fit(String id, List<Smooth> residuals, double... start) {
    return fit(id, residuals, Bounds.none(start.length), start);
  }

  private static List<Smooth> formulas(String... residuals) {
    return Arrays.stream(residuals)
        .<Smooth>map(text -> SparseSmooth.of(Formula.parse(text).of(List.of("a", "b")), 0, 1))
        .toList();
  }

  private static void assertReaches(Estimate fit, double error, double... expected) {
    assertThat(fit.summary().status()).isEqualTo(Status.CONVERGED);
    assertThat(fit.parameters()).containsExactly(expected, within(error));
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void solvesBroydensEquationsWithoutStandardErrors(String id) {
    int n = 20_000;
    Estimate fit = AUTO.solver(id).minimize(VectorFunction.of(broyden(n)), Dense.filled(n, -1));
    assertThat(fit.converged()).isTrue();
    double[] x = fit.parameters();
    double[] r = new double[n];
    Arrays.setAll(
        r,
        i -> (3 - 2 * x[i]) * x[i] + 1 - (i > 0 ? x[i - 1] : 0) - (i < n - 1 ? 2 * x[i + 1] : 0));
    assertThat(Dense.largest(r)).isLessThan(1e-14);
    assertThat(x[n / 2]).isCloseTo(-Math.sqrt(0.5), within(1e-14));
    assertThat(Arrays.stream(fit.standardErrors()).filter(Double::isNaN).count()).isEqualTo(n);
    assertThat(fit.confidenceIntervals(0.95)[0][0]).isNaN();
    assertThat(fit.covariance()).isEmpty();
    assertThat(fit.notes()).anyMatch(note -> note.contains("standard errors"));
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void agreesWithTheDenseSolverOnNoisyDataWithAndWithoutBounds(String id) {
    int n = 30;
    double[] lower = Dense.filled(n, 1.3), upper = Dense.filled(n, 1.7), start = Dense.filled(n, 1);
    upper[4] = lower[4];
    for (Bounds bounds : List.of(Bounds.none(n), Bounds.of(lower, upper))) {
      List<Smooth> residuals = network(n);
      residuals.add(
          SparseSmooth.of(
              (x, g) -> {
                assertThat(bounds.clamp(x)).isEqualTo(x);
                Arrays.fill(g, 0);
                return 0;
              },
              IntStream.range(0, n).toArray()));
      Estimate expected = AUTO.bounds(bounds).minimize(dense(network(n)), start);
      Estimate fit = fit(id, residuals, bounds, start);
      assertReaches(fit, 1e-10, expected.parameters());
      assertThat(fit.rss()).isCloseTo(expected.rss(), within(1e-12));
      assertThat(fit.rank()).isEqualTo(expected.rank());
    }
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void unitsDoNotMatter(String id) {
    int n = 200;
    double[] start = Dense.filled(n, 1);
    double[] units = new Random(1).doubles(n, -30, 30).map(e -> Math.pow(10, e)).toArray();
    double[] expected = fit(id, network(n), start).parameters();
    for (double factor : new double[] {1e-200, 1e100}) {
      Estimate fit = fit(id, inUnits(network(n), factor, units), Dense.over(start, units));
      assertThat(fit.converged()).isTrue();
      assertThat(Dense.each(fit.parameters(), units)).containsExactly(expected, within(1e-10));
    }
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void solvesIllConditionedChainsInAnyOrder(String id) {
    for (int[] shape : new int[][] {{5000, 1}, {401, 173}}) {
      int n = shape[0];
      double[] expected = new double[n];
      for (int i = 0; i < n; i++) {
        double t = (i + 1.0) / (n + 1);
        expected[i * shape[1] % n] = t * (1 - t);
      }
      assertReaches(fit(id, bending(n, shape[1]), new double[n]), 1e-9, expected);
      Bounds positive = Bounds.uniform(n, 0, 1);
      assertReaches(fit(id, bending(n, shape[1]), positive, new double[n]), 1e-9, expected);
    }
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void aSmallGradientIsNotConvergence(String id) {
    // At the start the residuals' cosine with each column is below the tolerance.
    List<Smooth> residuals = formulas("a + b", "1e-9*(a - b) - 1e-4", "0*a + 1");
    assertReaches(fit(id, residuals, 0, 0), 1e-3, 5e4, -5e4);
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void leavesSaddlesAndPlateaus(String id) {
    Estimate saddle = fit(id, formulas("a*b - 1", "0.1*a", "0.1*b"), 0, 0);
    double root = Math.copySign(Math.sqrt(0.99), saddle.parameters()[0]);
    assertReaches(saddle, 1e-10, root, root);
    List<Smooth> decay = formulas("a - 4", "a*exp(-b) - 2", "a*exp(-2*b) - 1");
    assertReaches(fit(id, decay, 1, 1000), 1e-12, 4, Math.log(2));
    assertReaches(fit(id, decay, 1, 50), 1e-12, 4, Math.log(2));
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void convergesAtSingularSolutions(String id) {
    assertReaches(fit(id, formulas("a + 10*b", "(a - b)^2"), 3, -1), 1e-12, 0, 0);
    Estimate redundant = fit(id, formulas("a*b - 1", "a*b - 2"), 1, 1);
    assertThat(redundant.converged()).isTrue();
    assertThat(redundant.rss()).isCloseTo(0.5, within(1e-14));
    assertReaches(fit(id, formulas("a - 1", "a - 2"), 0, 7), 1e-12, 1.5, 7);
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void doesNotConvergeWhereThereIsNoMinimum(String id) {
    for (String residual : List.of("1/a", "exp(-a) + 1")) {
      Estimate fading = fit(id, formulas(residual, "b - 1", "b + 1"), 1, 0);
      assertThat(fading.summary().status()).isEqualTo(Status.STALLED);
      assertThat(fading.plateau()).containsExactly(0);
    }
    List<Smooth> valley = formulas("a/(b + 1) - 1", "2*a/(b + 2) - 2.1", "3*a/(b + 3) - 3.4");
    assertThat(fit(id, valley, 1, 1).summary().status()).isEqualTo(Status.STALLED);
  }

  @ParameterizedTest
  @FieldSource("IDS")
  void respectsTheFunctionsDomain(String id) {
    List<Smooth> residuals = formulas("log(a) + 5 + sqrt(b)");
    Bounds fixed = Bounds.of(new double[] {-10, 0}, new double[] {10, 0});
    assertReaches(fit(id, residuals, fixed, 3, 0), 1e-15, Math.exp(-5), 0);
    assertThat(fit(id, residuals, -1, 1).summary().status()).isEqualTo(Status.NON_FINITE);
    assertThat(fit(id, residuals, Bounds.uniform(2, 1, 0), 1, 1).summary().status())
        .isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void refusesFullRowsThatTheHeapCannotHold() {
    List<Smooth> residuals = new ArrayList<>();
    for (int i = 0; i < 50_000; i++) {
      residuals.add(near(1, 1, i));
      residuals.add(near(1, 2, i));
      residuals.add((x, g) -> 0);
    }
    SparseVectorFunction wide = (SparseVectorFunction) VectorFunction.of(residuals);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> wide.jacobian(new double[2_000_000], new double[wide.size()]))
        .withMessageContaining("the heap is limited");
  }

  @Test
  void anAffordableFitHasTheErrorsOfTheDenseSolver() {
    int n = 501;
    List<Smooth> residuals = new ArrayList<>();
    for (int j = 0; j < n; j++) {
      residuals.add(near(1, 1, j));
      residuals.add(near(2, 1, j));
    }
    Estimate fit = AUTO.minimize(VectorFunction.of(residuals), new double[n]);
    Estimate expected = AUTO.minimize(dense(residuals), new double[n]);
    assertThat(fit.standardErrors()).containsExactly(expected.standardErrors(), within(1e-10));
    assertThat(fit.standardErrors()[0]).isPositive();
    assertThat(fit.degreesOfFreedom()).isEqualTo(n);
    assertThat(fit.covariance().length).isEqualTo(n);
    assertThat(fit.notes()).noneMatch(note -> note.contains("standard errors"));
  }

  @Test
  void anInnerSolveEndsWithTheRun() {
    int n = 601;
    SparseLinearization at =
        new SparseLinearization(
            (SparseVectorFunction) VectorFunction.of(bending(n, 277)),
            Bounds.none(n),
            new double[n]);
    double any = Double.POSITIVE_INFINITY;
    try (Run run = Run.start(AUTO, 0)) {
      SparseSubproblem subproblem = new SparseSubproblem(run, n, n);
      Thread.currentThread().interrupt();
      subproblem.solve(
          at, at.free, at.unitScales(), at.direction, 0, new SparseSubproblem.Goal(0, any, any));
      assertThat(Thread.interrupted()).isTrue();
      assertThat(subproblem.finished()).isFalse();
      assertThat(subproblem.exhausted).isZero();
    }
  }

  @Test
  void aFullRowMayJoinSparseOnes() {
    int n = 1000;
    List<Smooth> residuals = new ArrayList<>();
    IntStream.range(0, n).forEach(j -> residuals.add(near(1, 1, j)));
    residuals.add(
        (x, g) -> {
          Arrays.fill(g, 1);
          return Arrays.stream(x).sum();
        });
    Estimate fit = AUTO.minimize(VectorFunction.of(residuals), new double[n]);
    assertReaches(fit, 1e-12, Dense.filled(n, 1.0 / (n + 1)));
    assertThat(fit.degreesOfFreedom()).isEqualTo(1);
  }

  @Test
  void smallProblemsKeepTheirStandardErrors() {
    SparseVectorFunction sparse = (SparseVectorFunction) VectorFunction.of(network(10));
    double[] start = Dense.filled(10, 1);
    double[] expected = AUTO.minimize(dense(network(10)), start).standardErrors();
    assertThat(AUTO.minimize(sparse, start).standardErrors()).containsExactly(expected);
    assertThat(AUTO.minimize(new Whole(sparse), start).standardErrors()).containsExactly(expected);
  }

  @Test
  void refusesWhatItCannotDo() {
    int n = 1_000_000;
    VectorFunction one = VectorFunction.of(List.of(near(1, 1, 700)));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AUTO.huber(1).minimize(one, new double[n]))
        .withMessageContaining("needs a dense Jacobian");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> AUTO.minimize(one, new double[600]))
        .withMessageContaining("variable 700");
  }

  /** Has only the methods that the interface requires. */
  private record Whole(SparseVectorFunction function) implements SparseVectorFunction {
    @Override
    public int size() {
      return function.size();
    }

    @Override
    public SparseMatrix jacobian(double[] x, double[] values) {
      return function.jacobian(x, values);
    }
  }
}
