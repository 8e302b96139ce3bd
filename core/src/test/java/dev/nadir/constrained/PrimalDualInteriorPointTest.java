package dev.nadir.constrained;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Problems too large for the dense check, whose minima are known in closed form. */
class PrimalDualInteriorPointTest {
  private static final int N = 600;
  private static final List<String> NAMES = IntStream.range(0, N).mapToObj(j -> "x" + j).toList();
  private static final PrimalDualInteriorPoint METHOD = PrimalDualInteriorPoint.defaults();

  private static String joined(int count, String between, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(between));
  }

  /** Repeats a term and its relations on each pair of variables, which they call A and B. */
  private static Optimum onPairs(String term, String relations, double a, double b) {
    IntFunction<String> both =
        k -> (term + ";" + relations).replace("A", "x" + 2 * k).replace("B", "x" + (2 * k + 1));
    List<Relation> all =
        IntStream.range(0, N / 2)
            .mapToObj(k -> Relation.parse(both.apply(k).split(";", -1)[1]))
            .flatMap(List::stream)
            .toList();
    Formula objective = Formula.parse(joined(N / 2, "+", k -> both.apply(k).split(";", -1)[0]));
    return METHOD.minimize(
        objective.of(NAMES),
        Relation.allOn(all, NAMES),
        IntStream.range(0, N).mapToDouble(j -> j % 2 == 0 ? a : b).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      A + B | A^2 + B^2 = 2 | 2 | 0.5 | -2
      1e9*A + 1e-3*B | 1e-7*((1e6*A)^2 + (1e-6*B)^2) <= 2e-7 | 3e-6 | 1e6 | -2000
      -A*B | A + B <= 10, A >= 0, B >= 0 | 0 | 0 | -25
      -A*B | A + B <= 1e-9, A >= 0, B >= 0 | 0 | 0 | -2.5e-19
      A + B | A + B >= 1, A >= 0, B >= 0 | 3 | 1 | 1
      A^2 + B^2 | A + B = 2, 2*A + 2*B = 4 | 0 | 5 | 2
      A*log(A) + B*log(B) | A + B = 1, A >= 0, B >= 0 | 9 | 0.01 | -0.6931471805599453
      (A - 1)^2 + B^2 + 1 | A + B <= 1, B >= 0 | -3 | 2 | 1
      A | A^2 - B = 1, A >= 0.5, B >= 0 | -2 | 3 | 1
          exp(A) - A + B | A + B <= 99, 0 <= B <= 2 | 50 | 1 | 1
          A^1.5 - 0.003*A + 1e-9*B | A + B <= 9, A >= 0, B >= 0 | 1 | 2 | -4e-9
      """)
  void reachesTheMinimum(String term, String relations, double a, double b, double each) {
    Optimum optimum = onPairs(term, relations, a, b);
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum.objective()).isCloseTo(each * N / 2, withinPercentage(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      A + B | A^2 + B^2 = 2 | 1 | 1
      A^2 - B^2 | A + 0*B^2 = 1 | 3 | 0
      A + B | A^2 + B^2 <= 1, A + B >= 3 | 1 | 1
      -A | A - B = 1 | 1 | 1
          (A - 1)^3 + B^2 | B + 0*A^2 = 1 | 2 | 2
          1e8*(A - 1)^2 - B^2 | A + 0*B^2 <= 9 | 2 | 0
      """)
  void aMaximumSaddleOrHopelessProblemDoesNotConverge(
      String term, String relations, double a, double b) {
    Optimum optimum = onPairs(term, relations, a, b);
    // Only the first has a minimum, which it may reach.
    assertThat(optimum.converged() ? optimum.objective() : -N).isCloseTo(-N, within(1e-6));
  }

  /** Without Hessians: each pair is projected on the unit disc. */
  @Test
  void constraintsMayNameTheirVariables() {
    double[] target = new Random(1).doubles(N, -2, 2).toArray();
    Smooth distance =
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> x[j] - target[j]);
          return Dense.dot(gradient, gradient) / 2;
        };
    Smooth disc =
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> 2 * x[j]);
          return Dense.dot(x, x) - 1;
        };
    List<Constraint> discs = new ArrayList<>();
    IntStream.range(0, N / 2)
        .forEach(k -> discs.add(Constraint.atMostZero(SparseSmooth.of(disc, 2 * k, 2 * k + 1))));
    Optimum optimum = METHOD.minimize(distance, discs, new double[N]);
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    double[] point = optimum.point(), multipliers = optimum.multipliers();
    for (int j = 0; j < N; j++) {
      double length = Math.max(1, Math.hypot(target[j], target[j ^ 1]));
      assertThat(point[j]).isCloseTo(target[j] / length, within(1e-8));
      assertThat(multipliers[j / 2]).isCloseTo((length - 1) / 2, within(1e-8));
    }
  }

  /** The nearest point of the simplex to a ramp keeps only its last two entries. */
  private record Simplex(boolean withHessian, int lastColumn) implements SparseProgram {
    @Override
    public Bounds bounds() {
      return Bounds.uniform(N, 0, Double.POSITIVE_INFINITY);
    }

    @Override
    public int constraints() {
      return 1;
    }

    @Override
    public boolean isEquality(int constraint) {
      return true;
    }

    @Override
    public Pattern jacobianPattern() {
      return new Pattern(
          new int[N], IntStream.range(0, N).map(j -> j == N - 1 ? lastColumn : j).toArray());
    }

    @Override
    public double evaluate(double[] x, double[] gradient, double[] values, double[] jacobian) {
      assertThat(Arrays.stream(x).min().orElseThrow()).isNotNegative();
      Arrays.setAll(gradient, j -> x[j] - 0.5 * j);
      Arrays.fill(jacobian, 1);
      values[0] = Arrays.stream(x).sum() - 1;
      return Dense.dot(gradient, gradient) / 2;
    }

    @Override
    public Optional<Pattern> hessianPattern() {
      int[] diagonal = IntStream.range(0, N).toArray();
      return withHessian ? Optional.of(new Pattern(diagonal, diagonal)) : Optional.empty();
    }

    @Override
    public void hessian(double[] x, double[] multipliers, double[] entries) {
      Arrays.fill(entries, 1);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aWholeProgramEndsExactlyOnItsBounds(boolean withHessian) {
    Optimum optimum = METHOD.minimize(new Simplex(withHessian, N - 1), Dense.filled(N, 1));
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(Arrays.copyOf(optimum.point(), N - 2)).containsOnly(0);
    assertThat(optimum.point()[N - 1]).isCloseTo(0.75, within(1e-9));
    assertThat(optimum.multipliers())
        .containsExactly(new double[] {0.5 * (N - 1) - 0.75}, within(1e-7));
    assertThat(optimum.gradientNorm() + optimum.violation()).isLessThan(1e-7);
  }

  @Test
  void oneDenseConstraintLeavesTheFactorSparse() {
    int n = 20_000;
    List<String> names = IntStream.range(0, n).mapToObj(j -> "x" + j).toList();
    Constraint ball =
        Relation.parse(joined(n, "+", j -> "x" + j + "^2") + "<=" + n).get(0).on(names);
    Optimum optimum =
        METHOD.minimize(
            Formula.parse(String.join("+", names)).of(names),
            List.of(ball),
            new Random(1).doubles(n, 0.5, 1).toArray());
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum.objective()).isCloseTo(-n, withinPercentage(1e-7));
  }

  @Test
  void limitsHoldAndAPatternIsChecked() {
    double[] start = Dense.filled(N, 1);
    assertThat(METHOD.maxIterations(2).minimize(new Simplex(true, N - 1), start).status())
        .isEqualTo(Status.ITERATION_LIMIT);
    assertThat(
            METHOD.listener(progress -> false).minimize(new Simplex(true, N - 1), start).status())
        .isEqualTo(Status.CANCELLED);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> METHOD.minimize(new Simplex(true, N), start))
        .withMessageContaining("the Jacobian is 1 by 600");
  }
}
