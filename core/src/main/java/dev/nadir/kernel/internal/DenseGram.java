package dev.nadir.kernel.internal;

import java.util.Arrays;

/**
 * A block of the Gram matrix of dense columns. A band of left columns is centred, weighted and
 * packed row by row, so that the inner loop is an outer product with no sums across lanes. Right
 * columns are read in place and centred afterwards, which costs digits only in proportion to mean
 * over spread, not to its square.
 */
final class DenseGram {
  /** All bands visit this many entries before moving on, so that memory is read once. */
  private static final int CACHED_ENTRIES = 1 << 20;

  private static final Scratch PACKED = new Scratch();
  private static final Scratch PRODUCTS = new Scratch();

  private final CpuBackend backend;
  private final Panels panels;
  private final int[] left, right;
  private final double[] leftCentres, rightCentres, weights;
  private final int band;

  DenseGram(
      CpuBackend backend,
      Panels panels,
      int[] left,
      double[] leftCentres,
      int[] right,
      double[] rightCentres,
      double[] weights) {
    this.backend = backend;
    this.panels = panels;
    this.left = left;
    this.leftCentres = leftCentres;
    this.right = right;
    this.rightCentres = rightCentres;
    this.weights = weights;
    band = backend.kernels.bandWidth();
  }

  void into(double[] out) {
    int width = right.length;
    int threads = backend.threadsFor((long) panels.rows * left.length * width / 2);
    int bands = (left.length + band - 1) / band;
    int slices = bands >= 4 * threads ? 1 : threads;
    int group = (int) Math.max(1, CACHED_ENTRIES / ((long) panels.height * Math.max(1, width)));
    Arrays.fill(out, 0, left.length * width, 0);
    for (int start = 0; start < panels.data.length; start += group) {
      int firstPanel = start;
      int endPanel = Math.min(panels.data.length, start + group);
      Parallel.forEach(
          bands * slices,
          threads,
          task -> {
            // The last bands of a symmetric block are the longest, so they go first.
            int first = (bands - 1 - task / slices) * band;
            int needed = left == right ? Math.min(width, first + band) : width;
            int from = Parallel.boundary(needed, task % slices, slices, 4);
            int to = Parallel.boundary(needed, task % slices + 1, slices, 4);
            addBand(first, from, to, firstPanel, endPanel, out);
          });
    }
    for (int a = 0; left == right && a < width; a++) {
      for (int b = 0; b < a; b++) {
        out[b * width + a] = out[a * width + b];
      }
    }
  }

  private void addBand(int first, int from, int to, int firstPanel, int endPanel, double[] out) {
    int count = Math.min(band, left.length - first);
    double[] packed = PACKED.get(band * panels.height);
    double[] products = PRODUCTS.get(band * (to - from + 3));
    Arrays.fill(products, 0, band * (to - from + 3), 0);
    double[] sums = new double[band];
    int[] starts = new int[4];
    for (int panel = firstPanel; panel < endPanel; panel++) {
      int n = panels.rowsOf(panel);
      for (int k = 0; k < band; k++) {
        // Ragged bands and tiles repeat their last column, and the surplus is dropped.
        sums[k] += pack(panel, first + Math.min(k, count - 1), packed, k);
      }
      for (int b = from; b < to; b += 4) {
        for (int c = 0; c < 4; c++) {
          starts[c] = right[Math.min(b + c, to - 1)] * n;
        }
        backend.kernels.bandTimes4(
            packed, panels.data[panel], starts, n, products, (b - from) * band);
      }
    }
    for (int k = 0; k < count; k++) {
      for (int b = from; b < to; b++) {
        out[(first + k) * right.length + b] +=
            products[(b - from) * band + k] - sums[k] * rightCentres[b];
      }
    }
  }

  /** Writes one left column to its place in each row of the band, and returns its sum. */
  private double pack(int panel, int a, double[] packed, int place) {
    double[] entries = panels.data[panel];
    int n = panels.rowsOf(panel);
    int start = left[a] * n;
    int firstRow = panel * panels.height;
    double centre = leftCentres[a];
    double sum = 0;
    for (int i = 0; i < n; i++) {
      double value = (entries[start + i] - centre) * weights[firstRow + i];
      packed[i * band + place] = value;
      sum += value;
    }
    return sum;
  }
}
