package dev.nadir.kernel.internal;

import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Products with a sparse matrix. They are bound by scattered loads, so both CPU backends share the
 * loops.
 */
final class SparseColumns extends Columns {
  private static final Scratch ACCUMULATOR = new Scratch();

  private final SparseMatrix data;
  private @Nullable SparseMatrix transposed;

  SparseColumns(CpuBackend backend, SparseMatrix data, int[] chosen) {
    super(backend, data.rows(), chosen);
    this.data = data;
  }

  @Override
  public Matrix select(int[] columns) {
    return new SparseColumns(backend, data, Indices.pick(chosen, columns));
  }

  @Override
  void multiply(double[] x, double[] out) {
    Arrays.fill(out, 0, rows, 0);
    for (int j = 0; j < chosen.length; j++) {
      addColumn(data, chosen[j], x[j], out);
    }
  }

  private static void addColumn(SparseMatrix matrix, int column, double factor, double[] out) {
    for (int k = matrix.columnStart(column), end = matrix.columnStart(column + 1); k < end; k++) {
      out[matrix.rowOf(k)] += factor * matrix.valueOf(k);
    }
  }

  private double dot(int column, double[] r) {
    double sum = 0;
    for (int k = data.columnStart(column), end = data.columnStart(column + 1); k < end; k++) {
      sum += data.valueOf(k) * r[data.rowOf(k)];
    }
    return sum;
  }

  @Override
  void multiplyTransposed(double[] r, double[] out) {
    int threads = backend.threadsFor(data.storedEntries());
    int parts = threads == 1 ? 1 : 32 * threads;
    Parallel.forEach(
        parts,
        threads,
        part -> {
          int end = Parallel.boundary(chosen.length, part + 1, parts, 1);
          for (int j = Parallel.boundary(chosen.length, part, parts, 1); j < end; j++) {
            out[j] = dot(chosen[j], r);
          }
        });
  }

  private synchronized SparseMatrix transposed() {
    if (transposed == null) {
      transposed = data.transpose();
    }
    return transposed;
  }

  /** A column meets the others only in its own rows, so those rows are all that is read. */
  @Override
  public void gram(
      int[] left,
      int[] right,
      @Nullable Vector weights,
      double @Nullable [] centres,
      double[] out) {
    double[] w = weightsOrOnes(weights);
    SparseMatrix byRow = transposed();
    int[] rightColumns = Indices.pick(chosen, right);
    Parallel.forEach(
        left.length,
        backend.threadsFor(data.storedEntries()),
        a -> {
          double[] products = ACCUMULATOR.get(data.columns());
          for (int column : rightColumns) {
            products[column] = 0;
          }
          int column = chosen[left[a]];
          for (int k = data.columnStart(column); k < data.columnStart(column + 1); k++) {
            addColumn(byRow, data.rowOf(k), w[data.rowOf(k)] * data.valueOf(k), products);
          }
          for (int b = 0; b < right.length; b++) {
            out[a * right.length + b] = products[rightColumns[b]];
          }
        });
    if (centres != null) {
      centre(left, right, w, centres, out);
    }
  }

  private void centre(int[] left, int[] right, double[] w, double[] centres, double[] out) {
    double total = kernels.sum(w, 0, rows);
    double[] rightSums = new double[right.length];
    for (int b = 0; b < right.length; b++) {
      rightSums[b] = dot(chosen[right[b]], w);
    }
    for (int a = 0; a < left.length; a++) {
      double centre = centres[left[a]];
      double centredSum = dot(chosen[left[a]], w) - centre * total;
      for (int b = 0; b < right.length; b++) {
        out[a * right.length + b] -= centre * rightSums[b] + centredSum * centres[right[b]];
      }
    }
  }
}
