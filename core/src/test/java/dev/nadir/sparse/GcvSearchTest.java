package dev.nadir.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.Problems;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Result;
import dev.nadir.solve.Status;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GcvSearchTest {
  private double lambda;

  private static double steps(double t) {
    return t < 0.2 ? 0 : t < 0.45 ? 3 : t < 0.7 ? 1 : 4;
  }

  private static double ramps(double t) {
    return 8 * Math.abs(t - 0.3) - 12 * Math.max(0, t - 0.7);
  }

  private static double wave(double t) {
    return 2 * Math.sin(12 * t);
  }

  private static double[] sampled(DoubleUnaryOperator shape, int size) {
    return IntStream.range(0, size)
        .mapToDouble(i -> shape.applyAsDouble((double) i / size))
        .toArray();
  }

  private static double[] noisy(double[] truth, long seed) {
    return Dense.plus(truth, 0.5, Problems.gaussian(new Random(seed), truth.length));
  }

  private static Denoising of(boolean quadratic, int order, double lambda) {
    return quadratic ? Denoising.quadratic(lambda, order) : Denoising.trend(lambda, order);
  }

  private Result choose(Denoising denoising, double[] y) {
    return denoising.denoiseByGcv(y, chosen -> lambda = chosen);
  }

  @ParameterizedTest
  @CsvSource({"false,1", "false,2", "false,3", "false,4", "true,1", "true,2", "true,3", "true,4"})
  void theErrorIsNearThatOfTheOraclesLambda(boolean quadratic, int order) {
    double meanRatio = 0;
    for (DoubleUnaryOperator shape :
        List.<DoubleUnaryOperator>of(
            GcvSearchTest::steps, GcvSearchTest::ramps, GcvSearchTest::wave)) {
      double[] truth = sampled(shape, 300), y = noisy(truth, order);
      Result chosen = choose(of(quadratic, order, 0), y);
      assertThat(chosen.converged()).isTrue();
      assertThat(chosen.point()).isEqualTo(of(quadratic, order, lambda).denoise(y).point());
      double oracle = Double.POSITIVE_INFINITY;
      for (double bandwidth = 0.3; bandwidth < 100; bandwidth *= 1.3) {
        double other =
            quadratic ? Math.pow(bandwidth, 2 * order) : Math.pow(bandwidth, order) / 300;
        double[] x = of(quadratic, order, other).denoise(y).point();
        oracle = Math.min(oracle, Dense.distance(x, truth));
      }
      double ratio = Dense.distance(chosen.point(), truth) / oracle;
      // One draw of noise can mislead any criterion, so the mean has the tighter limit.
      assertThat(ratio).isBetween(0.9, 1.6);
      meanRatio += ratio / 3;
    }
    assertThat(meanRatio).isLessThan(1.35);
  }

  @ParameterizedTest
  @CsvSource({"false,1,1e-90", "false,2,3.7e40", "false,3,-0.013", "true,2,1e-90"})
  void theChoiceFollowsTheSignalsUnits(boolean quadratic, int order, double scale) {
    double[] y = noisy(sampled(GcvSearchTest::ramps, 200), 5);
    double[] plain = choose(of(quadratic, order, 0), y).point();
    double expected = quadratic ? lambda : lambda * Math.abs(scale);
    double[] scaled = choose(of(quadratic, order, 0), Dense.scaled(scale, y)).point();
    assertThat(lambda).isCloseTo(expected, withinPercentage(1e-4));
    assertThat(Dense.scaled(1 / scale, scaled)).containsExactly(plain, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"1,1e-9", "2,2", "3,2", "4,2"})
  void theQuadraticSmoothersTraceMatchesItsDiagonal(int order, double percent) {
    double trace = 0, strength = Math.pow(3, 2 * order);
    for (int i = 0; i < 60; i++) {
      double[] unit = new double[60];
      unit[i] = 1;
      trace += Denoising.quadratic(strength, order).denoise(unit).point()[i];
    }
    assertThat(new Differences(order).smootherTrace(strength, 60))
        .isCloseTo(trace, withinPercentage(percent));
  }

  @Test
  void aSignalWithoutNoiseIsLeftAlone() {
    for (double[] y : List.of(sampled(GcvSearchTest::steps, 50), Dense.filled(9, 2))) {
      Result result = choose(Denoising.totalVariation(0), y);
      assertThat(result.converged()).isTrue();
      assertThat(result.point()).containsExactly(y, within(1e-4));
    }
  }

  @Test
  void aLongSignalTakesFewSolves() {
    double[] truth = sampled(GcvSearchTest::steps, 100_000);
    Result result = choose(Denoising.totalVariation(0), noisy(truth, 1));
    assertThat(result.summary().iterations()).isLessThan(40);
    assertThat(Dense.distance(result.point(), truth) / Math.sqrt(truth.length)).isLessThan(0.02);
  }

  @Test
  void aStoppedSearchSaysSoAndKeepsItsBestFit() {
    double[] truth = sampled(GcvSearchTest::wave, 300), y = noisy(truth, 1);
    Denoising trend = Denoising.trend(0, 2);
    assertThat(choose(trend.timeLimit(Duration.ZERO), y).status()).isEqualTo(Status.TIME_LIMIT);
    int[] left = {choose(trend, y).summary().iterations()};
    Result cancelled = choose(trend.listener(progress -> left[0]-- > 0), y);
    assertThat(cancelled.status()).isEqualTo(Status.CANCELLED);
    assertThat(cancelled.notes()).anyMatch(note -> note.contains("was stopped"));
    assertThat(cancelled.point()).isEqualTo(Denoising.trend(lambda, 2).denoise(y).point());
  }
}
