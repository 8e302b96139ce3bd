package dev.nadir.cli.bench;

import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Synthetic data on one backend, and the kernels to time on it. */
final class Workload {
  static final int COLUMNS = 512;
  private static final int LONG_VECTOR = 1 << 22;

  /** One timed operation: it reads or writes {@code bytes} at least, and leaves a result. */
  record Kernel(String name, long bytes, Runnable run, Vector result) {}

  private Workload() {}

  static DenseMatrix matrix(int rows) {
    SplittableRandom random = new SplittableRandom(1);
    return DenseMatrix.byColumn(
        rows, COLUMNS, (j, out) -> Arrays.setAll(out, i -> random.nextDouble(-1, 1)));
  }

  static List<Kernel> on(Workspace memory, DenseMatrix data) {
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
    int width = memory.backend().precision() == Precision.SINGLE ? 4 : 8;
    long matrixBytes = data.storedEntries() * width;
    long vectorBytes = 2L * LONG_VECTOR * (memory.backend().name().equals("opencl") ? width : 8);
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
        new Kernel("soft threshold", vectorBytes, () -> mapped.softThreshold(many, 0.5), mapped),
        new Kernel(
            "simplex",
            vectorBytes,
            () -> mapped.projectOnSimplex(many, LONG_VECTOR / 100.0),
            mapped));
  }
}
