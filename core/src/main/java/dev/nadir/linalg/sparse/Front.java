package dev.nadir.linalg.sparse;

import java.util.function.BooleanSupplier;

/**
 * A dense frontal matrix, eliminated by 1×1 and 2×2 threshold pivots (Duff and Reid, 1983). A
 * column without a stable pivot is delayed to the parent.
 */
final class Front {
  /** A pivot may multiply the entries by at most the inverse of this. */
  private static final double THRESHOLD = 1e-4;

  /** A column of the equilibrated matrix counts as zero below this. */
  private static final double ZERO = 1e-14;

  final int[] indices;

  /** The first so many columns have all their entries. */
  final int summed;

  int eliminated, negatives, zeros;

  /** The upper triangle. An eliminated row holds D·Lᵀ. */
  private final double[][] a;

  /** Whether a row is the first of a 2×2 pivot. */
  private final boolean[] paired;

  Front(int[] indices, int summed) {
    this.indices = indices;
    this.summed = summed;
    a = new double[indices.length][];
    for (int i = 0; i < a.length; i++) {
      a[i] = new double[a.length];
    }
    paired = new boolean[summed];
  }

  void add(int i, int j, double value) {
    a[Math.min(i, j)][Math.max(i, j)] += value;
  }

  private double get(int i, int j) {
    return i < j ? a[i][j] : a[j][i];
  }

  /** Moves the Schur complement into the parent, whose place for each index is given. */
  void passTo(Front parent, int[] place) {
    double[] released = {};
    for (int i = eliminated; i < a.length; i++) {
      for (int j = i; j < a.length; j++) {
        parent.add(place[indices[i]], place[indices[j]], a[i][j]);
      }
      a[i] = released;
    }
  }

  /**
   * Eliminates what it can, and returns false if it was stopped.
   *
   * @param mayDelay if not, the columns that are left take their diagonals as pivots, or count as
   *     zero
   */
  boolean eliminate(BooleanSupplier stop, boolean mayDelay) {
    int candidate = 0;
    while (candidate < summed) {
      if (a.length > 64 && stop.getAsBoolean()) {
        return false;
      }
      candidate = tryPivot(candidate) ? eliminated : candidate + 1;
    }
    while (!mayDelay && eliminated < summed) {
      eliminateOne(!(Math.abs(a[eliminated][eliminated]) > ZERO));
    }
    return true;
  }

  private boolean tryPivot(int c) {
    double largest = largestIn(c, c), diagonal = Math.abs(a[c][c]);
    boolean zero = !(Math.max(largest, diagonal) > ZERO);
    if (zero || diagonal >= THRESHOLD * largest) {
      swap(eliminated, c);
      eliminateOne(zero);
      return true;
    }
    int r = -1;
    for (int i = eliminated; i < summed; i++) {
      r = i != c && (r < 0 || Math.abs(get(c, i)) > Math.abs(get(c, r))) ? i : r;
    }
    if (r < 0) {
      return false;
    }
    double off = Math.abs(get(c, r)), other = Math.abs(a[r][r]);
    double determinant = Math.abs(a[c][c] * a[r][r] - off * off),
        first = largestIn(c, r),
        second = largestIn(r, c);
    double growth = Math.max(other * first + off * second, off * first + diagonal * second);
    // Where the determinant cancels, the other column's own diagonal is the better pivot.
    if (!(determinant > off * off / 2 && determinant >= THRESHOLD * growth)) {
      return false;
    }
    swap(eliminated, Math.min(c, r));
    swap(eliminated + 1, Math.max(c, r));
    eliminateTwo();
    return true;
  }

  private double largestIn(int column, int except) {
    double largest = 0;
    for (int i = eliminated; i < a.length; i++) {
      double size = Math.abs(get(i, column));
      largest = size > largest && i != column && i != except ? size : largest;
    }
    return largest;
  }

  /** Takes p ≤ q. */
  private void swap(int p, int q) {
    if (p == q) {
      return;
    }
    for (int i = 0; i < a.length; i++) {
      if (i != p && i != q) {
        exchange(Math.min(i, p), Math.max(i, p), Math.min(i, q), Math.max(i, q));
      }
    }
    exchange(p, p, q, q);
    int index = indices[p];
    indices[p] = indices[q];
    indices[q] = index;
  }

  private void exchange(int i, int j, int k, int l) {
    double kept = a[i][j];
    a[i][j] = a[k][l];
    a[k][l] = kept;
  }

  /** An infinite pivot stands for a zero one, and gives its unknown the value 0. */
  private void eliminateOne(boolean zero) {
    int k = eliminated++;
    a[k][k] = zero ? Double.POSITIVE_INFINITY : a[k][k];
    zeros += zero ? 1 : 0;
    negatives += a[k][k] < 0 ? 1 : 0;
    for (int i = k + 1; i < a.length; i++) {
      subtract(a[i], a[k][i] / a[k][k], a[k], i);
    }
  }

  private void eliminateTwo() {
    int k = eliminated;
    eliminated += 2;
    paired[k] = true;
    negatives += determinant(k) < 0 ? 1 : a[k][k] < 0 ? 2 : 0;
    for (int i = k + 2; i < a.length; i++) {
      subtract(a[i], firstOfPair(k, a[k][i], a[k + 1][i]), a[k], i);
      subtract(a[i], secondOfPair(k, a[k][i], a[k + 1][i]), a[k + 1], i);
    }
  }

  private static void subtract(double[] row, double factor, double[] pivotRow, int from) {
    if (factor != 0) {
      for (int j = from; j < row.length; j++) {
        row[j] -= factor * pivotRow[j];
      }
    }
  }

  private double determinant(int k) {
    return a[k][k] * a[k + 1][k + 1] - a[k][k + 1] * a[k][k + 1];
  }

  private double firstOfPair(int k, double u, double v) {
    return (a[k + 1][k + 1] * u - a[k][k + 1] * v) / determinant(k);
  }

  private double secondOfPair(int k, double u, double v) {
    return (a[k][k] * v - a[k][k + 1] * u) / determinant(k);
  }

  /** Applies this front's part of L⁻¹. */
  void forward(double[] x) {
    for (int k = 0; k < eliminated; k += paired[k] ? 2 : 1) {
      double u = x[indices[k]];
      if (paired[k]) {
        double v = x[indices[k + 1]];
        spread(k, k + 2, firstOfPair(k, u, v), x);
        spread(k + 1, k + 2, secondOfPair(k, u, v), x);
      } else {
        spread(k, k + 1, u / a[k][k], x);
      }
    }
  }

  private void spread(int row, int from, double factor, double[] x) {
    for (int j = from; j < indices.length; j++) {
      x[indices[j]] -= factor * a[row][j];
    }
  }

  /** Applies this front's part of (D·Lᵀ)⁻¹. */
  void backward(double[] x) {
    for (int k = eliminated - 1; k >= 0; k -= k > 0 && paired[k - 1] ? 2 : 1) {
      double v = remainder(k, k + 1, x);
      if (k > 0 && paired[k - 1]) {
        double u = remainder(k - 1, k + 1, x);
        x[indices[k - 1]] = firstOfPair(k - 1, u, v);
        x[indices[k]] = secondOfPair(k - 1, u, v);
      } else {
        x[indices[k]] = v / a[k][k];
      }
    }
  }

  private double remainder(int row, int from, double[] x) {
    double sum = x[indices[row]];
    for (int j = from; j < indices.length; j++) {
      sum -= a[row][j] * x[indices[j]];
    }
    return sum;
  }
}
