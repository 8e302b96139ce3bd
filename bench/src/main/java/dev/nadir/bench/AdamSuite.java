package dev.nadir.bench;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Precision;
import dev.nadir.stochastic.Optimizers;
import dev.nadir.stochastic.Training;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.TearDown;

/**
 * An Adam step on a caller's arrays, on one thread. It reads four arrays and writes three: 56 bytes
 * a parameter. The young generation is small, or first touches of its pages would swamp small
 * steps.
 */
@Fork(jvmArgsPrepend = "-Xmn16m")
public class AdamSuite extends Suite {
  @Param({"scalar", "simd"})
  public String backend;

  @Param({"10", "100", "1000", "100000", "10000000"})
  public int size;

  private Backend opened;
  private Training training;
  private double[] x, gradient;

  @Setup
  public void open() {
    gradient = random(size, 1);
    prepare("scalar");
    double[] expected = step();
    close();
    prepare(backend);
    requireAgreement(step(), expected, Precision.DOUBLE);
  }

  private void prepare(String name) {
    opened = Backends.open(name, BackendOptions.defaults().threads(1));
    training = Optimizers.adam().start(opened, size);
    x = new double[size];
  }

  @TearDown
  public void close() {
    training.close();
    opened.close();
  }

  @Benchmark
  public double[] step() {
    training.step(x, gradient);
    return x;
  }
}
