package dev.nadir.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.nadir.function.Bounds;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Status;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fits without a start, with fixed parameters and with known errors. All data is synthetic. */
class CurveSearchTest {
  private static final double INF = Double.POSITIVE_INFINITY;
  private static final double[] X = grid(0, 0.25, 60);
  private static final Map<String, double[]> COLUMNS = Map.of("x", X);
  private static final Curve WAVE = Curve.of("a*sin(w*x + p)", "a", "w", "p");
  private static final double[] WAVE_ROWS = rows(X, x -> 2 * Math.sin(5 * x + 1));

  private static double[] grid(double first, double step, int rows) {
    return IntStream.range(0, rows).mapToDouble(i -> first + i * step).toArray();
  }

  private static double[] rows(double[] x, DoubleUnaryOperator truth) {
    return Arrays.stream(x).map(truth).toArray();
  }

  private static void assertFound(Estimate fit, double... truth) {
    assertThat(fit.status()).as("%s", fit).isEqualTo(Status.CONVERGED);
    for (int j = 0; j < truth.length; j++) {
      assertThat(fit.parameters()[j]).isCloseTo(truth[j], withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "1e-9, 1e7", "1e8, 1e-11"})
  void curvesAreFoundWithoutAStartInAnyUnits(double xUnit, double yUnit) {
    double[] years = grid(1960, 1, 60);
    Map<String, double[]> x = Map.of("x", Dense.scaled(xUnit, years));
    double[] growth = rows(years, t -> yUnit * 10 / (1 + Math.exp(-(t - 1985) / 5)));
    assertFound(
        Curve.of("a/(1 + exp(b - k*x))", "a", "b", "k").fit(x, growth),
        10 * yUnit,
        397,
        0.2 / xUnit);
    double[] peak = rows(years, t -> yUnit * (1 - 4 * Math.exp(-Math.pow((t - 2003) / 2, 2))));
    assertFound(
        Curve.of("a*exp(-((x - m)/s)^2) + c", "a", "m", "s", "c").fit(x, peak),
        -4 * yUnit,
        2003 * xUnit,
        2 * xUnit,
        yUnit);
    double[] wave = rows(years, t -> yUnit * Math.cos(0.9 * (t - 1960)));
    assertFound(
        Curve.of("a*cos(w*x)", "a", "w").fit(Map.of("x", grid(0, xUnit, 60)), wave),
        yUnit,
        0.9 / xUnit);
  }

  @Test
  void theListenerCanStopASearchAfterAnyRound() {
    Estimate stopped = WAVE.listener(progress -> false).fit(COLUMNS, WAVE_ROWS);
    assertThat(stopped.status()).isEqualTo(Status.CANCELLED);
    assertThat(stopped.notes()).anyMatch(note -> note.contains("drew 24 starts"));
  }

  @Test
  void aStopDuringAFinalistsFitIsReported() {
    boolean[] searched = {false};
    Estimate stopped =
        Curve.of("a*b*sin(w*x)", "a", "b", "w")
            .listener(
                progress -> {
                  searched[0] |= Double.isNaN(progress.optimality());
                  return !searched[0] || Double.isNaN(progress.optimality());
                })
            .fit(COLUMNS, WAVE_ROWS, 1, 1, 5);
    assertThat(stopped.status()).isEqualTo(Status.CANCELLED);
    assertThat(stopped.notes()).noneMatch(note -> note.contains("no other start"));
  }

  @Test
  void aConvergedFitOutlastsASearchThatRunsOutOfTime() {
    Duration limit = Duration.ofSeconds(1);
    Estimate kept =
        Curve.of("a*b*x", "a", "b")
            .timeLimit(limit)
            .listener(
                progress -> {
                  long end = System.nanoTime() + limit.toNanos();
                  while (Double.isNaN(progress.optimality()) && System.nanoTime() < end) {
                    LockSupport.parkNanos(end - System.nanoTime());
                  }
                  return true;
                })
            .fit(COLUMNS, X, 1, 1);
    assertThat(kept.status()).isEqualTo(Status.CONVERGED);
    assertThat(kept.notes()).anyMatch(note -> note.contains("before the time limit"));
  }

  @Test
  void aSeedRepeatsItsFitAndIsNamedInANote() {
    Estimate fit = WAVE.seed(3).fit(COLUMNS, WAVE_ROWS);
    assertThat(fit.parameters()[1]).isCloseTo(5, within(1e-9));
    assertThat(WAVE.seed(3).fit(COLUMNS, WAVE_ROWS).parameters()).isEqualTo(fit.parameters());
    assertThat(fit.notes()).anyMatch(note -> note.contains("seed 3"));
    assertThat(WAVE.fit(COLUMNS, WAVE_ROWS, 2, 4.99, 1).notes())
        .noneMatch(n -> n.contains("search"));
  }

  @Test
  void givenValuesChooseWhichTermIsWhich() {
    Curve curve = Curve.of("a*exp(-b*x) + c*exp(-d*x)", "a", "b", "c", "d");
    double[] y = rows(X, x -> 3 * Math.exp(-2 * x) + Math.exp(-x / 5));
    assertFound(curve.fit(COLUMNS, y, Map.of("b", 2.5)), 3, 2, 1, 0.2);
    assertFound(curve.fit(COLUMNS, y, Map.of("b", 0.15)), 1, 0.2, 3, 2);
    assertThatIllegalArgumentException().isThrownBy(() -> curve.fit(COLUMNS, y, Map.of("x", 1.0)));
  }

  @Test
  void aStartOutsideTheDomainIsReplacedUnlessAMethodIsNamed() {
    Curve curve = Curve.of("a*log(x - b)", "a", "b");
    double[] y = rows(X, x -> 2 * Math.log(x + 3));
    Estimate fit = curve.fit(COLUMNS, y, 1, 100);
    assertFound(fit, 2, -3);
    assertThat(fit.notes()).anyMatch(note -> note.contains("led nowhere"));
    assertThat(curve.solver("levenberg-marquardt").fit(COLUMNS, y, 1, 100).status())
        .isEqualTo(Status.NON_FINITE);
  }

  /** On this grid the frequency 5 + 8π gives the same rows, and only it is within the bounds. */
  @Test
  void theSearchKeepsToTheBounds() {
    Bounds bounds = Bounds.of(new double[] {0, 26, 0}, new double[] {INF, 36, Math.PI});
    assertFound(WAVE.bounds(bounds).fit(COLUMNS, WAVE_ROWS), 2, 5 + 8 * Math.PI, 1);
  }

  @Test
  void manyRowsAreSampledAndAnotherLossIsFittedToThemAll() {
    double[] x = grid(0, 0.01, 2000);
    double[] y = rows(x, t -> 4 * t / (1.5 + t));
    y[700] += 30;
    Estimate fit = Curve.of("v*x/(k + x)", "v", "k").huber(1e-5).fit(Map.of("x", x), y);
    assertFound(fit, 4, 1.5);
    assertThat(fit.degreesOfFreedom()).isEqualTo(1998);
  }

  @Test
  void aSearchWithoutTimeOrAnyFinitePointIsNotConverged() {
    Estimate late = WAVE.timeLimit(Duration.ZERO).fit(COLUMNS, WAVE_ROWS);
    assertThat(late.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(late.notes()).anyMatch(note -> note.contains("drew 1 start "));
    assertThat(Curve.of("a*sqrt(-1 - b^2 - x)", "a", "b").fit(COLUMNS, X).status())
        .isEqualTo(Status.NON_FINITE);
  }

  @Test
  void aFixedParameterKeepsItsValueWhateverTheStartAndMustBeWithinTheBounds() {
    Curve held = WAVE.fix("p", 1);
    assertFound(held.fit(COLUMNS, WAVE_ROWS), 2, 5, 1);
    Estimate fit = held.fit(COLUMNS, WAVE_ROWS, 1, 5.01, 40);
    assertFound(fit, 2, 5, 1);
    assertThat(fit.fixed()).containsExactly(2);
    assertThat(fit.degreesOfFreedom()).isEqualTo(58);
    assertThat(held.bounds(Bounds.uniform(3, 2, 9)).fit(COLUMNS, WAVE_ROWS).status())
        .isEqualTo(Status.INFEASIBLE);
  }

  /** A weighted mean has variance 1/Σσ⁻², which is 2.4² for errors of 3 and 4. */
  @Test
  void knownErrorsAreNotRescaled() {
    Curve mean = Curve.of("m", "m").sigma(new double[] {3, 4});
    Estimate fit = mean.fit(Map.of(), new double[] {0, 25});
    assertFound(fit, 9);
    assertThat(fit.rss()).isCloseTo(25, within(1e-12));
    assertThat(fit.standardErrors()[0]).isCloseTo(2.4, within(1e-12));
    assertThat(fit.confidenceIntervals(0.95)[0][1]).isCloseTo(9 + 2.4 * 1.959964, within(1e-6));
    Estimate relative = mean.weights(new double[] {16, 9}).fit(Map.of(), new double[] {0, 25});
    assertThat(relative.standardErrors()[0]).isCloseTo(12, within(1e-12));
    Estimate single = mean.sigma(new double[] {3}).fit(Map.of(), new double[] {7});
    assertThat(single.standardErrors()[0]).isCloseTo(3, within(1e-12));
    assertThatIllegalArgumentException().isThrownBy(() -> mean.sigma(new double[] {1, 0}));
  }
}
