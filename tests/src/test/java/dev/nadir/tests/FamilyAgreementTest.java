package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.glm.family.Datafit;
import dev.nadir.glm.family.Families;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.InterceptOnlyFit;
import dev.nadir.glm.family.LossDual;
import dev.nadir.glm.family.Response;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.linalg.Dense;
import dev.nadir.model.Fit;
import dev.nadir.model.Glm;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What every registered family must satisfy, on every backend. A new one is tested as it is. */
class FamilyAgreementTest {
  private static final int ROWS = 75;
  private static final double STEP = 1e-5;

  private final Random random = new Random(3);
  private final double[] z = random.doubles(ROWS, -2, 2).toArray();

  static Stream<Arguments> cases() {
    return Families.ids().stream()
        .flatMap(id -> Stream.of("scalar", "simd", "opencl").map(name -> Arguments.of(id, name)));
  }

  private Response response(Family family, boolean intercept) {
    double[] targets =
        DoubleStream.generate(() -> (random.nextInt(12) - 3) / 2.0)
            .filter(family::accepts)
            .limit(ROWS)
            .toArray();
    double[] weights = random.ints(ROWS, 0, 4).mapToDouble(w -> w / (1.5 * ROWS)).toArray();
    weights = Dense.scaled(1 / Arrays.stream(weights).sum(), weights);
    return new Response(targets, weights, random.doubles(ROWS, -1, 1).toArray(), intercept);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void derivativesMatchDifferences(String id, String name) {
    Family family = Families.byId(id);
    Response response = response(family, true);
    try (Backend backend = Environment.open(name);
        Workspace memory = new Workspace(backend)) {
      Datafit datafit = family.datafit(response, memory);
      Vector out = memory.vector(ROWS);
      datafit.evaluate(memory.vector(z), 0.1);
      double[] residuals = datafit.residuals().toArray();
      datafit.curvatures(out);
      double[] curvatures = out.toArray();
      for (int i = 0; i < ROWS; i++) {
        double[] moved = z.clone();
        moved[i] = z[i] + STEP;
        double above = datafit.evaluate(memory.vector(moved), 0.1);
        double residualAbove = datafit.residuals().read()[i];
        moved[i] = z[i] - STEP;
        double below = datafit.evaluate(memory.vector(moved), 0.1);
        assertThat(residuals[i]).isCloseTo((below - above) / (2 * STEP), within(1e-9));
        double second = (datafit.residuals().read()[i] - residualAbove) / (2 * STEP);
        if (second > 0) {
          assertThat(curvatures[i]).isCloseTo(second, within(1e-9));
        }
        // Where the loss is linear, a family may add curvature to bound the Newton step.
        double bound = response.weights[i] > 0 ? response.weights[i] * family.curvatureBound() : 0;
        assertThat(curvatures[i]).isBetween(0.0, bound);
      }
    }
  }

  /** Fenchel-Young: loss(z) + θ·z ≥ dual(θ), with equality where θ is minus the gradient at z. */
  @ParameterizedTest
  @MethodSource("cases")
  void theDualTouchesTheLossAtItsGradientAndLiesBelowElsewhere(String id, String name) {
    Family family = Families.byId(id);
    try (Backend backend = Environment.open(name);
        Workspace memory = new Workspace(backend)) {
      Response response = response(family, false);
      Datafit datafit = family.datafit(response, memory);
      double loss = datafit.evaluate(memory.vector(z), 0);
      double[] theta = datafit.dualPoint().toArray();
      LossDual dual = datafit.dual(Dense.dot(theta, z));
      for (int trial = 0; trial < 20; trial++) {
        double scale = random.nextDouble();
        double[] other = Dense.plus(z, 1 - scale, random.doubles(ROWS, -1, 1).toArray());
        assertThat(datafit.evaluate(memory.vector(other), 0) + scale * Dense.dot(theta, other))
            .isGreaterThan(dual.at(scale));
      }
      // After other evaluations, since a certificate must not change with them.
      assertThat(dual.at(1)).isCloseTo(loss + Dense.dot(theta, z), within(1e-12));
      // The loss is half a deviance, plus the entropy of any proportions.
      double[] entropies =
          Arrays.stream(response.targets)
              .map(y -> family.hasClasses() && y == 0.5 ? Math.log(2) : 0)
              .toArray();
      assertThat(dual.at(0)).isCloseTo(Dense.dot(response.weights, entropies), within(1e-12));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void noInterceptBeatsTheNullModels(String id, String name) {
    Family family = Families.byId(id);
    Response response = response(family, true);
    try (Backend backend = Environment.open(name);
        Workspace memory = new Workspace(backend)) {
      InterceptOnlyFit best = family.interceptOnly(response, backend.host());
      Datafit datafit = family.datafit(response, memory);
      Vector zeros = memory.vector(ROWS);
      assertThat(datafit.evaluate(zeros, best.intercept())).isCloseTo(best.loss(), within(1e-12));
      for (double move : new double[] {-1, -1e-5, 1e-5, 1}) {
        assertThat(datafit.evaluate(zeros, best.intercept() + move))
            .isGreaterThan(best.loss() - 1e-13);
      }
      datafit.evaluate(memory.vector(z), 0);
      assertThat(datafit.dualPoint().sum()).isCloseTo(0, within(1e-13));
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void pathsAgreeWithTheScalarBackend(String id, String name) {
    Response response = response(Families.byId(id), true);
    DenseMatrix x =
        DenseMatrix.byRow(ROWS, 9, (i, row) -> Arrays.setAll(row, j -> random.nextGaussian()));
    Glm model =
        Glm.of(id, x, response.targets)
            .weights(response.weights)
            .offsets(response.offsets)
            .tolerance(1e-9);
    List<Fit> expected = model.on("scalar", BackendOptions.defaults()).path(6).fits();
    for (Precision precision : Precision.values()) {
      try (Backend backend =
          Environment.open(name, BackendOptions.defaults().precision(precision))) {
        List<Fit> actual = model.on(backend).path(6).fits();
        for (int k = 0; k < expected.size(); k++) {
          assertThat(actual.get(k).gap().orElseThrow()).isLessThanOrEqualTo(1e-9);
          assertThat(actual.get(k).objective())
              .isCloseTo(expected.get(k).objective(), within(1e-8));
        }
      }
    }
  }
}
