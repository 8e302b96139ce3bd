package dev.nadir.bench;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Precision;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Matrix kernels by backend. */
public class MatrixSuite extends Suite {
  private static final Map<String, Function<Products, double[]>> KERNELS =
      Map.of(
          "multiply",
          Products::multiply,
          "multiplyTransposed",
          Products::multiplyTransposed,
          "squaredGradient",
          p -> p.gradient(Loss.SQUARED),
          "logisticGradient",
          p -> p.gradient(Loss.LOGISTIC),
          "gram",
          Products::gram);

  @Param({"scalar", "simd", "opencl"})
  public String backend;

  @Param({"256x16", "256x256", "1001x999", "65536x512", "1000x32768"})
  public String shape;

  @Param({"1", "2"})
  public int threads;

  @Param("DOUBLE")
  public Precision precision;

  private Backend opened;
  private Products products;

  @Setup
  public void open(BenchmarkParams running) {
    DenseMatrix data = matrix(shape);
    opened =
        Backends.open(backend, BackendOptions.defaults().threads(threads).precision(precision));
    products = new Products(opened, data);
    String name = running.getBenchmark().substring(running.getBenchmark().lastIndexOf('.') + 1);
    Function<Products, double[]> kernel = Objects.requireNonNull(KERNELS.get(name));
    requireAgreement(
        kernel.apply(products),
        kernel.apply(new Products(Backends.open("scalar"), data)),
        precision);
  }

  @TearDown
  public void close() {
    opened.close();
  }

  @Benchmark
  public double[] multiply() {
    return products.multiply();
  }

  @Benchmark
  public double[] multiplyTransposed() {
    return products.multiplyTransposed();
  }

  @Benchmark
  public double[] squaredGradient() {
    return products.gradient(Loss.SQUARED);
  }

  @Benchmark
  public double[] logisticGradient() {
    return products.gradient(Loss.LOGISTIC);
  }

  @Benchmark
  public double[] gram() {
    return products.gram();
  }
}
