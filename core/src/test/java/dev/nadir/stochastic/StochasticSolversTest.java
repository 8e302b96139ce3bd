package dev.nadir.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.solve.Output;
import dev.nadir.solve.Result;
import dev.nadir.solve.Status;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StochasticSolversTest {
  private static final Bowls BOWLS = new Bowls();
  private static final int D = Bowls.TERMS;
  private static final double A = Bowls.CONVEXITY, L = Bowls.SMOOTHNESS;
  private static final double FIRST_GAP = BOWLS.gap(Bowls.start());
  private static final double FIRST_ERROR = BOWLS.squaredError(Bowls.start());
  private static final double B2 = BOWLS.gradientBound();

  /** It holds the start and the minimum, and has a diameter of 2. */
  private static final Penalty BALL = Penalties.l2Ball(1);

  static List<StochasticSolver<?>> varianceReduced() {
    return List.of(Sag.defaults(), Saga.defaults(), Svrg.defaults());
  }

  private static double expected(
      StochasticSolver<?> solver, Penalty set, int epochs, ToDoubleFunction<double[]> error) {
    return LongStream.range(0, 20)
        .mapToObj(seed -> solver.seed(seed).tolerance(0).maxIterations(epochs))
        .map(seeded -> seeded.minimize(BOWLS.sum, set, Bowls.start()).point())
        .mapToDouble(error)
        .average()
        .orElseThrow();
  }

  @Test
  void projectedStepsMeetTheConvexBounds() {
    int steps = 50 * D;
    double b = Math.sqrt(B2);
    Sgd mean = Sgd.defaults().learningRate(t -> 2 / (b * Math.sqrt(t + 1.0))).output(Output.MEAN);
    assertThat(expected(mean, BALL, 50, BOWLS::gap)).isLessThan(1.5 * 2 * b / Math.sqrt(steps));
    Sgd best = Sgd.defaults().learningRate(t -> 2 / (b * Math.sqrt(t + 2.0))).output(Output.BEST);
    assertThat(expected(best, BALL, 50, BOWLS::gap))
        .isLessThan(2 * (1 + Math.log(3)) * 2 * b / Math.sqrt(steps + 2));
    assertThat(FIRST_GAP).as("standing still would fail").isGreaterThan(9 * b / Math.sqrt(steps));
  }

  @Test
  void projectedStepsMeetTheStronglyConvexBound() {
    for (Output output : List.of(Output.WEIGHTED_MEAN, Output.BEST)) {
      Sgd sgd = Sgd.defaults().learningRate(t -> 2 / (A * (t + 2))).output(output);
      assertThat(expected(sgd, BALL, 50, BOWLS::gap)).isLessThan(2 * B2 / (A * (50 * D + 1)));
    }
  }

  @Test
  void aConstantRateReachesANoiseFloorThatBatchesLower() {
    double rate = 0.01;
    Sgd sgd = Sgd.defaults().learningRate(rate).epochLength(400);
    double single = expected(sgd, BALL, 1, BOWLS::squaredError);
    assertThat(single)
        .isLessThan(Math.pow(1 - 2 * rate * A, 400) * FIRST_ERROR + rate * B2 / (2 * A));
    assertThat(expected(sgd.batchSize(16), BALL, 1, BOWLS::squaredError))
        .isBetween(single / 32, single / 8);
  }

  @Test
  void aFallingRateConvergesAsOneOverT() {
    double s = 1, c = 3;
    Sgd sgd = Sgd.defaults().learningRate(t -> s / (t + 1 + c));
    assertThat(expected(sgd, BALL, 50, BOWLS::squaredError))
        .isLessThan(Math.max(s * s * B2 / (2 * s * A - 1), (c + 1) * FIRST_ERROR) / (c + 50 * D));
  }

  @Test
  void sagMeetsItsBounds() {
    double c =
        FIRST_GAP + 4 * L / D * FIRST_ERROR + BOWLS.meanSquaredGradient(BOWLS.optimum) / (16 * L);
    Sag sag = Sag.defaults().learningRate(1 / (16 * L));
    assertThat(expected(sag, Penalties.none(), 100, BOWLS::gap))
        .isLessThan(Math.pow(1 - Math.min(A / (16 * L), 1.0 / (8 * D)), 100 * D) * c);
    assertThat(expected(sag.output(Output.MEAN), Penalties.none(), 200, BOWLS::gap))
        .isLessThan(32 * c / 200);
  }

  @Test
  void sagaMeetsItsBound() {
    double rate = 1 / (2 * (A * D + L));
    assertThat(
            expected(Saga.defaults().learningRate(rate), Penalties.none(), 40, BOWLS::squaredError))
        .isLessThan(Math.pow(1 - A * rate, 40 * D) * (FIRST_ERROR + 2 * rate * D * FIRST_GAP));
  }

  @Test
  void svrgMeetsItsBound() {
    double rate = 1 / (10 * L);
    int m = 200;
    double factor = 1 / (A * rate * (1 - 2 * L * rate) * m) + 2 * L * rate / (1 - 2 * L * rate);
    Svrg svrg = Svrg.defaults().learningRate(rate).epochLength(m);
    assertThat(expected(svrg, Penalties.none(), 15, BOWLS::gap))
        .isLessThan(Math.pow(factor, 15) * FIRST_GAP);
  }

  /** Two equal terms x²/2 make the path independent of the draws, until a term repeats. */
  @Test
  void theFirstStepsAndTheOutputsAreAsDefined() {
    FiniteSum twins =
        new FiniteSum(
            2,
            (term, x, gradient) -> {
              gradient[0] += x[0];
              return x[0] * x[0] / 2;
            });
    ToDoubleFunction<StochasticSolver<?>> end =
        solver -> solver.maxIterations(1).minimize(twins, new double[] {1}).point()[0];
    assertThat(end.applyAsDouble(Sag.defaults().learningRate(0.5).epochLength(1))).isEqualTo(0.75);
    assertThat(end.applyAsDouble(Saga.defaults().learningRate(0.5))).isEqualTo(0.25);
    assertThat(end.applyAsDouble(Svrg.defaults().learningRate(0.5))).isEqualTo(0.75);
    Sgd sgd = Sgd.defaults().learningRate(0.5).epochLength(3);
    assertThat(end.applyAsDouble(sgd)).isEqualTo(0.125);
    assertThat(end.applyAsDouble(sgd.output(Output.MEAN))).isCloseTo(1.75 / 3, within(1e-15));
    assertThat(end.applyAsDouble(sgd.output(Output.WEIGHTED_MEAN)))
        .isCloseTo(2.75 / 6, within(1e-15));
    assertThat(end.applyAsDouble(sgd.learningRate(3).output(Output.BEST))).isEqualTo(1);
  }

  @ParameterizedTest
  @MethodSource("varianceReduced")
  void defaultsSolveAPenalisedSum(StochasticSolver<?> solver) {
    double[] optimum = BOWLS.optimumWithL1(0.6);
    assertThat(optimum).contains(0);
    Result result = solver.tolerance(1e-10).minimize(BOWLS.sum, Penalties.l1(0.6), Bowls.start());
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.point()).containsExactly(optimum, within(1e-9));
  }

  @ParameterizedTest
  @MethodSource("varianceReduced")
  void anAutomaticRateRecoversFromAFlatStart(StochasticSolver<?> solver) {
    FiniteSum smoothedDistances =
        new FiniteSum(
            5,
            (term, x, gradient) -> {
              double distance = Math.hypot(1, x[0] - term);
              gradient[0] += (x[0] - term) / distance;
              return distance;
            });
    Result result = solver.minimize(smoothedDistances, new double[] {15});
    assertThat(result.status()).isEqualTo(Status.CONVERGED);
    assertThat(result.point()[0]).isCloseTo(2, within(1e-5));
  }

  @Test
  void sgdMakesProgressByDefaultOrWithAnOptimizerAndFollowsItsSeed() {
    for (Sgd sgd :
        List.of(Sgd.defaults(), Sgd.defaults().optimizer(Optimizers.adam().learningRate(0.01)))) {
      Result result = sgd.minimize(BOWLS.sum, Bowls.start());
      assertThat(result.status()).isEqualTo(Status.ITERATION_LIMIT);
      assertThat(BOWLS.gap(result.point())).isLessThan(FIRST_GAP / 50);
      assertThat(result.point())
          .isEqualTo(sgd.minimize(BOWLS.sum, Bowls.start()).point())
          .isNotEqualTo(sgd.seed(2).minimize(BOWLS.sum, Bowls.start()).point());
    }
  }

  @Test
  void divergenceEndsWithTheLastFinitePoint() {
    Result result = Saga.defaults().learningRate(1e6).minimize(BOWLS.sum, Bowls.start());
    assertThat(result.status()).isEqualTo(Status.NON_FINITE);
    assertThat(result.objective()).isFinite();
    FiniteSum broken = new FiniteSum(3, (term, x, gradient) -> Double.NaN);
    assertThat(Svrg.defaults().minimize(broken, new double[2]).status())
        .isEqualTo(Status.NON_FINITE);
  }

  @Test
  void aTableBeyondTheHeapIsRefusedAtOnce() {
    FiniteSum huge = new FiniteSum(Integer.MAX_VALUE, (term, x, gradient) -> 0);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Sag.defaults().minimize(huge, new double[1000]))
        .withMessageContaining("use Svrg");
  }
}
