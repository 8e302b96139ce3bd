package dev.nadir.kernel.internal;

import static dev.nadir.kernel.internal.TileKernel.VECTORS;

import java.util.Arrays;

/**
 * A·x for several x and a dense A. Threads take slices of rows, and every entry is summed in a
 * fixed order, so their number never changes a rounding.
 */
final class DirectProducts {
  /** The columns that a tile sums before its sums leave the registers. */
  private static final int DEPTH = 64;

  /** The most rows of a task, so that its sums stay in cache. */
  private static final int MAX_SLICE = 1040;

  /** Slices begin at a whole number of tiles of any height. */
  private static final int SLICE_UNIT = 32;

  /** With fewer panels, each is cut into slices of rows to balance the load. */
  private static final int MIN_PANELS_PER_THREAD = 4;

  private static final Scratch FACTORS = new Scratch();
  private static final Scratch SUMS = new Scratch();

  private final CpuBackend backend;
  private final Panels panels;
  private final int[] columns;
  private final double[][] xs, outs;

  DirectProducts(CpuBackend backend, Panels panels, int[] columns, double[][] xs, double[][] outs) {
    this.backend = backend;
    this.panels = panels;
    this.columns = columns;
    this.xs = xs;
    this.outs = outs;
  }

  void compute() {
    int count = panels.data.length;
    int threads = backend.threadsFor((long) panels.rows * columns.length * xs.length / 2);
    int shares = count >= MIN_PANELS_PER_THREAD * threads ? 1 : threads;
    int height = Math.min(panels.height, panels.rows);
    int slices = shares * (1 + height / (shares * MAX_SLICE + 1));
    Parallel.forEach(
        count * slices,
        threads,
        task -> {
          int panel = task / slices, n = panels.rowsOf(panel);
          int from = Parallel.boundary(n, task % slices, slices, SLICE_UNIT);
          int to = Parallel.boundary(n, task % slices + 1, slices, SLICE_UNIT);
          if (from < to) {
            new Slice(panel, from, to - from).compute();
          }
        });
  }

  /** Some rows of one panel. */
  private final class Slice {
    private final ArrayKernels kernels = backend.beginKernel();
    private final int[] starts = new int[4];
    private final double[] entries;
    private final int height, top, rows, outAt;

    Slice(int panel, int top, int rows) {
      entries = panels.data[panel];
      height = panels.rowsOf(panel);
      this.top = top;
      this.rows = rows;
      outAt = panel * panels.height + top;
    }

    void compute() {
      kernels
          .tileKernel((long) rows * columns.length * xs.length)
          .filter(kernel -> kernel.tileHeight() <= height)
          .ifPresentOrElse(kernel -> new Tiles(kernel).compute(), this::byColumns);
    }

    private int startOf(int j) {
      return columns[j] * height + top;
    }

    /** Adds four columns to every output while they are in cache. */
    private void byColumns() {
      for (double[] out : outs) {
        Arrays.fill(out, outAt, outAt + rows, 0);
      }
      double[] factors = new double[4];
      int quarter = columns.length / 4;
      for (int j = 0; j < quarter; j++) {
        addFour(j, quarter, factors);
      }
      for (int j = 4 * quarter; j < columns.length; j++) {
        for (int k = 0; k < xs.length; k++) {
          kernels.axpy(xs[k][j], entries, startOf(j), outs[k], outAt, rows);
        }
      }
    }

    private void addFour(int j, int step, double[] factors) {
      starts[0] = startOf(j);
      starts[1] = startOf(j + step);
      starts[2] = startOf(j + 2 * step);
      starts[3] = startOf(j + 3 * step);
      for (int k = 0; k < xs.length; k++) {
        factors[0] = xs[k][j];
        factors[1] = xs[k][j + step];
        factors[2] = xs[k][j + 2 * step];
        factors[3] = xs[k][j + 3 * step];
        kernels.axpy4(entries, starts, factors, outs[k], outAt, rows);
      }
    }

    /** The slice's sums, tile after tile. A ragged one moves up, and repeats some rows. */
    private final class Tiles {
      private final TileKernel kernel;
      private final int tile, count;
      private final int padded = (xs.length + VECTORS - 1) / VECTORS * VECTORS;
      private final int[] columnStarts = new int[DEPTH];
      private final double[] factors = FACTORS.get(padded * DEPTH);
      private final double[] sums;

      Tiles(TileKernel kernel) {
        this.kernel = kernel;
        tile = kernel.tileHeight();
        count = (rows + tile - 1) / tile;
        sums = SUMS.get(count * padded * tile);
      }

      void compute() {
        Arrays.fill(sums, 0, count * padded * tile, 0);
        for (int first = 0; first < columns.length; first += DEPTH) {
          add(first, Math.min(DEPTH, columns.length - first));
        }
        for (int k = 0; k < xs.length; k++) {
          unpack(k);
        }
      }

      private int firstRowOf(int index) {
        return Math.min(index * tile, rows - tile);
      }

      private void add(int first, int depth) {
        for (int j = 0; j < depth; j++) {
          columnStarts[j] = startOf(first + j);
        }
        for (int k = 0; k < padded; k++) {
          pack(k, first, depth);
        }
        for (int index = 0; index < count; index++) {
          int row = firstRowOf(index);
          for (int k = 0; k < padded; k += VECTORS) {
            int at = (index * padded + k) * tile;
            kernel.addTile(entries, columnStarts, row, depth, factors, k * DEPTH, sums, at);
          }
        }
      }

      /** The last x stands in for any that are missing. */
      private void pack(int k, int first, int depth) {
        double[] x = xs[Math.min(k, xs.length - 1)];
        int at = k / VECTORS * VECTORS * DEPTH + k % VECTORS;
        for (int j = 0; j < depth; j++) {
          factors[at + j * VECTORS] = x[first + j];
        }
      }

      private void unpack(int k) {
        for (int index = 0; index < count; index++) {
          int row = index * tile, at = (index * padded + k) * tile + row - firstRowOf(index);
          System.arraycopy(sums, at, outs[k], outAt + row, Math.min(tile, rows - row));
        }
      }
    }
  }
}
