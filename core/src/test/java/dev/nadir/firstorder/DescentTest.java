package dev.nadir.firstorder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.Problems.Quadratic;
import dev.nadir.function.Smooth;
import dev.nadir.linalg.Dense;
import dev.nadir.linesearch.LineSearch;
import dev.nadir.linesearch.LineSearches;
import dev.nadir.solve.Result;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DescentTest {
  private static final double[] ORIGIN = new double[8];
  private static final double L = 30;

  private static List<Double> gaps(GradientDescent method, Smooth f) {
    return Problems.objectives(method.maxIterations(40), solver -> solver.minimize(f, ORIGIN));
  }

  @Property(tries = 10, seed = "1")
  void gradientDescentMeetsItsRates(@ForAll long seed) {
    Quadratic f = Quadratic.seeded(seed, L);
    double squaredRadius = Dense.dot(f.centre, f.centre);
    GradientDescent plain = GradientDescent.defaults();
    List<Double> constant = gaps(plain.lineSearch(LineSearches.constant(1 / L)), f);
    List<Double> optimal = gaps(plain.optimalConstantStep(1, L), f);
    List<Double> exact = gaps(plain.lineSearch(LineSearches.exact()), f);
    for (int t = 1; t <= 40; t++) {
      assertThat(constant.get(t))
          .isLessThan(2 * L * squaredRadius / t)
          .isLessThan(L / 2 * Math.exp(-t / L) * squaredRadius);
      assertThat(optimal.get(t)).isLessThan(L / 2 * Math.exp(-4 * t / (L + 1)) * squaredRadius);
      assertThat(exact.get(t)).isLessThan(Math.pow((L - 1) / (L + 1), 2) * exact.get(t - 1));
    }
  }

  @Property(tries = 10, seed = "2")
  void everyNormDecreasesByItsDualNorm(@ForAll long seed) {
    Quadratic f = Quadratic.seeded(seed, L);
    double[] g = new double[8];
    double start = f.evaluate(ORIGIN, g);
    // In the l1 norm the constant is at most L, and in the maximum norm at most 8·L.
    double greedy =
        gaps(GradientDescent.greedyCoordinate().lineSearch(LineSearches.constant(1 / L)), f).get(1);
    assertThat(start - greedy).isGreaterThanOrEqualTo(Math.pow(Dense.largest(g), 2) / (2 * L));
    double signs =
        gaps(GradientDescent.inMaximumNorm().lineSearch(LineSearches.constant(1 / (8 * L))), f)
            .get(1);
    assertThat(start - signs)
        .isGreaterThanOrEqualTo(Math.pow(Arrays.stream(g).map(Math::abs).sum(), 2) / (16 * L));
    assertThat(
            gaps(GradientDescent.inQuadraticNorm(f.a).lineSearch(LineSearches.constant(1)), f)
                .get(1))
        .isLessThan(1e-24);
    assertThat(
            Arrays.stream(
                    GradientDescent.greedyCoordinate().maxIterations(1).minimize(f, ORIGIN).point())
                .filter(v -> v != 0))
        .hasSize(1);
  }

  @Test
  void everyLineSearchConverges() {
    for (LineSearch search :
        List.of(
            LineSearches.armijo(1e-4, 0.5),
            LineSearches.nonMonotone(1e-4, 0.5, 5),
            LineSearches.goldstein(0.25),
            LineSearches.wolfe(1e-4, 0.9),
            LineSearches.bisection(1e-3),
            LineSearches.goldenSection(1e-3))) {
      Result result =
          GradientDescent.defaults()
              .lineSearch(search)
              .minimize(
                  Problems.formula("100 + cosh(a-1) + 3*(a+b)^2 + exp(c) - c"),
                  new double[] {3, 3, 3});
      assertThat(result.status()).isEqualTo(Status.CONVERGED);
      assertThat(result.point()).containsExactly(new double[] {1, -1, 0}, within(1e-7));
    }
  }

  @Test
  void reproducesTheWorkedExamples() {
    Smooth f = new Quadratic(new double[][] {{20, 6}, {6, 5}}, new double[2]);
    double[] start = {-3, 3.5};
    GradientDescent ten = GradientDescent.defaults().maxIterations(10);
    assertThat(ten.lineSearch(LineSearches.constant(0.02)).minimize(f, start).point())
        .containsExactly(new double[] {-0.7877049652, 2.2308137519}, within(1e-9));
    assertThat(ten.optimalConstantStep(2.8953136439, 22.1046863561).minimize(f, start).objective())
        .isCloseTo(0.2965339526, within(1e-9));
    GradientDescent exact = ten.lineSearch(LineSearches.exact());
    assertThat(exact.minimize(f, start).point())
        .containsExactly(new double[] {-0.0146582798, 0.0171013264}, within(1e-9));
    assertThat(
            exact
                .maxIterations(1)
                .minimize(Problems.formula("5*a^2 + b^2/2"), new double[] {1, 10})
                .objective())
        .isCloseTo(55.0 * 81 / 121, within(1e-10));
    // The unit direction (−0.4, −0.6) times the dual norm, 5.
    assertThat(
            GradientDescent.inQuadraticNorm(new double[][] {{4, 0}, {0, 1}})
                .lineSearch(LineSearches.constant(1))
                .maxIterations(1)
                .minimize(Problems.formula("8*a + 3*b"), new double[2])
                .point())
        .containsExactly(-2, -3);
  }

  @ParameterizedTest
  @CsvSource({"0.2, 0.7853299832", "0.8, 0.8944271910", "1, 1"})
  void heavyBallContractsAtItsSpectralRate(double momentum, double rate) {
    Smooth bowl = Problems.formula("2*a^2 + 20*b^2 + 10*c^2");
    List<Double> values = new ArrayList<>();
    Smooth watched =
        (x, gradient) -> {
          double value = bowl.evaluate(x, gradient);
          // Probes of the gradient's rounding revisit the same point.
          if (values.isEmpty() || Math.abs(value / values.get(values.size() - 1) - 1) > 1e-7) {
            values.add(value);
          }
          return value;
        };
    HeavyBall.defaults()
        .step(0.04)
        .momentum(momentum)
        .tolerance(0)
        .maxIterations(100)
        .minimize(watched, new double[] {1, 1, 1});
    double early = Collections.max(values.subList(5, 25)),
        late = Collections.max(values.subList(75, 95));
    assertThat(Math.pow(late / early, 1.0 / 140)).isCloseTo(rate, within(0.02));
  }

  @Test
  void aDivergingStepReturnsTheBestPoint() {
    Result result =
        GradientDescent.defaults()
            .lineSearch(LineSearches.constant(1.5))
            .minimize(Problems.formula("x^2"), new double[] {1});
    assertThat(result.converged()).isFalse();
    assertThat(result.point()).containsExactly(1);
  }
}
