package dev.nadir.bench;

import dev.nadir.function.Smooth;
import dev.nadir.function.SparseSmooth;
import dev.nadir.function.SparseVectorFunction;
import dev.nadir.function.VectorFunction;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.leastsquares.Estimate;
import dev.nadir.leastsquares.NonlinearLeastSquares;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Times Broyden's tridiagonal residuals beside SciPy's {@code least_squares}, which Debian's
 * python3-scipy supplies. Each side has exact sparse Jacobians and its default tolerances, and
 * reports its best of several solves. The one argument is the number of parameters.
 */
public final class SparseFitRace {
  private static final int DEFAULT_SIZE = 20_000, REPEATS = 20;

  private static final String SCIPY =
      """
      import sys, time
      import numpy as np
      from scipy import optimize, sparse
      n, repeats = map(int, sys.argv[1:])
      def residuals(x):
          r = (3 - 2 * x) * x + 1
          r[1:] -= x[:-1]
          r[:-1] -= 2 * x[1:]
          return r
      def jacobian(x):
          bands = [np.full(n - 1, -1.0), 3 - 4 * x, np.full(n - 1, -2.0)]
          return sparse.diags(bands, [-1, 0, 1], format="csr")
      times = []
      for _ in range(repeats):
          start = time.perf_counter()
          fit = optimize.least_squares(residuals, np.full(n, -1.0), jacobian)
          times.append(time.perf_counter() - start)
      print(min(times), 2 * fit.cost)
      """;

  private SparseFitRace() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    int n = args.length > 0 ? Integer.parseInt(args[0]) : DEFAULT_SIZE;
    double peer = scipy(n);
    race("whole Jacobian", new Tridiagonal(n), peer);
    race("one SparseSmooth a residual", components(n), peer);
  }

  private static double scipy(int n) throws IOException, InterruptedException {
    Process python =
        new ProcessBuilder("/usr/bin/python3", "-c", SCIPY, "" + n, "" + REPEATS)
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    String output = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (python.waitFor() != 0) {
      throw new IOException("SciPy did not run; install python3-scipy");
    }
    double[] figures =
        Arrays.stream(output.strip().split(" ")).mapToDouble(Double::parseDouble).toArray();
    System.out.printf("SciPy: %.3f s, sum of squares %.1e%n", figures[0], figures[1]);
    return figures[0];
  }

  private static void race(String name, VectorFunction residuals, double peer) {
    double[] start = new double[residuals.size()];
    Arrays.fill(start, -1);
    NonlinearLeastSquares solver = NonlinearLeastSquares.defaults();
    Estimate fit = solver.minimize(residuals, start);
    double best = Double.POSITIVE_INFINITY;
    for (int repeat = 1; repeat < REPEATS; repeat++) {
      long before = System.nanoTime();
      fit = solver.minimize(residuals, start);
      best = Math.min(best, (System.nanoTime() - before) / 1e9);
    }
    System.out.printf(
        "Nadir, %s: %.3f s, sum of squares %.1e, %s; %.2f times SciPy's time%n",
        name, best, fit.rss(), fit.summary().status().id(), best / peer);
  }

  /** Writes the derivatives of residual i from {@code at} on, and returns its value. */
  private static double residual(double[] x, int i, double[] slopes, int at) {
    double value = (3 - 2 * x[i]) * x[i] + 1;
    int next = at;
    if (i > 0) {
      value -= x[i - 1];
      slopes[next++] = -1;
    }
    slopes[next++] = 3 - 4 * x[i];
    if (i + 1 < x.length) {
      value -= 2 * x[i + 1];
      slopes[next] = -2;
    }
    return value;
  }

  private static VectorFunction components(int n) {
    List<Smooth> residuals = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      int own = Math.min(i, 1);
      int[] variables = IntStream.range(i - own, Math.min(n, i + 2)).toArray();
      residuals.add(SparseSmooth.of((x, slopes) -> residual(x, own, slopes, 0), variables));
    }
    return VectorFunction.of(residuals);
  }

  private record Tridiagonal(int size) implements SparseVectorFunction {
    @Override
    public SparseMatrix jacobian(double[] x, double[] values) {
      int[] starts = new int[size + 1], columns = new int[3 * size];
      double[] slopes = new double[3 * size];
      int stored = 0;
      for (int i = 0; i < size; i++) {
        values[i] = residual(x, i, slopes, stored);
        for (int j = Math.max(0, i - 1); j < Math.min(size, i + 2); j++) {
          columns[stored++] = j;
        }
        starts[i + 1] = stored;
      }
      return SparseMatrix.ofRows(size, starts, columns, slopes);
    }
  }
}
