package dev.nadir.kernel.internal;

import java.util.Arrays;

/** Products of many dense columns with many vectors, in tiles of four by four. */
final class BlockProducts {
  /** Packed vectors per sweep of the columns: few enough to stay in the second-level cache. */
  private static final int BAND = 32;

  private static final int CACHED_ENTRIES = 1 << 19;
  private static final Scratch PACKED = new Scratch();

  private final CpuBackend backend;
  private final ArrayKernels kernels;
  private final Panels panels;

  BlockProducts(CpuBackend backend, Panels panels) {
    this.backend = backend;
    this.kernels = backend.kernels;
    this.panels = panels;
  }

  /** Sets out[k][j] to the product of column {@code columns[j]} with r[k]. */
  void transposedTimes(int[] columns, double[][] r, double[][] out) {
    int parts = backend.threadsFor((long) panels.rows * columns.length);
    Parallel.forEach(
        parts,
        parts,
        part -> {
          int from = Parallel.boundary(columns.length, part, parts, 4);
          int to = Parallel.boundary(columns.length, part + 1, parts, 4);
          double[] packed = PACKED.get((r.length + 3) * panels.height);
          for (double[] products : out) {
            Arrays.fill(products, from, to, 0);
          }
          for (int panel = 0; panel < panels.data.length; panel++) {
            int n = panels.rowsOf(panel);
            for (int k = 0; k < r.length; k++) {
              System.arraycopy(r[k], panel * panels.height, packed, k * n, n);
            }
            addTiles(panel, columns, from, to, packed, r.length, out, new int[r.length]);
          }
        });
  }

  /**
   * The left columns are centred and weighted as they are packed. The right ones are centred
   * afterwards, which costs digits only in proportion to mean over spread, not to its square.
   */
  void gram(
      int[] left,
      double[] leftCentres,
      int[] right,
      double[] rightCentres,
      double[] weights,
      double[] out) {
    int width = right.length;
    int threads = backend.threadsFor((long) panels.rows * left.length * width / 2);
    int bands = (left.length + BAND - 1) / BAND;
    int slices = bands >= 4 * threads ? 1 : threads;
    double[][] rowsOut = new double[BAND][];
    Arrays.fill(rowsOut, out);
    Arrays.fill(out, 0, left.length * width, 0);
    // All bands visit one group of panels before the next, so that memory is read once.
    int group = (int) Math.max(1, CACHED_ENTRIES / ((long) panels.height * Math.max(1, width)));
    for (int start = 0; start < panels.data.length; start += group) {
      int firstPanel = start;
      int endPanel = Math.min(panels.data.length, start + group);
    Parallel.forEach(
        bands * slices,
        threads,
        task -> {
          // The last bands of a symmetric block are the longest, so they go first.
          int first = (bands - 1 - task / slices) * BAND;
          int count = Math.min(BAND, left.length - first);
          int needed = left == right ? first + count : width;
          int from = Parallel.boundary(needed, task % slices, slices, 4);
          int to = Parallel.boundary(needed, task % slices + 1, slices, 4);
          double[] packed = PACKED.get(BAND * panels.height);
          double[] sums = new double[count];
          int[] outAt = new int[count];
          for (int panel = firstPanel; panel < endPanel; panel++) {
            int n = panels.rowsOf(panel);
            for (int k = 0; k < count; k++) {
              int a = first + k;
              kernels.centre(
                  panels.data[panel],
                  left[a] * n,
                  leftCentres[a],
                  weights,
                  panel * panels.height,
                  packed,
                  k * n,
                  n);
              sums[k] += kernels.sum(packed, k * n, n);
              outAt[k] = a * width;
            }
            addTiles(panel, right, from, to, packed, count, rowsOut, outAt);
          }
          for (int k = 0; k < count; k++) {
            for (int b = from; b < to; b++) {
              out[outAt[k] + b] -= sums[k] * rightCentres[b];
            }
          }
        });
}
    if (left == right) {
      for (int a = 0; a < width; a++) {
        for (int b = 0; b < a; b++) {
          out[b * width + a] = out[a * width + b];
        }
      }
    }
  }

  /** Adds packed vector k times column j to out[k][outAt[k] + j]. Ragged tiles are padded. */
  private void addTiles(
      int panel,
      int[] columns,
      int from,
      int to,
      double[] packed,
      int count,
      double[][] out,
      int[] outAt) {
    int n = panels.rowsOf(panel);
    Arrays.fill(packed, count * n, (count + 3) / 4 * 4 * n, 0);
    int[] starts = new int[4];
    double[] tile = new double[16];
    for (int j = from; j < to; j += 4) {
      int across = Math.min(4, to - j);
      for (int c = 0; c < 4; c++) {
        starts[c] = columns[j + Math.min(c, across - 1)] * n;
      }
      for (int k = 0; k < count; k += 4) {
        Arrays.fill(tile, 0);
        kernels.dot4x4(panels.data[panel], starts, packed, k * n, n, tile);
        for (int q = 0; q < Math.min(4, count - k); q++) {
          for (int c = 0; c < across; c++) {
            out[k + q][outAt[k + q] + j + c] += tile[4 * q + c];
          }
        }
      }
    }
  }
}
