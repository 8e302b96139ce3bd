package dev.nadir.kernel.internal;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Products with a sparse matrix. They are bound by scattered loads, so both CPU backends share the
 * loops.
 */
final class SparseColumns extends Columns {
  /** A scattered entry takes about as long as this many dense ones. */
  private static final int ENTRY_COST = 4;

  /** A chunk must hold this many entries per row to repay clearing and adding its own vector. */
  private static final int SUM_COST = 4;

  private static final int MAX_CHUNKS = 16;

  /** The entries of a typical column that are worth a slice of rows. */
  private static final int MIN_SLICE_ENTRIES = 64;

  /** Columns differ in length, so small parts balance the load. */
  private static final int PARTS_PER_THREAD = 32;

  /** This many vectors share a reading of the matrix, with their entries interleaved by row. */
  private static final int GROUP = 5;

  private static final Scratch INTERLEAVED = new Scratch();
  private static final Scratch PARTIAL_PRODUCTS = new Scratch();
  private static final Scratch ACCUMULATOR = new Scratch();

  private final SparseMatrix data;
  private final long entries;
  private @Nullable SparseMatrix transposed;

  SparseColumns(CpuBackend backend, SparseMatrix data, int[] chosen) {
    super(backend, data.rows(), chosen);
    this.data = data;
    long sum = 0;
    for (int column : chosen) {
      sum += length(column);
    }
    entries = sum;
  }

  @Override
  public Matrix select(int[] columns) {
    return new SparseColumns(backend, data, Indices.pick(chosen, columns));
  }

  @Override
  void multiply(double[] x, double[] out) {
    sumColumns(1, out, (j, first, end, sums, at) -> addEntries(data, first, end, x[j], sums, at));
  }

  @Override
  void multiply(double[][] xs, double[][] outs) {
    for (int start = 0; start < xs.length; start += GROUP) {
      int count = Math.min(GROUP, xs.length - start);
      if (count == 1 || isTooTallToInterleave()) {
        for (int k = start; k < start + count; k++) {
          multiply(xs[k], outs[k]);
        }
        continue;
      }
      double[][] group = groupOf(xs, start);
      double[] products = INTERLEAVED.get(GROUP * rows);
      sumColumns(
          GROUP, products, (j, first, end, sums, at) -> addToGroup(first, end, group, j, sums, at));
      for (int k = 0; k < count; k++) {
        copy(products, k, GROUP, outs[start + k], 0, 1);
      }
    }
  }

  /** Interleaving then costs more than reading the matrix again, or overflows an index. */
  private boolean isTooTallToInterleave() {
    return entries < rows || rows > Integer.MAX_VALUE / (GROUP * MAX_CHUNKS);
  }

  /** The last vector stands in for any that are missing. */
  private static double[][] groupOf(double[][] vectors, int start) {
    double[][] group = new double[GROUP][];
    for (int k = 0; k < GROUP; k++) {
      group[k] = vectors[Math.min(start + k, vectors.length - 1)];
    }
    return group;
  }

  private void copy(double[] from, int at, int step, double[] to, int toAt, int toStep) {
    for (int i = 0; i < rows; i++) {
      to[toAt + i * toStep] = from[at + i * step];
    }
  }

  /** Adds the multiples of column j's entries first..end to the sums that begin at {@code at}. */
  private interface Scatter {
    void add(int j, int first, int end, double[] sums, int at);
  }

  /**
   * Sets out, which has {@code width} entries for each row. Threads take chunks of columns, each
   * summed into a vector of its own; their number is fixed by the shape. Where the rows hold too
   * few entries to repay that, threads take slices of rows.
   */
  private void sumColumns(int width, double[] out, Scatter scatter) {
    int threads = backend.threadsFor(ENTRY_COST * entries);
    int useful = Parallel.threadsFor(ENTRY_COST * entries, MAX_CHUNKS);
    int chunks =
        Integer.highestOneBit(
            (int) Math.max(1, Math.min(useful, entries / ((rows + 1L) * SUM_COST * width))));
    // Each slice visits every column, and searches it.
    long longEnough = Math.max(1, entries / (MIN_SLICE_ENTRIES * (chosen.length + 1L)));
    int slices = (int) Math.min(longEnough, (threads + chunks - 1) / chunks), size = width * rows;
    int[] firstColumns = balancedChunks(chunks);
    double[] partial = PARTIAL_PRODUCTS.get((chunks - 1) * size);
    Parallel.forEach(
        chunks * slices,
        threads,
        task -> {
          int chunk = task / slices;
          int from = Parallel.boundary(rows, task % slices, slices, Parallel.CACHE_LINE);
          int to = Parallel.boundary(rows, task % slices + 1, slices, Parallel.CACHE_LINE);
          double[] sums = chunk == 0 ? out : partial;
          int at = Math.max(0, chunk - 1) * size;
          Arrays.fill(sums, at + width * from, at + width * to, 0);
          for (int j = firstColumns[chunk]; j < firstColumns[chunk + 1]; j++) {
            scatter.add(
                j, firstEntryFrom(chosen[j], from), firstEntryFrom(chosen[j], to), sums, at);
          }
        });
    for (int chunk = 1; chunk < chunks; chunk++) {
      backend.kernels.axpy(1, partial, (chunk - 1) * size, out, 0, size);
    }
  }

