package dev.nadir.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.leastsquares.LinearLeastSquares;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Result;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class DenoisingTest {
  private static double[] walk(long seed, int size) {
    double[] y = Problems.gaussian(new Random(seed), size);
    Arrays.setAll(y, i -> y[i] + 5 * Math.abs(4.0 * i / size - 1.3) + (i > size / 2 ? 3 : 0));
    return y;
  }

  /**
   * Summing the residual once per order gives the dual, which must be feasible and complementary.
   */
  @Property(tries = 60, seed = "1")
  void theAnswerMeetsTheOptimalityConditions(@ForAll long seed) {
    Random random = new Random(seed);
    int order = 1 + random.nextInt(3), size = order + 1 + random.nextInt(60);
    double weight = Math.exp(2 * random.nextGaussian());
    double[] y = walk(seed, size);
    Result result = Denoising.trend(weight / size, order).tolerance(1e-12).denoise(y);
    assertThat(result.converged()).isTrue();
    double[] u = Dense.plus(y, -1, result.point()), bends = result.point();
    for (int pass = 1; pass <= order; pass++) {
      double sum = 0;
      for (int i = 0; i + pass < size; i++) {
        sum -= u[i];
        u[i] = sum;
        bends[i] = bends[i + 1] - bends[i];
      }
    }
    for (int i = 0; i + order < size; i++) {
      assertThat(Math.abs(u[i])).isLessThan(weight * (1 + 1e-5));
      assertThat(weight * Math.abs(bends[i]) - u[i] * bends[i]).isLessThan(1e-6);
    }
  }

  @Test
  void extremesGiveTheSignalOrAPolynomial() {
    double[] y = walk(2, 200);
    assertThat(Denoising.trend(0, 2).denoise(y).point()).containsExactly(y, within(1e-14));
    assertThat(Denoising.totalVariation(1).denoise(Dense.filled(5, 0.1)).point()).containsOnly(0.1);
    assertThat(Denoising.totalVariation(0.25).denoise(new double[] {0, 4}).point())
        .containsExactly(0.5, 3.5);
    double[][] line =
        IntStream.range(0, 200).mapToObj(i -> new double[] {1, i}).toArray(double[][]::new);
    double[] straight = Dense.times(line, LinearLeastSquares.of(line, y).solve().x());
    for (Denoising stiff : List.of(Denoising.trend(1e9, 2), Denoising.quadratic(1e14, 2))) {
      Result result = stiff.denoise(y);
      assertThat(result.converged()).isTrue();
      assertThat(result.point()).containsExactly(straight, within(1e-3));
    }
  }

  @Test
  void quadraticSmoothingIsRegularisedLeastSquares() {
    double[] y = walk(3, 30);
    double[][] b =
        IntStream.range(0, 29)
            .mapToObj(i -> Dense.plus(Dense.identity(30, 1)[i + 1], -1, Dense.identity(30, 1)[i]))
            .toArray(double[][]::new);
    assertThat(Denoising.quadratic(7, 1).denoise(y).point())
        .containsExactly(
            LinearLeastSquares.of(Dense.identity(30, 1), y).regularized(b, 7).solve().x(),
            within(1e-12));
  }

  @Test
  void longSignalsAreCertified() {
    double[] y = walk(4, 1_000_000);
    assertThat(Denoising.totalVariation(1e-3).denoise(y).converged()).isTrue();
    assertThat(Denoising.quadratic(1e12, 2).denoise(y).converged()).isTrue();
    assertThat(Denoising.trend(10, 2).denoise(walk(5, 30_000)).converged()).isTrue();
  }
}
