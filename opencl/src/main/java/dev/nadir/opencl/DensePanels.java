package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.ceilDiv;

import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.internal.Panels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A dense matrix on a device: panels of rows, each in column order and padded with zeros, in as
 * many buffers as the device's limit needs.
 */
final class DensePanels {
  /** Heights are multiples of this, up to the most. */
  static final int UNIT = 16, MAX_HEIGHT = 1024;

  /** A GPU's panels are low, so that even a short matrix gives many tasks. */
  private static final int GPU_HEIGHT = 256;

  /**
   * A CPU's have so many entries, to stay in cache, unless that would leave them lower than this.
   */
  private static final int CPU_ENTRIES = 1 << 16, MIN_CPU_HEIGHT = 64;

  final int rows, columns, height;

  private final List<Slab> blocks = new ArrayList<>();

  /** Whole panels that begin at an entry of a buffer, and at a row of the matrix. */
  record Slab(Buffer entries, long at, int first, int rows) {}

  DensePanels(Queue queue, Buffers owned, DenseMatrix data) {
    rows = data.rows();
    columns = data.columns();
    height = heightFor(queue, rows, Math.max(1, columns));
    long panelEntries = (long) height * Math.max(1, columns);
    queue.requireRoom(ceilDiv(rows, height) * panelEntries * queue.realBytes);
    long blockRows = Math.max(1, queue.mostReals() / panelEntries) * height;
    Panels host = Panels.of(data);
    for (long top = 0; top < rows; top += blockRows) {
      int first = (int) top, count = (int) Math.min(blockRows, rows - top);
      Buffer entries =
          owned.upload(
              ceilDiv(count, height) * columns,
              height * queue.realBytes,
              (line, lines, out) ->
                  pack(host, first, line, lines, new Reals(out, queue.precision)));
      blocks.add(new Slab(entries, 0, first, count));
    }
  }

  /** Panels are made equally full, so that padding is slight. */
  private static int heightFor(Queue queue, int rows, int columns) {
    int cached = CPU_ENTRIES / columns;
    int wanted =
        queue.gpuShape
            ? GPU_HEIGHT
            : cached < MIN_CPU_HEIGHT ? MAX_HEIGHT : Math.min(MAX_HEIGHT, cached);
    long most = Math.max(UNIT, Math.min(wanted, queue.mostReals() / columns) / UNIT * UNIT);
    long even = ceilDiv(ceilDiv(Math.max(1, rows), ceilDiv(Math.max(1, rows), most)), UNIT);
    // With an odd multiple, neighbouring columns do not collide in a CPU's cache.
    return (int)
        (UNIT
            * (even % 2 == 0 && even > 2 && !queue.gpuShape
                ? even + (UNIT * even < most ? 1 : -1)
                : even));
  }

  /** A line is one column of one panel. */
  private void pack(Panels host, int first, long firstLine, int lines, Reals out) {
    double[] zeros = new double[height];
    for (long line = firstLine; line < firstLine + lines; line++) {
      int column = (int) (line % columns), top = first + (int) (line / columns) * height;
      int end = top + Math.min(height, rows - top);
      for (int row = top, count; row < end; row += count) {
        int panel = row / host.height, at = row - panel * host.height;
        count = Math.min(end - row, host.rowsOf(panel) - at);
        out.put(host.data[panel], column * host.rowsOf(panel) + at, count);
      }
      out.put(zeros, 0, height - (end - top));
    }
  }

  int panels() {
    return (int) ceilDiv(rows, height);
  }

  /** Returns all the rows, in slabs of at most so many panels. */
  List<Slab> slabs(long panels) {
    List<Slab> slabs = new ArrayList<>();
    for (Slab block : blocks) {
      long inBlock = ceilDiv(block.rows, height), count = ceilDiv(inBlock, panels);
      for (long k = 0; k < count; k++) {
        long top = inBlock * k / count * height,
            end = Math.min(block.rows, inBlock * (k + 1) / count * height);
        slabs.add(
            new Slab(block.entries, top * columns, block.first + (int) top, (int) (end - top)));
      }
    }
    return slabs;
  }

  /** Returns a kernel's arguments: a slab with n chosen columns, and then the rest. */
  Object[] arguments(Slab slab, Buffer chosen, int n, Object... rest) {
    List<Object> all =
        new ArrayList<>(
            List.of(slab.entries, slab.at, height, columns, slab.first, slab.rows, chosen, n));
    all.addAll(Arrays.asList(rest));
    return all.toArray();
  }
}
