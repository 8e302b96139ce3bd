package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.firstorder.FrankWolfe;
import dev.nadir.firstorder.GradientDescent;
import dev.nadir.firstorder.HeavyBall;
import dev.nadir.firstorder.MirrorDescent;
import dev.nadir.firstorder.NesterovAccelerated;
import dev.nadir.firstorder.ProximalPoint;
import dev.nadir.function.Bounds;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.LinearOracles;
import dev.nadir.function.MirrorMaps;
import dev.nadir.function.Penalties;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.leastsquares.Lsqr;
import dev.nadir.model.Fit;
import dev.nadir.model.Lasso;
import dev.nadir.model.LinearModel;
import dev.nadir.model.Robust;
import dev.nadir.secondorder.Lbfgs;
import dev.nadir.secondorder.LbfgsB;
import dev.nadir.secondorder.LinearCg;
import dev.nadir.secondorder.NewtonCg;
import dev.nadir.secondorder.NonlinearCg;
import dev.nadir.secondorder.TrustRegion;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solver;
import dev.nadir.solve.Status;
import dev.nadir.sparse.HardThresholding;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Methods that run on kernels reach the scalar backend's answers on the others. */
class SolverAgreementTest {
  private static final Random RANDOM = new Random(1);
  private static final DataMatrix A =
      DenseMatrix.byRow(70, 19, (i, row) -> Arrays.setAll(row, j -> RANDOM.nextGaussian()));
  private static final double[] B = RANDOM.doubles(70, -1, 3).toArray();
  private static final Smooth LOSS = LinearLoss.of(Loss.huber(1.5), A, B);

  private static <S extends Solver<S>> void agree(
      Backend backend, S solver, Function<S, Result> solve) {
    Result expected = solve.apply(solver.on("scalar", BackendOptions.defaults()));
    Result actual = solve.apply(solver.on(backend));
    assertThat(actual.summary().backend()).isEqualTo(backend.name());
    assertThat(actual.status()).as(actual.summary().solver()).isEqualTo(expected.status());
    assertThat(actual.point())
        .as(actual.summary().solver())
        .containsExactly(expected.point(), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"simd", "opencl"})
  void matrixFreeMethodsAgree(String name) {
    double[] start = new double[19],
        uniform = DoubleStream.generate(() -> 1.0 / 19).limit(19).toArray();
    try (Backend backend = Environment.open(name)) {
      for (GradientDescent descent :
          List.of(
              GradientDescent.defaults(),
              GradientDescent.greedyCoordinate(),
              GradientDescent.inMaximumNorm())) {
        agree(backend, descent, s -> s.minimize(LOSS, start));
      }
      agree(backend, HeavyBall.defaults(), s -> s.minimize(LOSS, start));
      agree(backend, Lbfgs.defaults(), s -> s.minimize(LOSS, start));
      agree(
          backend, LbfgsB.defaults(), s -> s.minimize(LOSS, Bounds.uniform(19, -0.1, 0.1), start));
      agree(backend, NonlinearCg.polakRibiere(), s -> s.minimize(LOSS, start));
      agree(backend, NewtonCg.defaults(), s -> s.minimize(LOSS, start));
      agree(
          backend,
          TrustRegion.defaults().step(TrustRegion.Step.STEIHAUG),
          s -> s.minimize(LOSS, start));
      agree(
          backend,
          NesterovAccelerated.defaults(),
          s -> s.minimize(LOSS, Penalties.halfspace(uniform, -1), start));
      agree(backend, HardThresholding.keeping(4), s -> s.minimize(LOSS, start));
      agree(
          backend, ProximalPoint.defaults(), s -> s.minimize(Penalties.elasticNet(0, 1), uniform));
      agree(
          backend,
          FrankWolfe.defaults().maxIterations(50),
          s -> s.minimize(LOSS, LinearOracles.simplex(1), uniform));
      agree(
          backend,
          MirrorDescent.defaults().maxIterations(50),
          s -> s.minimize(LOSS, MirrorMaps.entropy(), uniform));
      agree(backend, Lsqr.defaults(), s -> s.solve(A, B));
      DataMatrix tridiagonal =
          DenseMatrix.byRow(
              19, 19, (i, row) -> Arrays.setAll(row, j -> Math.max(0, 3 - 2 * Math.abs(i - j))));
      agree(backend, LinearCg.defaults(), s -> s.solve(tridiagonal, uniform, start));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"scalar", "simd", "opencl"})
  void everyLassoSolverReachesOneObjective(String name) {
    Lasso lasso = Lasso.of(A, B).lambda(0.05);
    Robust absolute = Robust.absolute(A, B).lambda(0.05);
    try (Backend backend = Environment.open(name)) {
      LinearModel.solvers()
          .forEach(
              (id, scope) -> {
                if (scope.startsWith("smooth loss")) {
                  Fit fit = lasso.solver(id).on(backend).fit();
                  assertThat(fit.status()).as(id).isEqualTo(Status.CONVERGED);
                  assertThat(fit.objective())
                      .as(id)
                      .isCloseTo(lasso.fit().objective(), within(1e-6));
                }
              });
      for (String id : List.of("lasso-subgradient", "projected-subgradient")) {
        assertThat(lasso.solver(id).maxIterations(2000).on(backend).fit().objective())
            .isCloseTo(lasso.fit().objective(), within(1e-3));
      }
      assertThat(absolute.on(backend).fit().objective())
          .isCloseTo(absolute.fit().objective(), within(1e-6));
    }
  }
}
