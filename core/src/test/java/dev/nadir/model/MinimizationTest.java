package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Bounds;
import dev.nadir.function.Constraint;
import dev.nadir.function.FiniteDifferences;
import dev.nadir.function.Smooth;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class MinimizationTest {
  private static Optimum solve(String solver, String formula, String constraints, double... start) {
    List<String> names = List.of("x", "y", "z").subList(0, start.length);
    return Minimization.of(Formula.parse(formula).of(names))
        .subjectTo(
            constraints == null
                ? List.of()
                : Relation.parse(constraints).stream().map(r -> r.on(names)).toList())
        .solver(solver)
        .from(start);
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
  }

  static Stream<String> smoothIds() {
    return Stream.concat(Minimization.UNCONSTRAINED.stream(), Minimization.BOUNDED.stream())
        // Its steps shrink on a schedule, so it has bounds of its own and no fast finish.
        .filter(id -> !id.equals("projected-subgradient"));
  }

  @ParameterizedTest
  @MethodSource("smoothIds")
  void everyMethodConvergesOrSaysWhyNot(String id) {
    Optimum bowl = solve(id, "7 + cosh(x-1) + (x+y)^2 + (z-y)^2", null, 0, 0, 0);
    assertThat(bowl.point()).containsExactly(new double[] {1, -1, -1}, within(1e-6));
    assertThat(bowl.converged()).isTrue();
    assertThat(bowl.summary().solver()).isEqualTo(id);
    assertThat(solve(id, "sqrt(x)", null, -1).status()).isEqualTo(Status.NON_FINITE);
    assertThat(solve(id, "x - log(x)", null, 10).point())
        .containsExactly(new double[] {1}, within(1e-6));
    assertThat(solve(id, "x", null, 0).converged()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x + 1/x | x >= 1e-12 | 1500 | 1
          sqrt(x) + (y-1)^2 | x >= 0 | 3 3 | 0 1
          x^1.5 + x + (1-y)^2.5 - y | x >= 0, y <= 1 | 0.5 0.5 | 0 1
          x - sqrt(x) | x >= 0 | 0 | 0.25
          100*(y-x^2)^2 + (1-x)^2 | 2 <= x <= 2 | -1.2 1 | 2 4
          1e-14*(x-5)^2 | x >= 0 | 0 | 5
          1e14*(x-0.1)^2 + 1e13*(x*y-0.3)^2 + 1e15 | x >= 0 | 1 1 | 0.1 3
          1000*x^2 - 2000*x + 1000 + (y-x)^2 | y <= 9 | 0 5 | 1 1
          """)
  void boundsAndScalesAreHandled(String formula, String bounds, String start, String expected) {
    for (String id : List.of("auto", "trust-region", "l-bfgs-b", "alm-slack")) {
      Optimum optimum = solve(id, formula, bounds, numbers(start));
      assertThat(optimum.point()).as(id).containsExactly(numbers(expected), within(1e-6));
      assertThat(optimum.status()).as(id).isEqualTo(Status.CONVERGED);
    }
  }

  @Test
  void aFunctionWithoutDerivativesIsNeverCalledOutsideItsBounds() {
    List<Constraint> limits = List.of(Constraint.lowerBound(0, 1), Constraint.upperBound(1, 2));
    Bounds bounds = Constraint.bounds(limits, 2);
    Smooth f =
        FiniteDifferences.gradient(
            x -> {
              assertThat(bounds.clamp(x)).containsExactly(x);
              return x[0] * x[0] + Math.pow(x[1] - 3, 2);
            },
            bounds);
    for (String id :
        List.of("auto", "trust-region", "nesterov-accelerated", "proximal-gradient", "alm-slack")) {
      Optimum optimum = Minimization.of(f).subjectTo(limits).solver(id).from(-5, 0);
      assertThat(optimum.point()).as(id).containsExactly(1, 2);
      assertThat(optimum.multipliers()).containsExactly(new double[] {2, 2}, within(1e-7));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          x | | 0 | UNBOUNDED
          -log(x) | | 1 | UNBOUNDED
          x^3 | | 1 | UNBOUNDED
          5 + (x-2)^5 + y^2 | | 3 1 | UNBOUNDED
          x^2 - y^2 | | 1 0 | UNBOUNDED
          -exp(x) | x >= 0 | 0 | UNBOUNDED
          -x - y | x - y = 0 | 0 1 | UNBOUNDED
          x + y | x^2 <= 1 | 0 0 | UNBOUNDED
          -x | y = x^2 | 0 0 | UNBOUNDED
          -x*y | x + y >= 1, x >= 0, y >= 0 | 1 1 | UNBOUNDED
          x | x >= 1, x <= 0 | 0 | INFEASIBLE
          x + y | x^2 + y^2 <= 1, x + y >= 3 | 0 0 | INFEASIBLE
          x + y | x^2 + y^2 <= 1, x + y >= 1.4143 | 0 0 | INFEASIBLE
          x | y^2 = -1 | 0 3 | INFEASIBLE
          -x - y | x - y = 0, x - y = 1 | 0 0 | INFEASIBLE
          x^2 | x + y >= 3, x <= 1, y <= 1 | 0 0 | INFEASIBLE
          x^2 | 1 <= 0 | 1 | INFEASIBLE
          x^2 | log(x) + y <= 0 | -1 0 | NON_FINITE
          """)
  void hopelessProblemsEndPromptly(
      String formula, String constraints, String start, Status status) {
    Optimum optimum = solve("auto", formula, constraints, numbers(start));
    assertThat(optimum.status()).isEqualTo(status);
    assertThat(optimum.summary().evaluations()).isLessThan(20_000);
  }

  @Test
  void aDistantMinimumIsNotTakenForAnEndlessDescent() {
    assertThat(solve("auto", "(x - 1e25)^2", null, 0).point()[0])
        .isCloseTo(1e25, withinPercentage(1e-6));
    assertThat(solve("auto", "(x - 1e25)^2 + y^2", "x + y >= 1", 0, 0).point()[0])
        .isCloseTo(1e25, withinPercentage(1e-6));
  }

  @Test
  void aFixedVariableIsSolvedAtOnce() {
    Optimum optimum = solve("auto", "(x^2 + y^2)/2 + x", "x = 0", 0, 0);
    assertThat(optimum.converged()).isTrue();
    assertThat(optimum.iterations()).isZero();
    assertThat(optimum.multipliers()).containsExactly(-1);
  }

  @Test
  void aKinkThatStopsProgressIsNotCalledConverged() {
    for (String id : List.of("trust-region", "gradient-descent")) {
      Optimum optimum = solve(id, "10*abs(x-y) + (x+y-20)^2/100", null, 1, 2);
      assertThat(!optimum.converged() || optimum.objective() < 1e-9).as(id).isTrue();
    }
  }

  @Test
  void aMethodThatCannotHonourAConstraintIsRefused() {
    assertThatThrownBy(() -> solve("bfgs", "x^2", "x >= 1", 0))
        .hasMessageContaining("takes no bounds");
    assertThatThrownBy(() -> solve("l-bfgs-b", "x^2", "x^3 >= 1", 0))
        .hasMessageContaining("alm-slack");
  }
}
