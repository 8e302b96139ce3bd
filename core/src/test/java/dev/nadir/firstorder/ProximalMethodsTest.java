package dev.nadir.firstorder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.function.Bounds;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.solve.Listener;
import dev.nadir.solve.Result;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ProximalMethodsTest {
  private static final int N = 30;
  private static final double[] CENTRE = new Random(1).doubles(N, -3, 3).toArray();
  private static final double[] CURVATURE =
      IntStream.range(0, N).mapToDouble(j -> 10 * Math.pow(0.8, j)).toArray();
  private static final Smooth BOWL = bowl(CURVATURE, CENTRE);
  private static final Penalty L1 = Penalties.l1(0.01);
  private static final double[] SOLUTION =
      IntStream.range(0, N)
          .mapToDouble(
              j -> Math.signum(CENTRE[j]) * Math.max(0, Math.abs(CENTRE[j]) - 0.01 / CURVATURE[j]))
          .toArray();

  private static Smooth bowl(double[] curvature, double[] centre) {
    return (x, gradient) -> {
      double value = 0;
      for (int j = 0; j < x.length; j++) {
        gradient[j] = curvature[j] * (x[j] - centre[j]);
        value += gradient[j] * (x[j] - centre[j]) / 2;
      }
      return value;
    };
  }

  @Test
  void theProvenRatesHoldWithBacktrackingsDoubledConstant() {
    double optimum = BOWL.value(SOLUTION) + L1.value(SOLUTION);
    double scale = 2 * CURVATURE[0] * Arrays.stream(SOLUTION).map(v -> v * v).sum();
    List<Double> gaps = new ArrayList<>();
    Listener record = progress -> gaps.add(progress.objective() - optimum);
    ProximalGradient.defaults()
        .maxIterations(300)
        .listener(record)
        .minimize(BOWL, L1, new double[N]);
    for (int t = 1; t <= 300; t++) {
      assertThat(gaps.get(t)).isLessThanOrEqualTo(Math.min(gaps.get(t - 1), scale / (2 * t)));
    }
    for (boolean monotone : new boolean[] {false, true}) {
      gaps.clear();
      Fista.defaults()
          .restart(false)
          .monotone(monotone)
          .maxIterations(300)
          .listener(record)
          .minimize(BOWL, L1, new double[N]);
      for (int t = 1; t <= 300; t++) {
        assertThat(gaps.get(t)).isLessThanOrEqualTo(2 * scale / ((t + 1.0) * (t + 1)));
        assertThat(monotone && gaps.get(t) > gaps.get(t - 1) + 1e-14).isFalse();
      }
    }
  }

  @Test
  void restartsReachTheClosedFormSooner() {
    Result restarted = Fista.defaults().minimize(BOWL, L1, new double[N]);
    assertThat(restarted.status()).isEqualTo(Status.CONVERGED);
    assertThat(restarted.point()).containsExactly(SOLUTION, within(1e-5));
    assertThat(restarted.iterations())
        .isLessThan(Fista.defaults().restart(false).minimize(BOWL, L1, new double[N]).iterations());
  }

  @Test
  void setsGiveTheNearestPointFromAnInfeasibleStart() {
    Smooth distance = bowl(new double[] {1, 1, 1}, new double[] {3, -4, 0});
    Penalty[] sets = {
      Penalties.none(),
      Penalties.box(Bounds.uniform(3, -1, 2)),
      Penalties.l2Ball(1),
      Penalties.l1Ball(3),
      Penalties.simplex(4)
    };
    double[][] nearest = {{3, -4, 0}, {2, -1, 0}, {0.6, -0.8, 0}, {1, -2, 0}, {3.5, 0, 0.5}};
    for (int k = 0; k < sets.length; k++) {
      Result result = Fista.defaults().minimize(distance, sets[k], new double[] {9, 9, 9});
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.point()).containsExactly(nearest[k], within(1e-7));
    }
  }

  @Test
  void theSmallLassoHasItsKnownOptimum() {
    Smooth loss =
        LinearLoss.of(
            Loss.SQUARED,
            DenseMatrix.ofRows(new double[][] {{-3, -4}, {4, 6}, {1, 1}}),
            new double[] {1, -1, 0});
    assertThat(Fista.defaults().minimize(loss, Penalties.l1(0.1), new double[2]).point())
        .containsExactly(new double[] {0, -97.0 / 530}, within(1e-7));
  }

  @Test
  void aStepOutOfTheDomainIsShortenedAndANanStartIsReported() {
    Smooth barrier =
        (x, gradient) -> {
          gradient[0] = 1 - 1 / x[0];
          return x[0] - Math.log(x[0]);
        };
    assertThat(Fista.defaults().minimize(barrier, Penalties.none(), new double[] {10}).point()[0])
        .isCloseTo(1, within(1e-6));
    assertThat(Fista.defaults().minimize(barrier, Penalties.none(), new double[] {-1}).status())
        .isEqualTo(Status.NON_FINITE);
  }
}
