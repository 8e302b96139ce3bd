package dev.nadir.bench;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** What {@link AdamSuite} is judged by: the memory's own speed, and the loop a user would write. */
public class AdamBaselineSuite extends Suite {
  @Param({"1000", "100000", "10000000"})
  public int size;

  private double[] x, gradient, first, second;

  @Setup
  public void fill() {
    gradient = random(size, 1);
    x = new double[size];
    first = new double[size];
    second = new double[size];
  }

  /** Adam's reads and writes with next to no arithmetic, in a loop that C2 vectorises. */
  @Benchmark
  public double[] memoryOnly() {
    for (int i = 0; i < x.length; i++) {
      double g = gradient[i];
      first[i] += g;
      second[i] += g;
      x[i] += g;
    }
    return x;
  }

  @Benchmark
  public double[] plainLoop() {
    for (int i = 0; i < x.length; i++) {
      double g = gradient[i];
      double m = 0.9 * first[i] + 0.1 * g;
      double v = 0.999 * second[i] + 0.001 * g * g;
      first[i] = m;
      second[i] = v;
      x[i] -= 0.001 * m / (Math.sqrt(v) + 1e-8);
    }
    return x;
  }
}
