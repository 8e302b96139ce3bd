package dev.nadir.opencl;

import dev.nadir.kernel.SparseMatrix;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.List;

/** The entries of compressed columns on a device, in as many buffers as its limit needs. */
final class SparseLines {
  final List<Block> blocks = new ArrayList<>();

  private final int[] starts;

  /** The entries from..to. */
  record Block(Buffer indices, Buffer values, int from, int to) {}

  SparseLines(Queue queue, Buffers owned, SparseMatrix matrix) {
    starts = new int[matrix.columns() + 1];
    for (int j = 0; j < starts.length; j++) {
      starts[j] = matrix.columnStart(j);
    }
    for (int from = 0, count; from < matrix.storedEntries(); from += count) {
      int first = from;
      count = (int) Math.min(queue.mostReals(), matrix.storedEntries() - from);
      Buffer indices =
          owned.upload(
              count,
              Integer.BYTES,
              (at, n, out) -> packRows(matrix, first + (int) at, n, out.asIntBuffer()));
      Buffer values =
          owned.upload(
              count,
              queue.realBytes,
              (at, n, out) ->
                  packValues(matrix, first + (int) at, n, new Reals(out, queue.precision)));
      blocks.add(new Block(indices, values, from, from + count));
    }
  }

  private static void packRows(SparseMatrix matrix, int first, int count, IntBuffer out) {
    for (int k = 0; k < count; k++) {
      out.put(k, matrix.rowOf(first + k));
    }
  }

  private static void packValues(SparseMatrix matrix, int first, int count, Reals out) {
    double[] values = new double[count];
    for (int k = 0; k < count; k++) {
      values[k] = matrix.valueOf(first + k);
    }
    out.put(values, 0, count);
  }

  int start(int line) {
    return starts[line];
  }

  /** Returns where the block of an entry ends. */
  int blockEnd(int entry) {
    return blocks.size() == 1 ? blocks.get(0).to : blocks.get(entry / blocks.get(0).to).to;
  }
}
