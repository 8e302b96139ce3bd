package dev.nadir.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.function.Constraint;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Backends;
import dev.nadir.linalg.Dense;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormulaTest {
  private static final List<String> XYZ = List.of("x", "y", "z");

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x^2 | -9
          2^3^2 | 512
          2**-1 | 0.5
          x^-2 * 9 | 1
          8/4/2 - 1 - 1 | -1
          (-x)^3 + x^0 | -26
          ln(exp(x)) + log10(100) + log2(8) | 8
          max(x, 4) * min(x, 1.5e0) | 6
          4*atan2(1, 1)/pi + `x` | 4
          """)
  void followsTheUsualPrecedence(String text, double value) {
    assertThat(Formula.parse(text).of(List.of("x")).value(new double[] {3}))
        .isCloseTo(value, within(1e-13));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2x | 1 | write products with *
          x + | 3 | found the end
          (x + 1 | 6 | expected ')'
          x + sinn(x) | 4 | is none of the functions
          max(x) | 5 | expected ','
          x $ 2 | 2 | unexpected '$'
          1e999 | 0 | too large
          """)
  void pointsAtTheError(String text, int position, String message) {
    assertThatThrownBy(() -> Formula.parse(text))
        .hasMessageContaining(message)
        .hasMessageEndingWith("\n  " + " ".repeat(position) + "^")
        .isInstanceOfSatisfying(
            FormulaException.class, e -> assertThat(e.position()).isEqualTo(position));
  }

  @Test
  void limitsNestingAndLengthButNotLongSums() {
    assertThat(Formula.parse("(".repeat(200) + "x" + ")".repeat(200)).names()).containsExactly("x");
    for (String deep : List.of("(", "-", "x^", "sin(")) {
      assertThatThrownBy(() -> Formula.parse(deep.repeat(100_000)))
          .hasMessageContaining("200 deep");
    }
    assertThatThrownBy(() -> Formula.parse("x+".repeat(500_001)))
        .hasMessageContaining("1000000 characters");
    double[] gradient = new double[1];
    Problems.formula("x" + "+x".repeat(99_999)).evaluate(new double[] {1}, gradient);
    assertThat(gradient).containsExactly(100_000);
  }

  @Test
  void randomTextParsesOrIsRefused() {
    Random random = new Random(1);
    String[] pieces =
        "x|y|1|.5|e|2e|+|-|*|**|/|^|(|)|,|`| |sin(|max(|pi|<=|=|é|\ud835|\0".split("\\|", -1);
    int parsed = 0;
    for (int trial = 0; trial < 30_000; trial++) {
      String text =
          random
              .ints(random.nextInt(9), 0, pieces.length)
              .mapToObj(k -> pieces[k])
              .collect(Collectors.joining());
      try {
        Relation relation = Relation.parse(text + "<=0").get(0);
        relation.on(relation.names()).function().value(new double[relation.names().size()]);
        parsed++;
      } catch (FormulaException e) {
        assertThat(e.position()).isBetween(0, text.length() + 3);
      }
    }
    assertThat(parsed).isBetween(500, 20_000);
  }

  /** Every template is smooth for any real arguments. */
  private static String randomFormula(Random random, int depth) {
    if (depth == 0) {
      return List.of("x", "y", "z", "x*y", "0.7").get(random.nextInt(5));
    }
    String[] templates =
        ("A+B;A-B;A*B;A/(2+B^2);(2+sin(A))^cos(B);-A;A^3;sqrt(1+A^2);cbrt(1+A^2);exp(sin(A));expm1(cos(A));"
                + "log(1+A^2);log1p(A^2);tan(sin(A));asin(sin(A)/2);acos(cos(A)/2);atan(A);sinh(sin(A));"
                + "cosh(cos(A));tanh(A);atan2(A,1+B^2);abs(-1-A^2);max(sin(A),2+B^2);min(sin(A),2+B^2);(1+A^2)^-1.5")
            .split(";", -1);
    return templates[random.nextInt(templates.length)]
        .replace("A", "(" + randomFormula(random, depth - 1) + ")")
        .replace("B", "(" + randomFormula(random, depth - 1) + ")");
  }

  private static double[] moved(double[] x, int j, double step) {
    double[] moved = x.clone();
    moved[j] += step;
    return moved;
  }

  @Property(tries = 300, seed = "1")
  void derivativesMatchDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    Formula formula = Formula.parse(randomFormula(random, 3));
    TwiceSmooth f = formula.of(XYZ);
    double[] x = random.doubles(3, -1, 1).toArray();
    double[] gradient = new double[3], ahead = new double[3], behind = new double[3];
    double[][] hessian = new double[3][3], jacobian = new double[3][2];
    f.evaluate(x, gradient);
    f.hessian(x, hessian);
    Formula.system(List.of(Formula.parse("x"), formula), XYZ).evaluate(x, new double[2], jacobian);
    for (int j = 0; j < 3; j++) {
      double rise = f.evaluate(moved(x, j, 1e-6), ahead) - f.evaluate(moved(x, j, -1e-6), behind);
      assertThat(gradient[j]).isCloseTo(rise / 2e-6, within(1e-6 * (1 + Math.abs(gradient[j]))));
      assertThat(jacobian[j]).containsExactly(j == 0 ? 1 : 0, gradient[j]);
      assertThat(hessian[j])
          .containsExactly(
              Dense.scaled(1 / 2e-6, Dense.plus(ahead, -1, behind)),
              within(1e-6 * (1 + Dense.norm(hessian[j]))));
    }
  }

  @Property(tries = 60, seed = "2")
  void columnsGiveWhatSingleRowsDo(@ForAll long seed) {
    Random random = new Random(seed);
    Formula formula = Formula.parse(randomFormula(random, 3));
    double[] z = random.doubles(300, -1, 1).toArray();
    double[] values = new double[300], gradient = new double[3];
    double[][] columns = new double[2][300];
    try (Backend backend = Backends.open("scalar")) {
      formula
          .over(List.of("x", "y"))
          .residuals(backend, Map.of("z", z), new double[300], null)
          .evaluate(new double[] {0.3, -0.8}, values, columns);
    }
    TwiceSmooth f = formula.of(XYZ);
    for (int i = 0; i < z.length; i += 23) {
      double value = f.evaluate(new double[] {0.3, -0.8, z[i]}, gradient);
      assertThat(new double[] {values[i], columns[0][i], columns[1][i]})
          .containsExactly(new double[] {value, gradient[0], gradient[1]}, within(1e-12));
    }
  }

  @Test
  void zeroWinsOverInfinityInTheChainRule() {
    double[] gradient = new double[2];
    Problems.formula("a^b").evaluate(new double[] {0, 2.5}, gradient);
    assertThat(gradient).containsExactly(0, 0);
    Problems.formula("a/(1+exp(b))").evaluate(new double[] {1, 1000}, gradient);
    assertThat(gradient).containsExactly(0, 0);
  }

  @Test
  void findsBoundsAndJointlyLinearParameters() {
    List<Constraint> constraints =
        Relation.parse("1 <= 2*x <= 6, y - 3 >= 0, z^2 <= 1, sign(z) + z <= 0, x <= y").stream()
            .map(r -> r.on(XYZ))
            .toList();
    assertThat(constraints)
        .extracting(Constraint::isBound)
        .containsExactly(true, true, true, false, false, false);
    assertThat(Constraint.bounds(constraints, 3).lower())
        .containsExactly(0.5, 3, Double.NEGATIVE_INFINITY);
    assertThat(Constraint.bounds(constraints, 3).upper(0)).isEqualTo(3);
    assertThat(
            Formula.parse("a*b*t + c*exp(d*t) - e/2")
                .over(List.of("a", "b", "c", "d", "e"))
                .linearParameters())
        .containsExactly(0, 2, 4);
  }
}
