package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.constrained.Optimum;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.model.KnownProblem.Derivatives;
import dev.nadir.model.KnownProblem.Disguised;
import dev.nadir.solve.Status;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A verdict does not depend on units, nor on what the problem ignores. */
class MinimizationVerdictsTest {
  private static Optimum solve(
      Derivatives given, String formula, String constraints, String start) {
    double[] x = KnownProblem.numbers(start);
    List<String> relations = constraints == null ? List.of() : List.of(constraints);
    return given.of(formula, relations, List.of("x", "y", "z").subList(0, x.length)).from(x);
  }

  @Test
  void creepingAlongAKinkEnds() {
    List<String> names = List.of("x", "y");
    Optimum optimum =
        Minimization.of(Formula.parse("max(x, y)").of(names))
            .subjectTo(List.of(Relation.parse("x + y >= 2").get(0).on(names)))
            .maxIterations(1000)
            .from(3, 0);
    assertThat(optimum.status()).isIn(Status.STALLED, Status.CONVERGED);
    assertThat(optimum.objective()).isCloseTo(1, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          200*x - y | x >= 1e6, x + y <= 1005000 | 1e6 0 | 2e8 - 5000
          x + y + z | x*y*z >= 1, x >= 0, y >= 0, z >= 0 | 5 5 5 | 3
          x + y + z | x*y*z >= 1e-18, x >= 0, y >= 0, z >= 0 | 5 5 5 | 3e-6
          x + y | x*y >= 1, x >= 0, y >= 0 | 1e-20 0 | 2
          2*pi*x^2 + 2*pi*x*y | pi*x^2*y = 0.00033, x >= 0, y >= 0 | 1 1 | 6*pi*(0.00033/2/pi)^(2/3)
          x*y | x*y^3/12 >= 1e-9, y <= 2*x, x >= 0, y >= 0 | 1 1 | 2*sqrt(1.5e-9)
          x*y | x*y^3/12 >= 1e-21, y <= 2*x, x >= 0, y >= 0 | 1 1 | 2*sqrt(1.5e-21)
          -x*y | x + y <= 10, x >= 0, y >= 0 | 0 0 | -25
          -x*y | x + y <= 1e-9, x >= 0, y >= 0 | 0 0 | -2.5e-19
          -x^2 - y^2 | x^2 + 4*y^2 <= 4 | 0 1 | -4
          x^2 + y^2 + z^2 - 3*x*y + 5*z*(x+y) | x + y + z <= 2, x >= 0, y >= 0, z >= 0 | 0 0 0 | -1
          1 + x*y | x + y <= 1, x >= 0, y >= 0 | 0 0 | 1
          -x^4 | -1 <= x <= 1 | 0 | -1
          x^3 | -1 <= x <= 1 | 0 | -1
          (abs(x) - 1)^2 - 1 | | 0 | -1
          (abs(x-y) - 1)^2 + (x+y)^2 - 1 | x + y <= 5 | 0 0 | -1
          -exp(-(x-30)^2) | | 0 | -1
          1e10*x + 1e-10/x | x >= 1e-20 | 1 | 2
          (1e-12*x - 1)^2 + 1 | | 0 | 1
          -x | x + y <= 1, y >= 0 | 1e-25 0 | -1
          x - sqrt(x) | x >= 0 | 1e-30 | -0.25
          x^2 - 2*x + y^2 + z^2 | y + z = 1 | 1e-30 0 0 | -0.5
          (x-1)*log(x-1) + y^2 | x >= 1.000000000001, x + y <= 7 | 1 1 | -exp(-1)
          0.09*x^2 - 0.42*x*y + 0.49*y^2 + 1 | | 3 2 | 1
          """)
  void awkwardProblemsAreSolved(String formula, String constraints, String start, String minimum) {
    double expected = Formula.parse(minimum).of(List.of()).value(new double[0]);
    for (Derivatives given : Derivatives.values()) {
      Optimum optimum = solve(given, formula, constraints, start);
      assertThat(optimum.status()).as("%s", given).isEqualTo(Status.CONVERGED);
      assertThat(optimum.objective() / expected).as("%s", given).isCloseTo(1, within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1e9*x - y | x >= 0, y + x >= -1 | 0 0 | UNBOUNDED
          1e12*x - 1e-6*y | x >= 0 | 0 0 | UNBOUNDED
          5 - 1e-12*x | x + y >= 0 | 0 0 | UNBOUNDED
          -x*y | x = y | 0 0 | UNBOUNDED
          x^3 | | 0 | UNBOUNDED
          (x-1)^3 + (y-1)^2 + (z-1)^2 | y + z = 1 | 2 2 2 | UNBOUNDED
          1/x | x >= 1 | 1 | UNBOUNDED
          x + y | x^2 + y^2 <= 1e-18, x + y >= 3e-9 | 1 1 | INFEASIBLE
          x + y | 1e-12*(x^2 + y^2) <= 1e-12, 1e9*(x + y) >= 3e9 | 0 0 | INFEASIBLE
          x + y | x*y <= -1, x >= 0, y >= 0 | 1 1 | INFEASIBLE
          x + y | x*y >= 10, x + y <= 2, x >= 0, y >= 0 | 1 1 | INFEASIBLE
          x + y | x + y + z <= 1e12, x >= 1, y >= 0, z >= 1e12 | 1 1 1 | INFEASIBLE
          """)
  void hopelessProblemsKeepTheirVerdicts(
      String formula, String constraints, String start, Status status) {
    for (Derivatives given : Derivatives.values()) {
      assertThat(solve(given, formula, constraints, start).status())
          .as("%s", given)
          .isEqualTo(status);
    }
  }

  @Test
  void slopesShowASaddleThatAConstantHidesFromTheValues() {
    assertThat(
            solve(Derivatives.GRADIENT, "1e18 - x*y", "x + y <= 10, x >= 0, y >= 0", "0 0").point())
        .containsExactly(new double[] {5, 5}, within(1e-7));
  }

  @Test
  void differencesDrownedByAConstantDoNotConverge() {
    assertThat(solve(Derivatives.DIFFERENCES, "1e12 + cosh(x-1)", null, "3").status())
        .isEqualTo(Status.STALLED);
  }

  /** Rounding tilts the ray of minima by about 1e-16, which is no descent. */
  @Property(tries = 40, seed = "2")
  void aRayOfMinimaIsNotFollowed(@ForAll long seed) {
    Random random = new Random(seed);
    String[] rows = new String[2];
    Arrays.setAll(
        rows,
        i ->
            "("
                + random.nextGaussian()
                + "*x+"
                + random.nextGaussian()
                + "*y+"
                + random.nextGaussian()
                + "*z)");
    String cost = "0.3*" + rows[0] + "+0.7*" + rows[1];
    Optimum optimum = solve(Derivatives.EXACT, cost, rows[0] + "=1," + rows[1] + ">=1", "1 1 1");
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum.objective()).isCloseTo(1, within(1e-9));
  }

