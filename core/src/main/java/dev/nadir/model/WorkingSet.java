package dev.nadir.model;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.Indices;
import java.util.Arrays;

/**
 * The columns under consideration, their coefficients, and the loss's Hessian over them. Centring
 * by the curvature-weighted means eliminates the intercept from that Hessian.
 */
final class WorkingSet {
  private static final int ROWS_PER_CALL = 256;

  int[] columns = {};
  double[] values = {};
  double[][] hessian = {};

  /** By column of the data; valid for members. */
  final double[] centres;

  double totalCurvature;

  private final Residuals rows;
  private final Vector curvatures;
  private final boolean[] member;
  private int capacity;

  WorkingSet(Residuals rows) {
    this.rows = rows;
    centres = rows.problem.centres.clone();
    member = new boolean[centres.length];
    curvatures = rows.memory.vector(rows.matrix.rows());
    totalCurvature = rows.problem.model.loss.largestCurvature();
    curvatures.setScaled(totalCurvature, rows.weights);
  }

  int size() {
    return columns.length;
  }

  boolean contains(int column) {
    return member[column];
  }

  /** Appends columns with zero coefficients. */
  void add(int[] added) {
    int old = size();
    int size = old + added.length;
    if (added.length == 0) {
      return;
    }
    reserve(size);
    columns = Arrays.copyOf(columns, size);
    values = Arrays.copyOf(values, size);
    hessian = Arrays.copyOf(hessian, size);
    for (int k = old; k < size; k++) {
      columns[k] = added[k - old];
      member[columns[k]] = true;
      hessian[k] = new double[capacity];
    }
    computeRows(old);
  }

  private void reserve(int size) {
    if (size <= capacity) {
      return;
    }
    capacity = Math.min(member.length, size + size / 4 + 16);
    long megabytes = (12L * capacity * capacity) >> 20;
    long available = Runtime.getRuntime().maxMemory() >> 20;
    if (megabytes > available / 2) {
      throw new IllegalArgumentException(
          "a working set of "
              + size
              + " features needs "
              + megabytes
              + " MB, over half of the "
              + available
              + " MB heap; raise lambda or the heap, or use the solver fista");
    }
    for (int k = 0; k < hessian.length; k++) {
      hessian[k] = Arrays.copyOf(hessian[k], capacity);
    }
  }

  /** Recomputes the Hessian where the rows now stand. */
  void refresh() {
    rows.curvatures(curvatures);
    totalCurvature = curvatures.sum();
    computeRows(0);
  }

  private void computeRows(int from) {
    if (!rows.problem.quadratic && rows.problem.model.intercept) {
      double[] sums = rows.products(Arrays.copyOfRange(columns, from, size()), curvatures);
      for (int k = from; k < size(); k++) {
        centres[columns[k]] = sums[k - from] / totalCurvature;
      }
    }
    int band = from == 0 && size() <= 4 * ROWS_PER_CALL ? size() : ROWS_PER_CALL;
    double[] block = new double[Math.min(band, size() - from) * size()];
    for (int first = from; first < size(); first += band) {
      int end = Math.min(size(), first + band);
      int[] right = Arrays.copyOf(columns, end);
      int[] left = first == 0 ? right : Arrays.copyOfRange(columns, first, end);
      rows.matrix.gram(left, right, curvatures, centres, block);
      for (int a = first; a < end; a++) {
        System.arraycopy(block, (a - first) * end, hessian[a], 0, a + 1);
      }
      for (int b = 0; b < end; b++) {
        for (int a = Math.max(first, b + 1); a < end; a++) {
          hessian[b][a] = block[(a - first) * end + b];
        }
      }
    }
  }

  /** Keeps the members at these positions, which must increase. */
  void retain(int[] positions) {
    for (int column : columns) {
      member[column] = false;
    }
    columns = Indices.pick(columns, positions);
    for (int a = 0; a < positions.length; a++) {
      member[columns[a]] = true;
      values[a] = values[positions[a]];
      double[] row = hessian[positions[a]];
      for (int b = 0; b < positions.length; b++) {
        row[b] = row[positions[b]];
      }
      hessian[a] = row;
    }
    values = Arrays.copyOf(values, positions.length);
    hessian = Arrays.copyOf(hessian, positions.length);
  }
}
