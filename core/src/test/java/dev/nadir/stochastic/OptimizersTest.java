package dev.nadir.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each rule against its textbook form, written out for one parameter. */
class OptimizersTest {
  private static final int STEPS = 40;
  private static final Schedule RATE = Schedules.inverseDecay(0.2, 0.1);

  private double x = 1;
  private double m, v, u, d, net, travelled;

  /** It changes sign and size, so that every average and maximum matters. */
  private static double gradient(double x, int t) {
    return x + 3 * Math.sin(t) / t;
  }

  private interface Textbook {
    /** Returns the point after step t, which counts from 1. */
    double step(int t, double rate, double g);
  }

  private void check(Optimizer optimizer, Textbook textbook) {
    check(optimizer, 0, textbook);
  }

  private void check(Optimizer optimizer, double lookAhead, Textbook textbook) {
    double[] parameter = {x};
    try (Training training = optimizer.learningRate(RATE).start(1)) {
      for (int t = 1; t <= STEPS; t++) {
        training.step(parameter, new double[] {gradient(parameter[0], t)});
        x = textbook.step(t, RATE.rate(t - 1), gradient(x + lookAhead * d, t));
        assertThat(parameter[0]).as("step %d", t).isCloseTo(x + lookAhead * d, within(1e-11));
      }
    }
  }

  private double move(double step) {
    d = step;
    return x + d;
  }

  private void moments(double g) {
    m = 0.9 * m + 0.1 * g;
    v = 0.999 * v + 0.001 * g * g;
  }

  private static double adamStep(int t, double rate, double first, double second) {
    return -rate * first / (Math.sqrt(second / (1 - Math.pow(0.999, t))) + 1e-8);
  }

  private static double corrected(double average, int t) {
    return average / (1 - Math.pow(0.9, t));
  }

  @Test
  void momentum() {
    check(Optimizers.momentum(), (t, rate, g) -> move(0.9 * d - rate * g));
  }

  @Test
  void nesterovMomentum() {
    check(Optimizers.nesterovMomentum(), 0.9, (t, rate, g) -> move(0.9 * d - rate * g));
  }

  @Test
  void adagrad() {
    check(
        Optimizers.adagrad(),
        (t, rate, g) -> {
          v += g * g;
          return x - rate * g / Math.sqrt(v + 1e-8);
        });
  }

  private double rmspropStep(double decay, double epsilon, double rate, double g) {
    v = decay * v + (1 - decay) * g * g;
    return -rate * g / Math.sqrt(v + epsilon);
  }

  @Test
  void rmsprop() {
    check(Optimizers.rmsprop(), (t, rate, g) -> x + rmspropStep(0.9, 1e-8, rate, g));
  }

  @Test
  void rmspropNesterov() {
    check(
        Optimizers.rmspropNesterov(),
        0.9,
        (t, rate, g) -> move(0.9 * d + rmspropStep(0.9, 1e-8, rate, g)));
  }

  @Test
  void adasmoothWithEqualDecaysIsRmsprop() {
    check(
        Optimizers.adasmooth(0.8, 0.8, 1e-6, 7),
        (t, rate, g) -> x + rmspropStep(1 - 0.2 * 0.2, 1e-6, rate, g));
  }

