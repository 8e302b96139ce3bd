package dev.nadir.bench;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/** Soft-thresholding and projections by backend, on one thread, beside the sorting method. */
public class VectorSuite extends Suite {
  @Param({"scalar", "simd", "opencl"})
  public String backend;

  @Param({"4096", "1000000"})
  public int size;

  private Backend opened;
  private Vector x, out;
  private double[] values, sorted;

  @Setup
  public void open() {
    values = random(size, 1);
    sorted = new double[size];
    prepare("scalar");
    double[][] expected = {softThreshold().clone(), l1Ball().clone(), simplex().clone()};
    prepare(backend);
    requireAgreement(softThreshold(), expected[0], Precision.DOUBLE);
    requireAgreement(l1Ball(), expected[1], Precision.DOUBLE);
    requireAgreement(simplex(), expected[2], Precision.DOUBLE);
    requireAgreement(simplexBySorting(), expected[2], Precision.DOUBLE);
  }

  private void prepare(String name) {
    opened = Backends.open(name, BackendOptions.defaults().threads(1));
    x = new Workspace(opened).vector(values);
    out = opened.vector(size);
  }

  @TearDown
  public void close() {
    opened.close();
  }

  @Benchmark
  public double[] softThreshold() {
    out.softThreshold(x, 0.5);
    return out.read();
  }

  @Benchmark
  public double[] l1Ball() {
    out.projectOnL1Ball(x, size / 100.0);
    return out.read();
  }

  @Benchmark
  public double[] simplex() {
    out.projectOnSimplex(x, size / 100.0);
    return out.read();
  }

  @Benchmark
  public double[] simplexBySorting() {
    System.arraycopy(values, 0, sorted, 0, size);
    Arrays.sort(sorted);
    double sum = 0;
    int count = 0;
    while (count < size && sorted[size - 1 - count] * count > sum - size / 100.0) {
      sum += sorted[size - ++count];
    }
    double level = (sum - size / 100.0) / count;
    for (int i = 0; i < size; i++) {
      sorted[i] = Math.max(0, values[i] - level);
    }
    return sorted;
  }
}
