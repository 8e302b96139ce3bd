package dev.nadir.model;

import dev.nadir.kernel.internal.ArrayKernels;
import java.util.Arrays;

/** A Cholesky factor RᵀR that follows a support as members come and go, in quadratic time each. */
final class SupportFactor {
  private final ArrayKernels kernels;

  /** The position in the working set of each row of the factor. */
  int[] members = {};

  int size;

  /** upper[i] holds row i of R from its diagonal on, so that updates are vector operations. */
  private double[][] upper = {};

  private double[] scratch = {};

  SupportFactor(ArrayKernels kernels) {
    this.kernels = kernels;
  }

  /** Adds a member, given its row of the Hessian. Its squared pivot is at least {@code floor}. */
  void append(int position, double[] hessianRow, double diagonal, double floor) {
    if (size == members.length) {
      grow(size + size / 4 + 32);
    }
    for (int i = 0; i < size; i++) {
      scratch[i] = hessianRow[members[i]];
    }
    forward(scratch);
    for (int i = 0; i < size; i++) {
      upper[i][size - i] = scratch[i];
    }
    upper[size][0] =
        Math.sqrt(Math.max(floor, diagonal - kernels.dot(scratch, 0, scratch, 0, size)));
    members[size++] = position;
  }

  private void grow(int capacity) {
    members = Arrays.copyOf(members, capacity);
    upper = Arrays.copyOf(upper, capacity);
    for (int i = 0; i < capacity; i++) {
      upper[i] = i < size ? Arrays.copyOf(upper[i], capacity - i) : new double[capacity - i];
    }
    scratch = new double[capacity];
  }

  /** Removes row {@code index}; the rows below absorb it by Givens rotations. */
  void remove(int index) {
    size--;
    for (int i = 0; i < index; i++) {
      System.arraycopy(upper[i], index - i + 1, upper[i], index - i, size - index);
    }
    System.arraycopy(members, index + 1, members, index, size - index);
    System.arraycopy(upper[index], 1, scratch, index, size - index);
    for (int i = index; i < size; i++) {
      double[] below = upper[i + 1];
      double length = Math.sqrt(below[0] * below[0] + scratch[i] * scratch[i]);
      kernels.rotate(below[0] / length, scratch[i] / length, below, scratch, i, upper[i], size - i);
    }
  }

  /** Overwrites b with the solution of RᵀR·x = b. */
  void solve(double[] b) {
    forward(b);
    for (int i = size - 1; i >= 0; i--) {
      b[i] = (b[i] - kernels.dot(upper[i], 1, b, i + 1, size - i - 1)) / upper[i][0];
    }
  }

  private void forward(double[] b) {
    for (int i = 0; i < size; i++) {
      if (b[i] != 0) {
        b[i] /= upper[i][0];
        kernels.axpy(-b[i], upper[i], 1, b, i + 1, size - i - 1);
      }
    }
  }
}
