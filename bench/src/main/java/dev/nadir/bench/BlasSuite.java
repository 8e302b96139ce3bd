package dev.nadir.bench;

import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Precision;
import java.util.Arrays;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.openblas.global.openblas;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Setup;

/** The work of {@link MatrixSuite} done by OpenBLAS, on native memory so that nothing is copied. */
public class BlasSuite extends Suite {
  @Param({"256x256", "1001x999", "65536x512", "1000x32768"})
  public String shape;

  @Param({"1", "2"})
  public int threads;

  private DoublePointer a, x, r, z, out, gram;
  private int rows, columns, block;

  @Setup
  public void open() {
    DenseMatrix data = matrix(shape);
    rows = data.rows();
    columns = data.columns();
    block = Math.min(512, columns);
    openblas.blas_set_num_threads(threads);
    Products scalar = new Products(Backends.open("scalar"), data);
    a = new DoublePointer(columnOrder(data));
    x = new DoublePointer(scalar.x.read());
    r = new DoublePointer(scalar.r.read());
    z = new DoublePointer((long) rows);
    out = new DoublePointer((long) columns);
    gram = new DoublePointer((long) block * block);
    requireAgreement(read(multiply(), rows), scalar.multiply(), Precision.DOUBLE);
    requireAgreement(
        read(multiplyTransposed(), columns), scalar.multiplyTransposed(), Precision.DOUBLE);
    requireAgreement(
        read(squaredGradient(), columns), scalar.gradient(Loss.SQUARED), Precision.DOUBLE);
    double[] firstColumn = new double[rows];
    data.copyColumn(0, firstColumn);
    scalar.r.write(firstColumn);
    requireAgreement(
        read(gram(), block), Arrays.copyOf(scalar.multiplyTransposed(), block), Precision.DOUBLE);
  }

  static double[] columnOrder(DenseMatrix data) {
    double[] all = new double[data.rows() * data.columns()];
    double[] column = new double[data.rows()];
    for (int j = 0; j < data.columns(); j++) {
      data.copyColumn(j, column);
      System.arraycopy(column, 0, all, j * column.length, column.length);
    }
    return all;
  }

  private static double[] read(DoublePointer from, int count) {
    double[] values = new double[count];
    from.get(values);
    return values;
  }

  private DoublePointer gemv(int transpose, DoublePointer in, double keep, DoublePointer to) {
    openblas.cblas_dgemv(
        openblas.CblasColMajor, transpose, rows, columns, 1, a, rows, in, 1, keep, to, 1);
    return to;
  }

  @Benchmark
  public DoublePointer multiply() {
    return gemv(openblas.CblasNoTrans, x, 0, z);
  }

  @Benchmark
  public DoublePointer multiplyTransposed() {
    return gemv(openblas.CblasTrans, r, 0, out);
  }

  @Benchmark
  public DoublePointer squaredGradient() {
    openblas.cblas_dcopy(rows, r, 1, z, 1);
    return gemv(openblas.CblasTrans, gemv(openblas.CblasNoTrans, x, -1, z), 0, out);
  }

  @Benchmark
  public DoublePointer gram() {
    openblas.cblas_dsyrk(
        openblas.CblasColMajor,
        openblas.CblasLower,
        openblas.CblasTrans,
        block,
        rows,
        1,
        a,
        rows,
        0,
        gram,
        block);
    return gram;
  }
}
