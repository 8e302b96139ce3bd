package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.solve.Run;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * The weighted, centred Gram matrix of a working set's columns. An interrupted run leaves it
 * incomplete, and must not step with it.
 */
final class SetHessian {
  /**
   * The rows of one call to the kernel: the usual number, the fewest, and the most for tall data.
   */
  private static final int ROWS_PER_CALL = 128, MIN_ROWS = 8, MAX_AT_ONCE = 1024;

  /** Data counts as tall with this many rows per member. */
  private static final int TALL = 8;

  /** The multiply-adds of one call, between which an interruption is noticed. */
  private static final double MAX_WORK = 8e9;

  /** Per entry of the Hessian: itself, and half an entry of its Cholesky factor. */
  private static final long BYTES_PER_ENTRY = 12;

  /** Computes a block, as {@link dev.nadir.kernel.Matrix#gram} does. */
  interface Blocks {
    void compute(int[] left, int[] right, double[] out);
  }

  /** By position in the set. They may be longer than the set. */
  double[][] rows = {};

  /** By column of the data, since the rows lie far apart in memory. */
  final double[] diagonal;

  private final Run run;
  private final LossOracle oracle;
  private final Deque<double[]> spareRows = new ArrayDeque<>();
  private double[] block = {};
  private int capacity;

  SetHessian(Run run, LossOracle oracle) {
    this.run = run;
    this.oracle = oracle;
    diagonal = new double[oracle.problem.columns];
  }

  private int roomFor(int size) {
    return Math.min(diagonal.length, size + size / 4 + 16);
  }

  boolean hasRoomFor(int size) {
    return BYTES_PER_ENTRY * roomFor(size) * roomFor(size) <= oracle.problem.memoryBudget;
  }

  /** Adds the rows and columns of the members that are new at the end. */
  void extend(int[] columns, Blocks blocks) {
    int old = rows.length;
    if (columns.length > capacity) {
      capacity = roomFor(columns.length);
      spareRows.clear();
      for (int k = 0; k < old; k++) {
        rows[k] = Arrays.copyOf(rows[k], capacity);
      }
    }
    rows = Arrays.copyOf(rows, columns.length);
    for (int k = old; k < rows.length; k++) {
      rows[k] = spareRows.isEmpty() ? new double[capacity] : spareRows.pop();
    }
    compute(old, columns, blocks);
  }

  /** Takes the diagonal anew, after the caller has changed the rows. */
  void rowsChanged(int[] columns) {
    for (int k = 0; k < rows.length; k++) {
      diagonal[columns[k]] = rows[k][k];
    }
  }

  void recompute(int[] columns, Blocks blocks) {
    compute(0, columns, blocks);
  }

  private void compute(int from, int[] columns, Blocks blocks) {
    int size = columns.length, height = oracle.matrix.rows();
    double perRow = (double) size * oracle.problem.features.storedEntries() / diagonal.length;
    // Each call reads the data again, which costs more than a large block only if that is tall.
    boolean atOnce =
        from == 0 && size <= MAX_AT_ONCE && height >= TALL * size && perRow * size / 2 <= MAX_WORK;
    int band = atOnce ? size : (int) Math.max(MIN_ROWS, Math.min(ROWS_PER_CALL, MAX_WORK / perRow));
    reserveBlock(Math.min(band, size - from), size);
    for (int first = from; first < size && run.interruption().isEmpty(); first += band) {
      int end = Math.min(size, first + band);
      int[] right = Arrays.copyOf(columns, end);
      int[] left = first == 0 ? right : Arrays.copyOfRange(columns, first, end);
      blocks.compute(left, right, block);
      store(columns, first, end);
    }
  }

  private void reserveBlock(int lines, int size) {
    if (block.length < lines * size) {
      block = new double[lines * capacity];
    }
  }

  /** Copies the block to these rows of the Hessian, and to the same columns. */
  private void store(int[] columns, int first, int end) {
    for (int b = 0; b < end; b++) {
      if (b >= first) {
        System.arraycopy(block, (b - first) * end, rows[b], 0, b + 1);
        diagonal[columns[b]] = rows[b][b];
      }
      storeColumn(b, first, end);
    }
  }

  private void storeColumn(int b, int first, int end) {
    double[] row = rows[b];
    for (int a = Math.max(first, b + 1); a < end; a++) {
      row[a] = block[(a - first) * end + b];
    }
  }

  /**
   * Adds the Gram matrix of some changes of weight about the old centres, and then moves to centres
   * that lie {@code shift} further.
   */
  void update(
      int[] columns, Vector changes, double[] oldCentres, double[] shift, double totalWeight) {
    int size = columns.length, band = size <= MAX_AT_ONCE ? size : ROWS_PER_CALL;
    reserveBlock(band, size);
    ArrayKernels kernels = ArrayKernels.of(run.backend());
    for (int first = 0; first < size && run.interruption().isEmpty(); first += band) {
      int end = Math.min(size, first + band);
      oracle.matrix.gram(
          band == size ? columns : Arrays.copyOfRange(columns, first, end),
          columns,
          changes,
          oldCentres,
          block);
      for (int a = first; a < end; a++) {
        kernels.axpy(1, block, (a - first) * size, rows[a], 0, size);
        kernels.axpy(-totalWeight * shift[a], shift, 0, rows[a], 0, size);
        diagonal[columns[a]] = rows[a][a];
      }
    }
  }

  /** Keeps these positions, which must increase. */
  void retain(int[] positions) {
    for (int k = 0, next = 0; k < rows.length; k++) {
      if (next < positions.length && positions[next] == k) {
        rows[next++] = rows[k];
        SupportCholesky.gather(rows[k], positions, positions.length, rows[k], 0);
      } else {
        spareRows.push(rows[k]);
      }
    }
    rows = Arrays.copyOf(rows, positions.length);
  }

  /** Subtracts the Hessian times a step, reading only the rows where that is not zero. */
  void subtractTimes(double[] step, double[] out) {
    products().subtractRows(0, step.length, step, 0, step.length, out);
  }

  Products products() {
    return new Products();
  }

  /** Products with the entries from..to of some rows, four rows at a time. */
  final class Products {
    private final ArrayKernels kernels = ArrayKernels.of(run.backend());
    private final double[][] four = new double[4][];
    private final double[] numbers = new double[4];

    /** Subtracts from out the rows first..end, each times its own entry of the step. */
    void subtractRows(int first, int end, double[] step, int from, int to, double[] out) {
      int count = 0;
      for (int k = first; k < end; k++) {
        four[count] = rows[k];
        numbers[count] = -step[k];
        count += step[k] != 0 ? 1 : 0;
        if (count == 4) {
          kernels.addFour(four, 0, numbers, out, from, to - from);
          count = 0;
        }
      }
      while (count > 0) {
        count--;
        kernels.axpy(numbers[count], four[count], from, out, from, to - from);
      }
    }

    /** Subtracts from each of out's entries first..end its row's product with the step. */
    void subtractDots(int first, int end, double[] step, int from, int to, double[] out) {
      int k = first;
      for (; k + 4 <= end; k += 4) {
        System.arraycopy(rows, k, four, 0, 4);
        numbers[0] = numbers[1] = numbers[2] = numbers[3] = 0;
        kernels.dotFour(four, 0, step, from, to - from, numbers);
        out[k] -= numbers[0];
        out[k + 1] -= numbers[1];
        out[k + 2] -= numbers[2];
        out[k + 3] -= numbers[3];
      }
      for (; k < end; k++) {
        out[k] -= kernels.dot(rows[k], from, step, from, to - from);
      }
    }
  }
}
