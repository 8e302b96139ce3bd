package dev.nadir.kernel.internal;

import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.SparseMatrix;
import java.util.Arrays;

/**
 * One centred column at a time on the host, for coordinate descent. Vectors have one entry per row.
 * A column that stores every row is centred entry by entry, since its mean may dwarf its spread;
 * the others cannot lose digits that way, and stay sparse.
 */
public interface ColumnAccess {
  /** The result is for one thread. */
  static ColumnAccess of(DataMatrix data, ArrayKernels kernels) {
    return data instanceof SparseMatrix sparse
        ? new Sparse(sparse)
        : new Dense(
            (DenseMatrix) data, Panels.of((DenseMatrix) data), kernels, new double[data.rows()]);
  }

  /** Returns the entries that are held of a column. */
  static int stored(DataMatrix data, int column) {
    return data instanceof SparseMatrix sparse
        ? sparse.columnStart(column + 1) - sparse.columnStart(column)
        : data.rows();
  }

  /** Returns the most entries that any row holds in these columns. */
  static int overlap(DataMatrix data, int[] columns) {
    if (!(data instanceof SparseMatrix sparse)) {
      return columns.length;
    }
    int[] counts = new int[data.rows()];
    int most = 0;
    for (int j : columns) {
      for (int k = sparse.columnStart(j); k < sparse.columnStart(j + 1); k++) {
        most = Math.max(most, ++counts[sparse.rowOf(k)]);
      }
    }
    return most;
  }

  /** Returns the centred column's product with r, whose entries have this sum. */
  double dot(int column, double centre, double[] r, double sum);

  /** Returns the centred column's weighted squares, given the total weight. */
  double weightedSquares(int column, double centre, double[] weights, double total);

  /**
   * Adds to r the centred column times a factor, each row also times its weight. Returns the
   * multiple of the weights that it added too much.
   */
  double addWeighted(int column, double centre, double factor, double[] weights, double[] r);

  /** Zeroes r where {@link #addWeighted} may have changed it. */
  void clear(int column, double[] r);

  /** On compressed columns. */
  record Sparse(SparseMatrix data) implements ColumnAccess {
    /** Returns the part of the centre that is taken off each entry. */
    private double shift(int column, double centre) {
      return stored(data, column) == data.rows() ? centre : 0;
    }

    @Override
    public double dot(int column, double centre, double[] r, double sum) {
      double shift = shift(column, centre), product = 0;
      for (int k = data.columnStart(column), end = data.columnStart(column + 1); k < end; k++) {
        product += (data.valueOf(k) - shift) * r[data.rowOf(k)];
      }
      return product - (centre - shift) * sum;
    }

    @Override
    public double weightedSquares(int column, double centre, double[] weights, double total) {
      double squares = 0, unstored = total;
      for (int k = data.columnStart(column), end = data.columnStart(column + 1); k < end; k++) {
        double weight = weights[data.rowOf(k)], deviation = data.valueOf(k) - centre;
        squares += weight * deviation * deviation;
        unstored -= weight;
      }
      double rest = centre - shift(column, centre);
      return squares + Math.max(0, unstored) * rest * rest;
    }

    @Override
    public double addWeighted(
        int column, double centre, double factor, double[] weights, double[] r) {
      double shift = shift(column, centre);
      for (int k = data.columnStart(column), end = data.columnStart(column + 1); k < end; k++) {
        int row = data.rowOf(k);
        r[row] += factor * weights[row] * (data.valueOf(k) - shift);
      }
      return factor * (centre - shift);
    }

    @Override
    public void clear(int column, double[] r) {
      for (int k = data.columnStart(column), end = data.columnStart(column + 1); k < end; k++) {
        r[data.rowOf(k)] = 0;
      }
    }
  }

  /** On panels. */
  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  record Dense(DenseMatrix data, Panels panels, ArrayKernels kernels, double[] copy)
      implements ColumnAccess {
    @Override
    public double dot(int column, double centre, double[] r, double sum) {
      return moments(column, centre, r)[0];
    }

    @Override
    public double weightedSquares(int column, double centre, double[] weights, double total) {
      return moments(column, centre, weights)[1];
    }

    private double[] moments(int column, double centre, double[] weights) {
      double[] sums = new double[2];
      for (int panel = 0; panel < panels.data.length; panel++) {
        int n = panels.rowsOf(panel);
        kernels.moments(
            panels.data[panel], column * n, centre, weights, panel * panels.height, n, sums);
      }
      return sums;
    }

    /** The JIT vectorises the loop only if all arrays have one index, hence the copy. */
    @Override
    public double addWeighted(
        int column, double centre, double factor, double[] weights, double[] r) {
      double[] x = copy;
      data.copyColumn(column, x);
      for (int i = 0; i < x.length; i++) {
        r[i] += factor * weights[i] * (x[i] - centre);
      }
      return 0;
    }

    @Override
    public void clear(int column, double[] r) {
      Arrays.fill(r, 0);
    }
  }
}