  private void addToGroup(int first, int end, double[][] xs, int j, double[] sums, int at) {
    double x0 = xs[0][j], x1 = xs[1][j], x2 = xs[2][j], x3 = xs[3][j], x4 = xs[4][j];
    for (int k = first; k < end; k++) {
      int row = at + GROUP * data.rowOf(k);
      double value = data.valueOf(k);
      sums[row] += x0 * value;
      sums[row + 1] += x1 * value;
      sums[row + 2] += x2 * value;
      sums[row + 3] += x3 * value;
      sums[row + 4] += x4 * value;
    }
  }

  /** Returns where chunks with about equal numbers of entries begin, and then where they end. */
  private int[] balancedChunks(int chunks) {
    int[] firstColumns = new int[chunks + 1];
    long seen = 0;
    for (int chunk = 1, j = 0; chunk < chunks; chunk++) {
      while (seen * chunks < entries * chunk) {
        seen += length(chosen[j++]);
      }
      firstColumns[chunk] = j;
    }
    firstColumns[chunks] = chosen.length;
    return firstColumns;
  }

  private int length(int column) {
    return data.columnStart(column + 1) - data.columnStart(column);
  }

  /** Returns the column's first entry in this row or a later one, or else its end. */
  private int firstEntryFrom(int column, int row) {
    int low = data.columnStart(column), high = data.columnStart(column + 1);
    if (row == 0 || row == rows) {
      return row == 0 ? low : high;
    }
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (data.rowOf(middle) < row) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static void addEntries(
      SparseMatrix matrix, int first, int end, double factor, double[] out, int at) {
    for (int k = first; k < end; k++) {
      out[at + matrix.rowOf(k)] += factor * matrix.valueOf(k);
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
    forEachColumn(j -> out[j] = dot(chosen[j], r));
  }

  @Override
  void multiplyTransposed(double[][] rs, double[][] outs) {
    for (int start = 0; start < rs.length; start += GROUP) {
      int count = Math.min(GROUP, rs.length - start);
      if (count == 1 || isTooTallToInterleave()) {
        for (int k = start; k < start + count; k++) {
          multiplyTransposed(rs[k], outs[k]);
        }
        continue;
      }
      double[][] inputs = groupOf(rs, start), outputs = groupOf(outs, start);
      double[] interleaved = INTERLEAVED.get(GROUP * rows);
      for (int k = 0; k < GROUP; k++) {
        copy(inputs[k], 0, 1, interleaved, k, GROUP);
      }
      forEachColumn(j -> dotGroup(j, interleaved, outputs));
    }
  }

  private void dotGroup(int j, double[] rs, double[][] outs) {
    double s0 = 0, s1 = 0, s2 = 0, s3 = 0, s4 = 0;
    for (int k = data.columnStart(chosen[j]), end = data.columnStart(chosen[j] + 1); k < end; k++) {
      int row = GROUP * data.rowOf(k);
      double value = data.valueOf(k);
      s0 += value * rs[row];
      s1 += value * rs[row + 1];
      s2 += value * rs[row + 2];
      s3 += value * rs[row + 3];
      s4 += value * rs[row + 4];
    }
    outs[0][j] = s0;
    outs[1][j] = s1;
    outs[2][j] = s2;
    outs[3][j] = s3;
    outs[4][j] = s4;
  }

  private void forEachColumn(IntConsumer action) {
    int threads = backend.threadsFor(ENTRY_COST * entries);
    int parts = threads == 1 ? 1 : PARTS_PER_THREAD * threads;
    Parallel.forEach(
        parts,
        threads,
        part -> {
          int end = Parallel.boundary(chosen.length, part + 1, parts, 1);
          for (int j = Parallel.boundary(chosen.length, part, parts, 1); j < end; j++) {
            action.accept(j);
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
    backend.beginKernel();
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
            int row = data.rowOf(k);
            if (w[row] != 0) {
              int end = byRow.columnStart(row + 1);
              addEntries(byRow, byRow.columnStart(row), end, w[row] * data.valueOf(k), products, 0);
            }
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
    double total = backend.kernels.sum(w, 0, rows);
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