  private double smoothingWeight(int t, int window) {
    net = (t - 1) % window == 0 ? 0 : net + d;
    travelled = (t - 1) % window == 0 ? 0 : travelled + Math.abs(d);
    return Math.pow(0.49 * (travelled == 0 ? 0 : Math.abs(net) / travelled) + 0.01, 2);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, STEPS})
  void adasmooth(int window) {
    check(
        window == STEPS ? Optimizers.adasmooth() : Optimizers.adasmooth(0.5, 0.99, 1e-6, window),
        (t, rate, g) -> move(rmspropStep(1 - smoothingWeight(t, window), 1e-6, rate, g)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void adasmoothDelta(boolean fixed) {
    check(
        fixed
            ? Optimizers.adasmoothDelta(0.5, 0.99, 1e-6, STEPS, true)
            : Optimizers.adasmoothDelta(),
        (t, rate, g) -> {
          double weight = smoothingWeight(t, STEPS);
          double decay = fixed ? 0.99 : weight;
          u = decay * u + (1 - decay) * d * d;
          return move(Math.sqrt(u + 1e-6) * rmspropStep(1 - weight, 1e-6, rate, g));
        });
  }

  @Test
  void adamw() {
    check(
        Optimizers.adamw(),
        (t, rate, g) -> {
          moments(g);
          return x - rate * 0.01 * x + adamStep(t, rate, corrected(m, t), v);
        });
  }

  @Test
  void amsgrad() {
    check(
        Optimizers.amsgrad(),
        (t, rate, g) -> {
          moments(g);
          u = Math.max(u, v);
          return x + adamStep(t, rate, corrected(m, t), u);
        });
    assertThat(u).as("the maximum came into play").isGreaterThan(v);
  }

  @Test
  void nadam() {
    check(
        Optimizers.nadam(),
        (t, rate, g) -> {
          moments(g);
          return x + adamStep(t, rate, 0.9 * corrected(m, t + 1) + 0.1 * corrected(g, t), v);
        });
  }

  @Test
  void adamax() {
    check(
        Optimizers.adamax(),
        (t, rate, g) -> {
          moments(g);
          u = Math.max(0.999 * u, Math.abs(g));
          return x - rate * corrected(m, t) / u;
        });
  }

  private static double[] descendHalfSquare(Optimizer optimizer, int steps) {
    double[] x = {1};
    double[] path = new double[steps];
    try (Training training = optimizer.start(1)) {
      for (int t = 0; t < steps; t++) {
        training.step(x, x.clone());
        path[t] = x[0];
      }
    }
    return path;
  }

  @Test
  void adamAndAdadeltaGiveTheWorkedValues() {
    assertThat(descendHalfSquare(Optimizers.adam().learningRate(0.1), 3))
        .containsExactly(new double[] {0.900000001, 0.80041223, 0.70158627}, within(5e-9));
    assertThat(descendHalfSquare(Optimizers.adadelta(), 2))
        .containsExactly(new double[] {0.99683774, 0.99359820}, within(5e-9));
  }

  private static double valleyAfterFiveSteps(Optimizer optimizer) {
    double[] x = {-2, 5};
    try (Training training = optimizer.learningRate(0.04).start(2)) {
      while (training.steps() < 5) {
        training.step(x, new double[] {4 * x[0] - 12, 40 * x[1] - 80});
      }
    }
    return 2 * Math.pow(x[0] - 3, 2) + 20 * Math.pow(x[1] - 2, 2) + 5;
  }

  @Test
  void momentumGivesTheWorkedValues() {
    assertThat(valleyAfterFiveSteps(Optimizers.sgd())).isCloseTo(14.833453, within(5e-7));
    assertThat(valleyAfterFiveSteps(Optimizers.momentum(0.2))).isCloseTo(10.424791, within(5e-7));
  }

  private static double[] oneStep(Optimizer optimizer, double... gradient) {
    double[] x = new double[gradient.length];
    double[] passed = gradient.clone();
    try (Training training = optimizer.start(x.length)) {
      training.step(x, passed);
    }
    assertThat(passed).isEqualTo(gradient);
    return x;
  }

  @Test
  void clippingLimitsTheNormAndThenTheEntries() {
    Optimizer clipped = Optimizers.sgd().learningRate(1).clipNorm(5);
    assertThat(oneStep(clipped, 0.3, -0.4)).containsExactly(-0.3, 0.4);
    assertThat(oneStep(clipped, 3e200, -4e200))
        .containsExactly(new double[] {-3, 4}, within(1e-14));
    assertThat(oneStep(clipped.clipValue(3.5), 6, -8)).containsExactly(-3, 3.5);
  }

  @Test
  void aZeroGradientMovesNothingAndNanIsNotHidden() {
    for (Optimizer optimizer :
        List.of(
            Optimizers.adamax(),
            Optimizers.adasmooth(),
            Optimizers.adasmoothDelta(),
            Optimizers.amsgrad().clipNorm(1).clipValue(1))) {
      assertThat(oneStep(optimizer, 0)).containsExactly(0);
      assertThat(oneStep(optimizer, Double.NaN)[0]).isNaN();
    }
  }

  @Test
  void misuseIsNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Optimizers.adam(0.9, 1, 1e-8))
        .withMessage("beta2 must be at least 0 and below 1, but is 1.0");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> oneStep(Optimizers.sgd().learningRate(t -> Double.NaN), 1))
        .withMessageContaining("learning rate must be finite");
    Training training = Optimizers.adam().start(2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> training.step(new double[2], new double[3]))
        .withMessage("gradient must have 2 entries, but has 3");
    training.close();
    assertThatIllegalStateException().isThrownBy(() -> training.step(new double[2], new double[2]));
  }
}
