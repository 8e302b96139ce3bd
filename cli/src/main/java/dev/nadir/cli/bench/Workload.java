package dev.nadir.cli.bench;

import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Synthetic data on one backend, and the kernels to time on it. */
final class Workload {
  static final int COLUMNS = 512;
  private static final int LONG_VECTOR = 1 << 22, GRAM_COLUMNS = 256;

  /**
   * The sparse matrix has as many rows as the dense one, and these columns and entries in a row.
   */
  private static final int SPARSE_COLUMNS = 1 << 16, PER_ROW = 32;

  /** One timed operation: it reads or writes {@code bytes} at least, and leaves a result. */
  record Kernel(String name, long bytes, Runnable run, Supplier<double[]> result) {
    Kernel(String name, long bytes, Runnable run, Vector result) {
      this(name, bytes, run, result::toArray);
    }
  }

  private Workload() {}

  static DenseMatrix matrix(int rows) {
    SplittableRandom random = new SplittableRandom(1);
    return DenseMatrix.byColumn(
        rows, COLUMNS, (j, out) -> Arrays.setAll(out, i -> random.nextDouble(-1, 1)));
  }

  /** Columns get rarer with their number, as words do, so their lengths vary widely. */
  static SparseMatrix sparse(int rows) {
    SplittableRandom random = new SplittableRandom(3);
    int[] starts = new int[rows + 1], columns = new int[Math.multiplyExact(rows, PER_ROW)];
    for (int i = 0, k = 0; i < rows; starts[++i] = k) {
      for (int stratum = 0; stratum < PER_ROW; stratum++) {
        double quantile = (stratum + random.nextDouble()) / PER_ROW;
        columns[k++] = stratum + (int) ((SPARSE_COLUMNS - PER_ROW) * Math.pow(quantile, 4));
      }
    }
    return SparseMatrix.ofRows(
        SPARSE_COLUMNS, starts, columns, random.doubles(columns.length, -1, 1).toArray());
  }

  static List<Kernel> on(Workspace memory, DenseMatrix data, SparseMatrix sparse) {
    SplittableRandom random = new SplittableRandom(2);
    Matrix a = memory.matrix(data);
    Vector x = memory.vector(random.doubles(COLUMNS, -0.1, 0.1).toArray());
    Vector y = memory.vector(random.ints(data.rows(), 0, 2).asDoubleStream().toArray());
    Vector weights = memory.vector(random.doubles(data.rows()).toArray());
    Vector z = memory.vector(data.rows());
    Vector gradient = memory.vector(COLUMNS);
    Vector many = memory.vector(random.doubles(LONG_VECTOR, -1, 1).toArray());
    Vector mapped = memory.vector(LONG_VECTOR);
    Scalar value = memory.scalar();
    Matrix s = memory.matrix(sparse);
    Vector wide = memory.vector(random.doubles(SPARSE_COLUMNS, -1, 1).toArray());
    Vector byColumn = memory.vector(SPARSE_COLUMNS);
    int[] block = IntStream.range(0, GRAM_COLUMNS).toArray();
    double[] gram = new double[GRAM_COLUMNS * GRAM_COLUMNS];
    int width = memory.backend().precision() == Precision.SINGLE ? 4 : 8;
    long matrixBytes = data.storedEntries() * width;
    // A CPU backend narrows only its dense products with one vector.
    int otherWidth = memory.backend().name().equals("opencl") ? width : 8;
    long vectorBytes = 2L * LONG_VECTOR * otherWidth;
    long sparseBytes = sparse.storedEntries() * (Integer.BYTES + otherWidth);
    return List.of(
        new Kernel("A x", matrixBytes, () -> a.multiply(x, z), z),
        new Kernel("A' r", matrixBytes, () -> a.multiplyTransposed(y, gradient), gradient),
        new Kernel(
            "squared gradient",
            matrixBytes,
            () -> a.loss(new Observations(Loss.SQUARED, y, weights), x, gradient, value),
            gradient),
        new Kernel(
            "logistic gradient",
            matrixBytes,
            () -> a.loss(new Observations(Loss.LOGISTIC, y, weights), x, gradient, value),
            gradient),
        new Kernel(
            "Gram block",
            (long) data.rows() * GRAM_COLUMNS * otherWidth,
            () -> a.gram(block, block, weights, null, gram),
            gram::clone),
        new Kernel("sparse A x", sparseBytes, () -> s.multiply(wide, z), z),
        new Kernel("sparse A' r", sparseBytes, () -> s.multiplyTransposed(y, byColumn), byColumn),
        new Kernel("soft threshold", vectorBytes, () -> mapped.softThreshold(many, 0.5), mapped),
        new Kernel(
            "simplex",
            vectorBytes,
            () -> mapped.projectOnSimplex(many, LONG_VECTOR / 100.0),
            mapped));
  }
}
