package dev.nadir.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.function.TwiceSmooth;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.model.Curve;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** erf and lgamma, against classical closed forms and tables made with mpmath 1.3 at 30 digits. */
class SpecialFunctionsTest {
  private static final double EULER = 0.5772156649015329;

  /** Returns the value and the first and second derivatives. */
  private static double[] at(String name, double x) {
    TwiceSmooth f = Formula.parse(name + "(x)").of(List.of("x"));
    double[] slope = new double[1];
    double[] curvature = new double[1];
    double value = f.evaluate(new double[] {x}, slope);
    f.hessianTimes(new double[] {x}, new double[] {1}, curvature);
    return new double[] {value, slope[0], curvature[0]};
  }

  private static void assertRelative(double actual, double expected) {
    assertThat(actual).isCloseTo(expected, within(1e-15 * Math.abs(expected)));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0",
    "1e-10, 1.12837916709551262e-10",
    "0.5, 0.520499877813046538",
    "1, 0.842700792949714869",
    "1.25, 0.92290012825645823",
    "2, 0.995322265018952734",
    "3, 0.999977909503001415",
    "5, 0.99999999999846254",
    "1e200, 1"
  })
  void erfMatchesTheTable(double x, double value) {
    double slope = 2 / Math.sqrt(Math.PI) * Math.exp(-x * x);
    double[] found = at("erf", x);
    assertRelative(found[0], value);
    assertRelative(found[1], slope);
    assertRelative(found[2], -2 * x * slope);
    assertRelative(at("erf", -x)[0], -value);
  }

  @ParameterizedTest
  @CsvSource({
    "1e-10, 23.0258509298827352, -10000000000.5772153, 9.99999999999999927e19",
    "1.0000009536743164, -5.50475006614886679e-7, -0.577214096171254389, 1.64493177410958873",
    "1.5, -0.120782237635245222, 0.0364899739785765206, 0.934802200544679309",
    "2.0000009536743164, 4.03198855044301555e-7, 0.422784950155338698, 0.644933681455493062",
    "10, 12.8018274800814696, 2.25175258906672111, 0.105166335681685746",
    "100, 359.134205369575399, 4.6001618527380874, 0.0100501666633335714",
    "-0.5, 1.2655121234846454, 0.0364899739785765206, 8.93480220054467931",
    "-2.25, 0.555501545020647471, 4.15858356465797227, 19.3794105118691374"
  })
  void lgammaMatchesTheTable(double x, double value, double slope, double curvature) {
    double[] found = at("lgamma", x);
    assertRelative(found[0], value);
    assertThat(found[1]).isCloseTo(slope, within(1e-15 * Math.max(1, Math.abs(slope))));
    assertRelative(found[2], curvature);
  }

  @Test
  void lgammaHasItsClosedForms() {
    double piSquared = Math.PI * Math.PI;
    assertThat(at("lgamma", 1))
        .containsExactly(new double[] {0, -EULER, piSquared / 6}, within(1e-15));
    double[] half = at("lgamma", 0.5);
    assertRelative(half[0], Math.log(Math.PI) / 2);
    assertRelative(half[1], -EULER - 2 * Math.log(2));
    assertRelative(half[2], piSquared / 2);
    double factorial = 1;
    for (int n = 1; n <= 22; n++) {
      factorial *= n;
      assertRelative(at("lgamma", n + 1)[0], Math.log(factorial));
    }
  }

  @Test
  void polesAreInfiniteAndNaNPassesThrough() {
    for (double pole : new double[] {0, -1, -7, -1e300}) {
      assertThat(at("lgamma", pole)[0]).isEqualTo(Double.POSITIVE_INFINITY);
      assertThat(at("lgamma", pole)[1]).isNaN();
    }
    assertThat(at("lgamma", Double.NaN)[0]).isNaN();
    assertThat(at("erf", Double.NaN)[0]).isNaN();
    assertThat(at("erf", Double.NEGATIVE_INFINITY)[0]).isEqualTo(-1);
  }

  @Test
  void curvesUseThemOverColumns() {
    Formula formula = Formula.parse("erf(a*x) + lgamma(b + x)");
    TwiceSmooth truth = formula.of(List.of("a", "b", "x"));
    double[] x = IntStream.range(0, 300).mapToDouble(i -> i / 50.0).toArray();
    double[] y = Arrays.stream(x).map(t -> truth.value(new double[] {0.7, 2.5, t})).toArray();
    Estimate fit = Curve.of(formula, List.of("a", "b")).fit(Map.of("x", x), y, 1, 2);
    assertThat(fit.converged()).isTrue();
    assertThat(fit.parameters()).containsExactly(new double[] {0.7, 2.5}, within(1e-10));
  }
}
