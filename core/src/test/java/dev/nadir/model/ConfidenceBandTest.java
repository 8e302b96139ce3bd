package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.formula.Formula;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConfidenceBandTest {
  private static final double[] X = {1, 2, 3, 4, 5, 6}, Y = {1.2, 1.9, 3.3, 3.8, 5.4, 5.7};
  private static final double MEAN = 3.5, SPREAD = 17.5;
  private static final double STUDENT_4 = 2.7764451052, STUDENT_5 = 2.5705818356;
  private static final double NORMAL = 1.9599639845;
  private static final Curve LINE = Curve.of(Formula.parse("a + b*x"), List.of("a", "b"));

  private static Estimate fit(Curve curve, double[] x) {
    return curve.fit(Map.of("x", x), Y, Map.of("a", 1.0, "b", 1.0));
  }

  private static double leverage(double x) {
    return 1.0 / X.length + (x - MEAN) * (x - MEAN) / SPREAD;
  }

  /** Far from the origin, as timestamps are, the covariance matrix has too few digits for this. */
  @ParameterizedTest
  @ValueSource(doubles = {0, 1e8})
  void aStraightLineHasTheClosedForm(double origin) {
    Estimate fit = fit(LINE, Arrays.stream(X).map(x -> x + origin).toArray());
    for (double x : new double[] {1, 3.5, 10}) {
      double expected = STUDENT_4 * Math.sqrt(fit.rss() / 4 * leverage(x));
      assertThat(fit.confidenceHalfWidths(0.95, new double[] {1, x + origin})[0])
          .isCloseTo(expected, withinPercentage(1e-4));
    }
  }

  @Test
  void knownErrorsGiveANormalBand() {
    Estimate fit = fit(LINE.sigma(Dense.filled(X.length, 0.3)), X);
    assertThat(fit.confidenceHalfWidths(0.95, new double[] {1, 5})[0])
        .isCloseTo(NORMAL * 0.3 * Math.sqrt(leverage(5)), withinPercentage(1e-4));
  }

  @Test
  void aFixedParameterAddsNothing() {
    Estimate fit = fit(LINE.fix("a", 0), X);
    assertThat(fit.confidenceHalfWidths(0.95, new double[] {1, 5})[0])
        .isCloseTo(
            STUDENT_5 * 5 * Math.sqrt(fit.rss() / 5 / Dense.dot(X, X)), withinPercentage(1e-4));
  }

  @Test
  void thereIsNoneWithoutStandardErrors() {
    for (Estimate fit : List.of(fit(LINE.absolute(), X), fit(LINE, Dense.filled(X.length, 2)))) {
      assertThat(fit.confidenceHalfWidths(0.95, new double[] {1, 5})[0]).isNaN();
    }
  }
}
