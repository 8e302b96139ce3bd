package dev.nadir.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.function.Smooth;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SchedulesTest {
  private static void check(Schedule schedule, long[] steps, double... expected) {
    assertThat(Arrays.stream(steps).mapToDouble(schedule::rate).toArray())
        .containsExactly(expected, within(1e-12));
  }

  private static long[] at(long... steps) {
    return steps;
  }

  @Test
  void decaysGiveTheirWorkedValues() {
    check(Schedules.stepDecay(2, 0.5, 10), at(0, 9, 10, 25), 2, 2, 1, 0.5);
    check(Schedules.multiStepDecay(1, 0.1, 7, 3), at(2, 3, 6, 7), 1, 0.1, 0.1, 0.01);
    check(Schedules.exponentialDecay(2, Math.log(2)), at(0, 3), 2, 0.25);
    check(Schedules.inverseDecay(2, 0.5), at(0, 6), 2, 0.5);
    check(Schedules.inverseSqrt(2, 4), at(0, 4, 16), 2, 2, 1);
    check(Schedules.polynomialDecay(200), at(0, 50, 100, 900), 1e-3, 2.50000075e-4, 1e-10, 1e-10);
  }

  @Test
  void warmUpsGiveTheirWorkedValues() {
    double floor = 0.0003125;
    check(Schedules.stlr(1000), at(0, 100, 550, 1000, 5000), floor, 0.01, 0.00515625, floor, floor);
    check(Schedules.stlr(1, 100, 0.07, 32), at(7), 1);
    double peak = 6.98771243e-4;
    check(Schedules.noam(1, 512, 4000), at(0, 3999, 15999), peak / 4000, peak, peak / 2);
    check(Schedules.warmupNoam(2, 100), at(49, 99, 399), 0.01, 0.02, 0.01);
  }

  @Test
  void cyclesGiveTheirWorkedValues() {
    check(Schedules.triangular(1, 3, 4), at(0, 2, 4, 7, 8, 12), 1, 2, 3, 1.5, 1, 3);
    check(Schedules.triangular2(1, 3, 4), at(4, 7, 12, 20), 3, 1.5, 2, 1.5);
    check(Schedules.expRange(1, 3, 2, 0.5), at(1, 2, 4), 1.5, 1.5, 1);
    check(Schedules.cyclicalCosine(2, 16, 3), at(0, 2, 3, 4, 6), 2, 1.5, 1, 0.5, 2);
    check(Schedules.cyclical(Schedules.inverseDecay(1, 1), 2), at(0, 1, 2, 3), 1, 0.5, 1, 0.5);
    check(Schedules.cyclicalStep(0.1, 0.5, 5), at(0, 1, 2, 3, 4, 5), 0.5, 0.4, 0.3, 0.2, 0.1, 0.5);
    check(
        Schedules.cyclicalPolynomial(1, 0, 10, 2),
        at(0, 5, 10, 11, 15),
        1,
        0.25,
        0,
        0.2025,
        0.0625);
  }

  @Test
  void badSettingsAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schedules.cyclicalStep(0.1, 0.5, 6))
        .withMessageContaining("(period - 1) * drop must be positive");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schedules.stepDecay(1, Double.NaN, 3))
        .withMessageContaining("factor");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Schedules.triangular(2, 1, 3))
        .withMessageContaining("lowest");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.1, 10, 1000})
  void theRangeTestFindsRatesThatAreStableAndNotTimid(double curvature) {
    Random noise = new Random(1);
    Smooth batchLoss =
        (x, gradient) -> {
          double error = x[0] - 0.05 * noise.nextGaussian();
          gradient[0] = curvature * error;
          return curvature * error * error / 2;
        };
    double[] start = {1};
    LearningRateRange range =
        LearningRateRange.sweep(Optimizers.sgd(), batchLoss, start, 1e-7, 1e4, 150);
    assertThat(range.bracketed()).isTrue();
    assertThat(range.upper() * curvature).isBetween(0.05, 2.0);
    assertThat(range.lower()).isBetween(range.upper() / 20, range.upper() / 2);
    assertThat(range.rates()).hasSameSizeAs(range.losses()).hasSizeLessThan(150).startsWith(1e-7);
    assertThat(start).containsExactly(1);
  }

  @Test
  void aRangeThatEndsWhileTheLossFallsSaysSo() {
    Smooth bowl =
        (x, gradient) -> {
          gradient[0] = x[0];
          return x[0] * x[0] / 2;
        };
    assertThat(
            LearningRateRange.sweep(Optimizers.adam(), bowl, new double[] {1}, 1e-6, 1e-3, 20)
                .bracketed())
        .isFalse();
  }
}
