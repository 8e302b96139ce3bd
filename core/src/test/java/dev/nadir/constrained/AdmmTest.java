package dev.nadir.constrained;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.firstorder.Fista;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Svd;
import dev.nadir.sparse.Denoising;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class AdmmTest {
  private static final DataMatrix A = DenseMatrix.ofRows(new double[][] {{-3, -4}, {4, 6}, {1, 1}});
  private static final double[] B = {1, -1, 0};

  @Test
  void everyFormSolvesTheWorkedLasso() {
    Block l1 = Blocks.prox(Penalties.l1(0.1), -1);
    DataMatrix minusIdentity = DenseMatrix.ofRows(Dense.identity(2, -1));
    for (Admm method :
        List.of(Admm.defaults(), Admm.defaults().adaptive(false), Admm.defaults().joint(true))) {
      for (List<Block> blocks :
          List.of(
              List.of(Blocks.leastSquares(A, B), l1),
              List.of(Blocks.matrixFreeLeastSquares(A, B), l1),
              List.of(Blocks.leastSquares(A, B), Blocks.proximal(Penalties.l1(0.1), -1, 3)),
              List.of(
                  Blocks.leastSquares(A, B),
                  Blocks.linearized(Penalties.l1(0.1), minusIdentity)))) {
        Admm.Split split = method.minimize(blocks.get(0), blocks.get(1), new double[2]);
        assertThat(split.converged()).isTrue();
        assertThat(split.y()).containsExactly(new double[] {0, -97.0 / 530}, within(1e-7));
        assertThat(split.objective()).isCloseTo(0.03745283, within(1e-8));
        assertThat(split.multipliers()[1]).isCloseTo(-0.1, within(1e-7));
        assertThat(split.primalResidual())
            .isCloseTo(Dense.distance(split.x(), split.y()), within(1e-15));
        assertThat(split.dualResidual()).isLessThan(1e-8);
      }
    }
  }

  @Property(tries = 10, seed = "1")
  void aWideMatrixAndABadPenaltyGiveFistasAnswer(@ForAll long seed) {
    Random random = new Random(seed);
    DataMatrix a = DenseMatrix.ofRows(Problems.gaussian(random, 12, 30));
    double[] b = Problems.gaussian(random, 12);
    Admm.Split split =
        Admm.defaults()
            .penalty(1e5)
            .maxIterations(20_000)
            .minimize(
                Blocks.leastSquares(a, b), Blocks.prox(Penalties.l1(0.05), -1), new double[30]);
    assertThat(split.converged()).isTrue();
    assertThat(split.y())
        .containsExactly(
            Fista.defaults()
                .minimize(LinearLoss.of(Loss.SQUARED, a, b), Penalties.l1(0.05), new double[30])
                .point(),
            within(1e-5));
  }

  /** Minimises ‖x‖²/2 + ‖y‖²/2 subject to D·x − y = b, whose solution is in closed form. */
  @Property(tries = 5, seed = "2")
  void theMeanOfLinearisedStepsMeetsTheErgodicBound(@ForAll long seed) {
    Random random = new Random(seed);
    double[][] d = Problems.gaussian(random, 4, 6);
    double[] b = Problems.gaussian(random, 4);
    double[] y =
        Dense.scaled(
            -1, Cholesky.require("system", Dense.shifted(Dense.products(d, d), 1)).solve(b));
    double[] x = Dense.scaled(-1, Dense.combine(d, y, 6));
    double zeta = 2 * Dense.norm(y);
    double k =
        1.05 * Math.pow(new Svd(d, 6).values[0] * Dense.norm(x), 2) + Dense.dot(y, y) + zeta * zeta;
    Penalty half = Penalties.elasticNet(0, 1);
    double[] sumX = new double[6], sumY = new double[4];
    for (int t = 1; t <= 40; t++) {
      Admm.Split split =
          Admm.defaults()
              .adaptive(false)
              .tolerance(0)
              .maxIterations(t)
              .minimize(Blocks.linearized(half, DenseMatrix.ofRows(d)), Blocks.prox(half, -1), b);
      Dense.add(sumX, 1, split.x());
      Dense.add(sumY, 1, split.y());
      assertThat((half.value(sumX) + half.value(sumY)) / t / t - half.value(x) - half.value(y))
          .isLessThan(k / (2 * t));
      assertThat(
              Dense.distance(Dense.scaled(1.0 / t, Dense.plus(Dense.times(d, sumX), -1, sumY)), b))
          .isLessThan(k / (zeta * t));
    }
  }

  @Test
  void aCoupledBlockGivesTotalVariation() {
    double[] signal = Problems.gaussian(new Random(3), 20);
    DataMatrix identity = DenseMatrix.ofRows(Dense.identity(20, 1));
    DataMatrix differences =
        DenseMatrix.byRow(
            19, 20, (i, row) -> Arrays.setAll(row, j -> j == i ? -1 : j == i + 1 ? 1 : 0));
    for (Block fit :
        List.of(
            Blocks.leastSquares(identity, signal, differences),
            Blocks.matrixFreeLeastSquares(identity, signal, differences))) {
      assertThat(
              Admm.defaults()
                  .minimize(fit, Blocks.prox(Penalties.l1(0.03), -1), new double[19])
                  .x())
          .containsExactly(Denoising.totalVariation(0.03).denoise(signal).point(), within(1e-6));
    }
  }

  private static double[][] lowRank() {
    Random random = new Random(4);
    Supplier<double[]> part = () -> random.doubles(3).map(v -> Math.max(0, 2 * v - 0.7)).toArray();
    return Dense.products(
        Stream.generate(part).limit(15).toArray(double[][]::new),
        Stream.generate(part).limit(12).toArray(double[][]::new));
  }

  /** Returns Wᵀ(W·Z − A). */
  private static double[][] slopes(MatrixFactorization.Factors factors) {
    double[][] miss = Dense.products(Dense.transpose(factors.z()), factors.w());
    Arrays.setAll(miss, j -> Dense.plus(miss[j], -1, Dense.transpose(lowRank())[j]));
    return Dense.products(Dense.transpose(factors.w()), miss);
  }

  @Test
  void nonNegativeFactorsRebuildANonNegativeProduct() {
    MatrixFactorization.Factors factors =
        MatrixFactorization.nonNegative(3).factor(DenseMatrix.ofRows(lowRank()));
    assertThat(factors.converged()).isTrue();
    assertThat(
            Stream.of(factors.w(), factors.z())
                .flatMap(Arrays::stream)
                .flatMapToDouble(Arrays::stream)
                .min()
                .orElseThrow())
        .isNotNegative();
    assertThat(Dense.products(factors.w(), Dense.transpose(factors.z()))[5])
        .containsExactly(lowRank()[5], within(1e-3));
  }

  @Test
  void anUnpenalisedFactorisationLeavesTheLaterSingularValues() {
    MatrixFactorization.Factors factors =
        MatrixFactorization.of(2, Penalties.none(), Penalties.none())
            .seed(7)
            .factor(DenseMatrix.ofRows(lowRank()));
    assertThat(factors.objective())
        .isCloseTo(Math.pow(new Svd(lowRank(), 12).values[2], 2) / 2, within(1e-7));
  }

  @Test
  void sparseAndSmoothFactorsMeetTheirOptimalityConditions() {
    MatrixFactorization.Factors sparse =
        MatrixFactorization.sparse(3, 0.3).factor(DenseMatrix.ofRows(lowRank()));
    MatrixFactorization.Factors smooth =
        MatrixFactorization.smooth(2, 0.5).factor(DenseMatrix.ofRows(lowRank()));
    assertThat(sparse.z()[0]).contains(0);
    for (int j = 0; j < 12; j++) {
      double z = sparse.z()[0][j];
      assertThat(slopes(sparse)[0][j] + 0.3 * Math.signum(z))
          .isCloseTo(0, within(z == 0 ? 0.3 : 1e-3));
    }
    double[][] t =
        DoubleStream.iterate(0, i -> i + 1)
            .limit(12)
            .mapToObj(
                i ->
                    IntStream.range(0, 12)
                        .mapToDouble(j -> j == i ? 2 : Math.abs(j - i) == 1 ? -1 : 0)
                        .toArray())
            .toArray(double[][]::new);
    assertThat(Dense.norm(smooth.z()[0])).isGreaterThan(0.5);
    assertThat(
            Dense.norm(
                Dense.plus(slopes(smooth)[0], 0.5, Dense.times(t, Dense.times(t, smooth.z()[0])))))
        .isLessThan(1e-3);
  }
}
