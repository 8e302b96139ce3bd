package dev.nadir.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.internal.SparseHessian;
import dev.nadir.linalg.Dense;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SparseHessianTest {
  private static FormulaFunction local(String text) {
    Formula formula = Formula.parse(text);
    return formula.of(Formula.numbers(formula.names())).local();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a*b*c + a^b",
        "exp(a/b) - c^2*sin(a*a)",
        "sqrt(a^2 + b^2 + c^2)*atan2(a, c)",
        "2*a - b + c"
      })
  void entriesMatchDifferencesOfTheGradient(String text) {
    FormulaFunction function = local(text);
    SparseHessian hessian = function.sparseHessian().orElseThrow();
    double[] x = new Random(2).doubles(3, 0.5, 2).toArray(), values = hessian.values().apply(x);
    double[][] dense = new double[3][3];
    for (int e = 0; e < values.length; e++) {
      dense[hessian.rows()[e]][hessian.columns()[e]] = values[e];
      dense[hessian.columns()[e]][hessian.rows()[e]] = values[e];
    }
    for (int j = 0; j < 3; j++) {
      double[] unit = Dense.identity(3, 1e-6)[j], above = new double[3], below = new double[3];
      function.evaluate(Dense.plus(x, 1, unit), above);
      function.evaluate(Dense.plus(x, -1, unit), below);
      assertThat(dense[j])
          .containsExactly(Dense.scaled(5e5, Dense.plus(above, -1, below)), within(1e-6));
    }
  }

  @Test
  void aLongSumTimesOneVariableIsAnArrowAndItsSquareIsGivenUp() {
    String sum =
        IntStream.range(0, 5000).mapToObj(j -> "x" + j).collect(Collectors.joining("+", "(", ")"));
    assertThat(local("t*" + sum).sparseHessian().orElseThrow().rows()).hasSize(5000);
    assertThat(local(sum + "^2").sparseHessian()).isEmpty();
  }
}
