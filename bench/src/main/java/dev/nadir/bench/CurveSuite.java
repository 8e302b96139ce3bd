package dev.nadir.bench;

import dev.nadir.model.Curve;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.fitting.leastsquares.LeastSquaresBuilder;
import org.apache.commons.math3.fitting.leastsquares.LevenbergMarquardtOptimizer;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.util.Pair;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.Warmup;

/** Whole curve fits beside Commons Math's Levenberg-Marquardt with a hand-written Jacobian. */
@Warmup(iterations = 10, time = 1)
public class CurveSuite extends Suite {
  private static final Curve SMALL = Curve.of("a*exp(-k*x) + c", "a", "k", "c");
  private static final Curve LARGE =
      Curve.of(
          "a*exp(-k*x) + p*exp(-((x-m)/s)^2) + q*exp(-((x-n)/t)^2)",
          "a",
          "k",
          "p",
          "m",
          "s",
          "q",
          "n",
          "t");

  /** 100 rows are fitted with 3 parameters, and more with 8. */
  @Param({"100", "1000000"})
  public int rows;

  private double[] x, y, start;
  private Curve curve;

  @Setup
  public void prepare() {
    curve = rows == 100 ? SMALL : LARGE;
    double[] truth =
        rows == 100 ? new double[] {3, 0.8, 1} : new double[] {3, 0.8, 2, 1.5, 0.4, 1, 3.5, 0.6};
    double[] noise = random(rows, 1), shifts = random(truth.length, 2);
    x = IntStream.range(0, rows).mapToDouble(i -> 5.0 * i / rows).toArray();
    y = curve.predict(Map.of("x", x), rows, truth);
    Arrays.setAll(y, i -> y[i] + 0.1 * noise[i]);
    start =
        IntStream.range(0, truth.length)
            .mapToDouble(j -> truth[j] * (1 + 0.2 * shifts[j]))
            .toArray();
    double[] own = nadir(), peer = commonsMath();
    for (int j = 0; j < own.length; j++) {
      if (!(Math.abs(own[j] / peer[j] - 1) < 1e-5)) {
        throw new IllegalStateException("parameter " + j + " is " + own[j] + ", not " + peer[j]);
      }
    }
  }

  @Benchmark
  public double[] nadir() {
    return curve.fit(Map.of("x", x), y, start).parameters();
  }

  @Benchmark
  public double[] commonsMath() {
    LeastSquaresBuilder problem =
        new LeastSquaresBuilder()
            .model(this::model)
            .target(y)
            .start(start)
            .maxEvaluations(1000)
            .maxIterations(1000);
    return new LevenbergMarquardtOptimizer().optimize(problem.build()).getPoint().toArray();
  }

  private Pair<RealVector, RealMatrix> model(RealVector point) {
    double[] b = point.toArray();
    double[] values = new double[rows];
    double[][] jacobian = new double[rows][b.length];
    for (int i = 0; i < rows; i++) {
      double[] row = jacobian[i];
      row[0] = Math.exp(-b[1] * x[i]);
      row[1] = -b[0] * x[i] * row[0];
      values[i] = b[0] * row[0];
      for (int j = 2; j < b.length; j += 3) {
        row[j] = 1;
        if (j + 1 < b.length) {
          double z = (x[i] - b[j + 1]) / b[j + 2];
          row[j] = Math.exp(-z * z);
          row[j + 1] = 2 * b[j] * row[j] * z / b[j + 2];
          row[j + 2] = row[j + 1] * z;
        }
        values[i] += b[j] * row[j];
      }
    }
    return new Pair<>(
        new ArrayRealVector(values, false), new Array2DRowRealMatrix(jacobian, false));
  }
}
