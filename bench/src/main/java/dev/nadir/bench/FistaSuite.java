package dev.nadir.bench;

import dev.nadir.firstorder.Fista;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Precision;
import dev.nadir.solve.Result;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/**
 * Whole solves of two lengths. Under {@code -prof gc} their difference is what iterations allocate,
 * to set beside the 160 KB of one vector.
 */
public class FistaSuite extends Suite {
  private static final int COLUMNS = 20_000;

  @Param({"scalar", "simd"})
  public String backend;

  @Param({"10", "110"})
  public int iterations;

  private final Smooth loss = LinearLoss.of(Loss.SQUARED, matrix("32x" + COLUMNS), random(32, -1));

  private Result solve(String name) {
    return Fista.defaults()
        .on(name, BackendOptions.defaults().threads(1))
        .tolerance(0)
        .maxIterations(iterations)
        .minimize(loss, Penalties.l1(0.01), new double[COLUMNS]);
  }

  @Setup
  public void check() {
    requireAgreement(
        new double[] {solve().objective()},
        new double[] {solve("scalar").objective()},
        Precision.DOUBLE);
  }

  @Benchmark
  public Result solve() {
    return solve(backend);
  }
}
