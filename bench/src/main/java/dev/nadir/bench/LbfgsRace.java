package dev.nadir.bench;

import breeze.linalg.DenseVector;
import breeze.linalg.DenseVector$mcD$sp;
import breeze.optimize.DiffFunction;
import breeze.optimize.LBFGS;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.secondorder.Lbfgs;
import java.lang.management.ManagementFactory;
import scala.Tuple2;
import smile.math.BFGS;
import smile.math.DifferentiableMultivariateFunction;

/**
 * Times L-BFGS on a million variables beside Smile's and Breeze's, leaving out the time in the
 * function.
 */
public final class LbfgsRace {
  private static final int SIZE = 1_000_000;
  private static final int HISTORY = 10;
  private static final int SHORT = 15, LONG = 55;

  private LbfgsRace() {}

  /** A quadratic too ill-conditioned to end early, which keeps its own time. */
  private static final class Bowl implements Smooth, DifferentiableMultivariateFunction {
    private static final long serialVersionUID = 1;

    long nanos;

    @Override
    public double evaluate(double[] x, double[] gradient) {
      long start = System.nanoTime();
      double value = 0;
      for (int j = 0; j < x.length; j++) {
        gradient[j] = (1 + j * 0.01) * (x[j] - 1e-3);
        value += gradient[j] * (x[j] - 1e-3) / 2;
      }
      nanos += System.nanoTime() - start;
      return value;
    }

    @Override
    public double f(double[] x) {
      return value(x);
    }

    @Override
    public double g(double[] x, double[] gradient) {
      return evaluate(x, gradient);
    }
  }

  private interface Contestant {
    double minimize(Bowl function, int iterations);
  }

  public static void main(String[] args) {
    double smile =
        race("Smile 3.1.1", (f, n) -> BFGS.minimize(f, HISTORY, new double[SIZE], 1e-12, n));
    double breeze = race("Breeze 2.1.0", LbfgsRace::breeze);
    for (int threads = 1; threads <= 2; threads++) {
      Lbfgs solver =
          Lbfgs.defaults().history(HISTORY).on("simd", BackendOptions.defaults().threads(threads));
      double own =
          race(
              "Nadir, threads " + threads,
              (f, n) -> solver.maxIterations(n).minimize(f, new double[SIZE]).objective());
      System.out.printf(
          "  speed-up %.2f over Smile, %.2f over Breeze%n", smile / own, breeze / own);
    }
  }

  @SuppressWarnings({"unchecked", "rawtypes"}) // Scala's specialised generics reach Java as Object.
  private static double breeze(Bowl bowl, int iterations) {
    DiffFunction<DenseVector<Object>> function =
        x -> {
          long before = bowl.nanos, start = System.nanoTime();
          double[] gradient = new double[SIZE];
          double value = bowl.evaluate(x.data$mcD$sp(), gradient);
          // Its interface makes the function allocate the gradient, so that time is the function's.
          bowl.nanos = before + System.nanoTime() - start;
          return new Tuple2<>(value, new DenseVector$mcD$sp(gradient));
        };
    LBFGS<DenseVector<Object>> solver =
        new LBFGS(iterations, HISTORY, 1e-12, DenseVector.space_Double());
    return solver
        .minimizeAndReturnState(function, new DenseVector$mcD$sp(new double[SIZE]))
        .value();
  }

  /** A long run less a short one leaves iterations with a full history, and no set-up. */
  private static double race(String name, Contestant contestant) {
    com.sun.management.ThreadMXBean thread =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    double shorter = Double.POSITIVE_INFINITY, longer = Double.POSITIVE_INFINITY, vectors = 0;
    for (int repeat = 0; repeat < 4; repeat++) {
      shorter = Math.min(shorter, overhead(contestant, SHORT));
      long before = thread.getCurrentThreadAllocatedBytes();
      longer = Math.min(longer, overhead(contestant, LONG));
      vectors = (thread.getCurrentThreadAllocatedBytes() - before) / (8.0 * SIZE);
    }
    double each = (longer - shorter) / (LONG - SHORT);
    System.out.printf(
        "%s: %.1f ms an iteration, %.0f vectors allocated, objective %.4g%n",
        name, each, vectors, contestant.minimize(new Bowl(), LONG));
    return each;
  }

  private static double overhead(Contestant contestant, int iterations) {
    Bowl function = new Bowl();
    long start = System.nanoTime();
    contestant.minimize(function, iterations);
    return (System.nanoTime() - start - function.nanos) / 1e6;
  }
}
