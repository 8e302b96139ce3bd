package dev.nadir.secondorder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.Problems;
import dev.nadir.Problems.Quadratic;
import dev.nadir.function.Bounds;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.Spectrum;
import dev.nadir.linesearch.LineSearch;
import dev.nadir.linesearch.LineSearches;
import dev.nadir.solve.BoundedMinimizer;
import dev.nadir.solve.Minimizer;
import dev.nadir.solve.Result;
import dev.nadir.solve.Status;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class QuasiNewtonTest {
  @ParameterizedTest
  @CsvSource({"BFGS, 5.5", "DFP, 7.75", "SR1, 10"})
  void bothFormsReproduceTheWorkedUpdate(QuasiNewton.Formula formula, double corner) {
    double[][] hessian = Dense.identity(2, 1), inverse = Dense.identity(2, 1);
    formula.update(hessian, false, new double[] {-3, 0}, new double[] {-6, -9});
    formula.update(inverse, true, new double[] {-3, 0}, new double[] {-6, -9});
    assertThat(hessian[0]).containsExactly(new double[] {2, 3}, within(1e-13));
    assertThat(hessian[1]).containsExactly(new double[] {3, corner}, within(1e-13));
    assertThat(inverse[0])
        .containsExactly(
            Dense.scaled(1 / (2 * corner - 9), new double[] {corner, -3}), within(1e-13));
  }

  @Property(tries = 20, seed = "1")
  void updatesKeepTheSecantEquationAndSr1LearnsAQuadratic(
      @ForAll long seed, @ForAll QuasiNewton.Formula formula) {
    Quadratic f = Quadratic.seeded(seed, 10);
    double[][] hessian = Dense.identity(8, 0.5), inverse = Dense.identity(8, 2);
    for (double[] h : Problems.gaussian(new Random(seed + 1), 8, 8)) {
      double[] y = Dense.times(f.a, h);
      formula.update(hessian, false, h, y);
      formula.update(inverse, true, h, y);
      assertThat(Dense.times(hessian, h)).containsExactly(y, within(1e-8));
      assertThat(Dense.times(inverse, hessian[0]))
          .containsExactly(Dense.identity(8, 1)[0], within(1e-7));
      assertThat(Cholesky.of(hessian)).isPresent();
    }
    if (formula == QuasiNewton.Formula.SR1) {
      assertThat(hessian[3]).containsExactly(f.a[3], within(1e-6));
    }
  }

  @Property(tries = 10, seed = "2")
  void withExactSearchesAllEndAQuadraticInNSteps(@ForAll long seed) {
    Quadratic f = Quadratic.seeded(seed, 10);
    LineSearch exact = LineSearches.exact();
    double[] halfway =
        LinearCg.defaults()
            .maxIterations(4)
            .solve(DenseMatrix.ofRows(f.a), Dense.times(f.a, f.centre), new double[8])
            .point();
    for (Minimizer<?> method :
        List.<Minimizer<?>>of(
            QuasiNewton.bfgs().lineSearch(exact),
            QuasiNewton.bfgs().inverse(false).lineSearch(exact),
            QuasiNewton.dfp().lineSearch(exact),
            Lbfgs.defaults().history(3).lineSearch(exact),
            NonlinearCg.fletcherReeves().lineSearch(exact),
            NonlinearCg.polakRibiere().lineSearch(exact),
            NonlinearCg.hestenesStiefel().lineSearch(exact))) {
      assertThat(method.maxIterations(4).minimize(f, new double[8]).point())
          .as(method.id())
          .containsExactly(halfway, within(1e-8));
      assertThat(method.maxIterations(8).minimize(f, new double[8]).point())
          .as(method.id())
          .containsExactly(f.centre, within(1e-7));
    }
  }

  @Test
  void withoutBoundsLbfgsBTakesTheStepsOfLbfgs() {
    Smooth f = Problems.formula("100*(b-a^2)^2 + (1-a)^2 + 100*(c-b^2)^2 + (1-b)^2 + (d-c)^4");
    double[] start = {-1.2, 1, 0.5, 2};
    assertThat(LbfgsB.defaults().history(3).maxIterations(12).minimize(f, start).point())
        .containsExactly(
            Lbfgs.defaults().history(3).maxIterations(12).minimize(f, start).point(), within(1e-7));
  }

  @Property(tries = 40, seed = "3")
  void boundedMethodsMeetTheKktConditions(@ForAll long seed) {
    Quadratic f = Quadratic.seeded(seed, 1000);
    Bounds box = Bounds.uniform(8, -0.3, 0.6);
    for (BoundedMinimizer<?> method :
        List.<BoundedMinimizer<?>>of(LbfgsB.defaults(), TrustRegion.defaults())) {
      Result result = method.minimize(f, box, Dense.filled(8, 5));
      double[] g = new double[8];
      f.evaluate(result.point(), g);
      assertThat(result.converged()).isTrue();
      assertThat(result.iterations()).isLessThan(80);
      assertThat(box.clamp(Dense.plus(result.point(), -1, g)))
          .containsExactly(result.point(), within(1e-8));
    }
  }

  @Property(tries = 10, seed = "4")
  void linearCgMeetsItsBounds(@ForAll long seed) {
    Random random = new Random(seed);
    Quadratic f =
        new Quadratic(
            Problems.withEigenvalues(
                random, DoubleStream.iterate(1, v -> v + 2).limit(13).toArray()),
            Problems.gaussian(random, 13));
    double[] b = Dense.times(f.a, f.centre), zero = new double[13];
    DataMatrix a = DenseMatrix.ofRows(f.a);
    for (int t = 1; t < 13; t++) {
      double[] x = LinearCg.defaults().maxIterations(t).solve(a, b, zero).point();
      assertThat(Math.sqrt(f.value(x) / f.value(zero))).isLessThan(2 * Math.pow(4.0 / 6, t));
    }
    DataMatrix clustered =
        DenseMatrix.ofRows(Problems.withEigenvalues(random, 1, 1, 1, 4, 4, 4, 4, 9, 9, 9, 9, 9, 9));
    assertThat(LinearCg.defaults().solve(clustered, b, zero).iterations()).isEqualTo(3);
    assertThat(
            LinearCg.defaults()
                .preconditioner(LinearCg.Operator.inverse(f.a))
                .solve(a, b, zero)
                .iterations())
        .isEqualTo(1);
    Result conjugate = LinearCg.defaults().directions(Spectrum.of(f.a).vectors).solve(a, b, zero);
    assertThat(conjugate.iterations()).isEqualTo(13);
    assertThat(conjugate.point()).containsExactly(f.centre, within(1e-10));
  }

  @Test
  void linearCgSolvesTheCaseThatExposesTheMisprint() {
    DataMatrix a = DenseMatrix.ofRows(new double[][] {{1, 0, 0}, {0, 2, 0}, {0, 0, 3}});
    double[] ones = Dense.filled(3, 1);
    assertThat(LinearCg.defaults().maxIterations(3).solve(a, ones, new double[3]).point())
        .containsExactly(new double[] {1, 0.5, 1.0 / 3}, within(1e-14));
    assertThat(
            LinearCg.defaults()
                .preconditioner(LinearCg.Operator.inverseDiagonal(new double[] {1, 2, 3}))
                .solve(a, ones, new double[3])
                .iterations())
        .isEqualTo(1);
    assertThat(
            LinearCg.defaults()
                .solve((in, out) -> out.setScaled(-1, in), ones, new double[3])
                .status())
        .isEqualTo(Status.UNBOUNDED);
  }
}
