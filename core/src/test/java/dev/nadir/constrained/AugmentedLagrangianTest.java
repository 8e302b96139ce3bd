package dev.nadir.constrained;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.Problems;
import dev.nadir.Problems.Quadratic;
import dev.nadir.constrained.AugmentedLagrangian.Rule;
import dev.nadir.formula.Formula;
import dev.nadir.formula.Relation;
import dev.nadir.function.Constraint;
import dev.nadir.function.Smooth;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AugmentedLagrangianTest {
  private static final List<String> XY = List.of("x", "y");
  private static final AugmentedLagrangian UNSCALED =
      AugmentedLagrangian.defaults().scaled(false).tolerance(1e-11);

  private static Optimum solve(
      AugmentedLagrangian method, String formula, String constraints, double... start) {
    return method.minimize(
        Formula.parse(formula).of(XY),
        Relation.parse(constraints).stream().map(r -> r.on(XY)).toList(),
        start);
  }

  private static Optimum circle(AugmentedLagrangian method) {
    return solve(method, "x + sqrt(8)*y", "x^2 + y^2 = 1", -1, 0);
  }

  @Test
  void reproducesTheCircle() {
    Map.of(1.0, 1.4311271444, 20.0, 1.0355787141, 30.0, 1.0241203002)
        .forEach(
            (penalty, radius) ->
                assertThat(
                        Dense.norm(
                            solve(
                                    UNSCALED
                                        .rule(Rule.QUADRATIC_PENALTY)
                                        .penalty(penalty)
                                        .maxIterations(1),
                                    "x + sqrt(8)*y",
                                    "x^2 + y^2 = 1",
                                    -3,
                                    0)
                                .point()))
                    .isCloseTo(radius, within(1e-9)));
    double[] multipliers = {1.4045956317, 1.4933848294, 1.4995386745};
    for (int t = 0; t < 3; t++) {
      assertThat(
              circle(UNSCALED.rule(Rule.DUAL_ASCENT).penalty(10).maxIterations(t + 1))
                  .multipliers()[0])
          .isCloseTo(multipliers[t], within(1e-9));
    }
  }

  @Test
  void reproducesTheUnboundedPenalty() {
    Smooth f = Problems.formula("-2*x^2 + 9*y^2");
    List<Constraint> line = List.of(Constraint.equalToZero(Formula.parse("x - 1").of(XY)));
    double[] start = {5, 1};
    AugmentedLagrangian fixed = UNSCALED.rule(Rule.DUAL_ASCENT).penalty(12);
    double[] expected = {1.5, 0.75, 1.125};
    for (int t = 0; t < 3; t++) {
      assertThat(fixed.maxIterations(t + 1).minimize(f, line, start).point()[0])
          .isCloseTo(expected[t], within(1e-10));
    }
    assertThat(fixed.rule(Rule.DUAL_NEWTON).minimize(f, line, start).iterations()).isEqualTo(2);
    assertThat(fixed.dualStep(2.0 / 3).minimize(f, line, start).iterations()).isEqualTo(2);
    Optimum raised = fixed.rule(Rule.CLASSIC).growth(2).penalty(1).minimize(f, line, start);
    assertThat(raised.converged()).isTrue();
    assertThat(raised.multipliers()[0]).isCloseTo(4, within(1e-8));
  }

  /** Plants a solution: two equalities, two active inequalities and two slack ones. */
  @Property(tries = 30, seed = "1")
  void everyRuleFindsPlantedMultipliers(@ForAll long seed, @ForAll Rule rule) {
    Random random = new Random(seed);
    Quadratic bowl = Quadratic.seeded(seed + 1, 20);
    double[] solution = Problems.gaussian(random, 8), multipliers = {-1, 2, 0.5, 3, 0, 0};
    double[][] normals = Problems.gaussian(random, 6, 8);
    List<Constraint> constraints = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      double[] normal = normals[i];
      double level = Dense.dot(normal, solution) + (i < 4 ? 0 : 0.3);
      Smooth c =
          (x, gradient) -> {
            System.arraycopy(normal, 0, gradient, 0, 8);
            return Dense.dot(normal, x) - level;
          };
      constraints.add(i < 2 ? Constraint.equalToZero(c) : Constraint.atMostZero(c));
    }
    Smooth f =
        bowl.about(
            Dense.plus(
                solution,
                1,
                Cholesky.require("a", bowl.a).solve(Dense.combine(normals, multipliers, 8))));
    Optimum optimum =
        AugmentedLagrangian.defaults().rule(rule).minimize(f, constraints, new double[8]);
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum.point()).containsExactly(solution, within(1e-6));
    assertThat(optimum.multipliers()).containsExactly(multipliers, within(1e-5));
  }

  @ParameterizedTest
  @CsvSource({"1e-9, 1e9", "1e9, 1e-9", "1e6, 1e6", "1e-6, 1e-6"})
  void theScaleOfAFunctionDoesNotMatter(double objective, double constraint) {
    Optimum optimum =
        solve(
            AugmentedLagrangian.defaults(),
            objective + "*(x + sqrt(8)*y)",
            constraint + "*(x^2 + y^2 - 1) <= 0",
            30,
            20);
    assertThat(optimum.status()).isEqualTo(Status.CONVERGED);
    assertThat(optimum.point())
        .containsExactly(new double[] {-1.0 / 3, -Math.sqrt(8) / 3}, within(1e-7));
    assertThat(optimum.multipliers()[0])
        .isCloseTo(1.5 * objective / constraint, withinPercentage(1e-4));
  }

  @Test
  void redundantConstraintsAndAStartWithoutSlopeAreHarmless() {
    Optimum optimum =
        solve(
            AugmentedLagrangian.defaults(),
            "x*y",
            "x^2 + y^2 = 2, 2*x^2 + 2*y^2 = 4, x^2 + y^2 <= 2",
            0,
            0);
    assertThat(optimum.converged()).isTrue();
    assertThat(optimum.objective()).isCloseTo(-1, within(1e-7));
  }

  @Test
  void manyVariablesNeedNoHessian() {
    double[] centre = Problems.gaussian(new Random(1), 3000);
    Smooth distance =
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> x[j] - centre[j]);
          return Dense.dot(gradient, gradient) / 2;
        };
    Smooth ball =
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> 2 * x[j]);
          return Dense.dot(x, x) - 4;
        };
    Optimum optimum =
        AugmentedLagrangian.defaults()
            .minimize(distance, List.of(Constraint.atMostZero(ball)), new double[3000]);
    assertThat(optimum.converged()).isTrue();
    assertThat(optimum.point())
        .containsExactly(Dense.scaled(2 / Dense.norm(centre), centre), within(1e-7));
  }
}
