package dev.nadir.bench;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Precision;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The products of {@link MatrixSuite} done by netlib's VectorBLAS, which uses one thread. */
public class VectorBlasSuite extends Suite {
  private final BLAS blas = JavaBLAS.getInstance();

  @Param({"256x256", "1001x999", "65536x512", "1000x32768"})
  public String shape;

  private double[] a, x, r, z, out;

  @Setup
  public void open() {
    if (!blas.getClass().getSimpleName().equals("VectorBLAS")) {
      throw new IllegalStateException("netlib fell back to " + blas.getClass());
    }
    DenseMatrix data = matrix(shape);
    Products scalar = new Products(Backends.open("scalar"), data);
    a = BlasSuite.columnOrder(data);
    x = scalar.x.toArray();
    r = scalar.r.toArray();
    z = new double[r.length];
    out = new double[x.length];
    requireAgreement(multiply(), scalar.multiply(), Precision.DOUBLE);
    requireAgreement(multiplyTransposed(), scalar.multiplyTransposed(), Precision.DOUBLE);
  }

  @Benchmark
  public double[] multiply() {
    blas.dgemv("N", r.length, x.length, 1, a, r.length, x, 1, 0, z, 1);
    return z;
  }

  @Benchmark
  public double[] multiplyTransposed() {
    blas.dgemv("T", r.length, x.length, 1, a, r.length, r, 1, 0, out, 1);
    return out;
  }
}