  private static Optimum solve(Disguised problem, Derivatives given, String id, int iterations) {
    return given
        .of(problem.objective(), problem.relations(), problem.names())
        .solver(id)
        .maxIterations(iterations)
        .from(problem.start());
  }

  private static void assertSolved(Disguised problem, Derivatives given, String id) {
    Optimum optimum = solve(problem, given, id, 5000);
    assertThat(optimum.status()).as("%s, %s: %s", id, given, problem).isEqualTo(Status.CONVERGED);
    assertThat(problem.error(optimum.point()))
        .as("%s, %s: %s", id, given, problem)
        .isLessThan(1e-5);
  }

  @Property(tries = 12, seed = "1", shrinking = ShrinkingMode.OFF)
  void rescaledProblemsAreSolved(@ForAll long seed, @ForAll Derivatives given) {
    Random random = new Random(seed);
    for (KnownProblem known : KnownProblem.ALL) {
      // A constant costs differences their digits, so there a run may rightly stall.
      assertSolved(
          known.disguised(random, 9, given != Derivatives.DIFFERENCES, true), given, "auto");
    }
  }

  static Stream<String> constrainedIds() {
    return Minimization.CONSTRAINED.stream();
  }

  @ParameterizedTest
  @MethodSource("constrainedIds")
  void everyRuleSolvesThem(String id) {
    Random random = new Random(id.hashCode());
    KnownProblem.ALL.forEach(
        known -> assertSolved(known.disguised(random, 6, true, true), Derivatives.EXACT, id));
  }

  static Stream<String> otherIds() {
    return Stream.concat(Minimization.UNCONSTRAINED.stream(), Minimization.BOUNDED.stream());
  }

  @ParameterizedTest
  @MethodSource("otherIds")
  void noMethodGivesAFalseVerdict(String id) {
    Random random = new Random(id.hashCode());
    boolean bounds = Minimization.BOUNDED.contains(id);
    int converged = 0;
    for (KnownProblem known : KnownProblem.ALL) {
      if (bounds ? known.hasBoundsOnly() : known.constraints().isEmpty()) {
        Disguised problem = known.disguised(random, 3, true, bounds);
        Optimum optimum = solve(problem, Derivatives.EXACT, id, 200);
        assertThat(optimum.status()).as("%s", problem).isNotIn(Status.INFEASIBLE, Status.UNBOUNDED);
        if (optimum.converged()) {
          converged++;
          assertThat(problem.error(optimum.point())).as("%s", problem).isLessThan(1e-5);
        }
      }
    }
    assertThat(converged).isPositive();
  }
}
