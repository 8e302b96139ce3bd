package dev.nadir.kernel.internal;

import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Vector;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Products with a dense matrix. Threads take whole outputs, or chunks of panels fixed by the shape,
 * so their number never changes a rounding. The columns of one kernel call lie far apart in the
 * panel, so that memory sees a few long streams and not many short ones.
 */
class DenseColumns extends Columns {
  private static final int MOST_CHUNKS = 16;
  private static final int WIDEST_FUSED = 2048;
  private static final int ROW_UNIT = 64;
  private static final Scratch PARTIAL_GRADIENTS = new Scratch();

  final Panels panels;

  DenseColumns(CpuBackend backend, Panels panels, int[] chosen) {
    super(backend, panels.rows, chosen);
    this.panels = panels;
  }

  @Override
  public Matrix select(int[] columns) {
    return new DenseColumns(backend, panels, Indices.pick(chosen, columns));
  }

  private int usefulThreads() {
    return backend.threadsFor((long) rows * chosen.length);
  }

  @Override
  void multiply(double[] x, double[] out) {
    int threads = usefulThreads();
    int slices = panels.data.length >= 4 * threads ? 1 : threads;
    Parallel.forEach(
        panels.data.length * slices,
        threads,
        task -> {
          int panel = task / slices;
          int from = Parallel.boundary(panels.rowsOf(panel), task % slices, slices, ROW_UNIT);
          int to = Parallel.boundary(panels.rowsOf(panel), task % slices + 1, slices, ROW_UNIT);
          multiply(panel, from, to - from, x, out);
        });
  }

  void multiply(int panel, int from, int n, double[] x, double[] out) {
    double[] a = panels.data[panel];
    int stride = panels.rowsOf(panel);
    int at = panel * panels.height + from;
    Arrays.fill(out, at, at + n, 0);
    int[] starts = new int[4];
    double[] factors = new double[4];
    int quarter = chosen.length / 4;
    for (int j = 0; j < quarter; j++) {
      for (int k = 0; k < 4; k++) {
        starts[k] = chosen[j + k * quarter] * stride + from;
        factors[k] = x[j + k * quarter];
      }
      kernels.axpy4(a, starts, factors, 0, out, at, n);
    }
    for (int j = 4 * quarter; j < chosen.length; j++) {
      kernels.axpy(x[j], a, chosen[j] * stride + from, out, at, n);
    }
  }

  @Override
  void multiplyTransposed(double[] r, double[] out) {
    int parts = usefulThreads();
    Parallel.forEach(
        parts,
        parts,
        part -> {
          int from = Parallel.boundary(chosen.length, part, parts, 4);
          int to = Parallel.boundary(chosen.length, part + 1, parts, 4);
          Arrays.fill(out, from, to, 0);
          for (int panel = 0; panel < panels.data.length; panel++) {
            addTransposed(panel, from, to, r, out, 0);
          }
        });
  }

  void addTransposed(int panel, int from, int to, double[] r, double[] out, int outAt) {
    double[] a = panels.data[panel];
    int n = panels.rowsOf(panel);
    int at = panel * panels.height;
    int[] starts = new int[8];
    double[] products = new double[8];
    // The last column stands in for any that are missing, so that all are summed in one way.
    int eighth = (to - from + 7) / 8;
    for (int first = from; first < from + eighth; first++) {
      for (int k = 0; k < 8; k++) {
        starts[k] = chosen[Math.min(first + k * eighth, to - 1)] * n;
      }
      kernels.dot8(a, starts, r, at, n, products);
      for (int k = 0, j = first; k < 8 && j < to; k++, j += eighth) {
        out[outAt + j] += products[k];
      }
    }
  }

  /** Uses each panel twice while it is in cache. */
  @Override
  double lossAndGradient(
      Observations observations, double[] x, double intercept, double[] slopes, double[] gradient) {
    int count = panels.data.length;
    int n = chosen.length;
    if (n > WIDEST_FUSED || count < 4) {
      return super.lossAndGradient(observations, x, intercept, slopes, gradient);
    }
    int chunks = Math.min(MOST_CHUNKS, count);
    double[] partial = PARTIAL_GRADIENTS.get(chunks * n);
    double[] losses = new double[chunks];
    Parallel.forEach(
        chunks,
        usefulThreads(),
        chunk -> {
          Arrays.fill(partial, chunk * n, (chunk + 1) * n, 0);
          int end = Parallel.boundary(count, chunk + 1, chunks, 1);
          for (int panel = Parallel.boundary(count, chunk, chunks, 1); panel < end; panel++) {
            int height = panels.rowsOf(panel);
            multiply(panel, 0, height, x, slopes);
            losses[chunk] += losses(observations, slopes, intercept, panel * panels.height, height);
            addTransposed(panel, 0, n, slopes, partial, chunk * n);
          }
        });
    Arrays.fill(gradient, 0, n, 0);
    for (int chunk = 0; chunk < chunks; chunk++) {
      kernels.axpy(1, partial, chunk * n, gradient, 0, n);
    }
    return kernels.sum(losses, 0, chunks);
  }

  @Override
  public void gram(
      int[] left,
      int[] right,
      @Nullable Vector weights,
      double @Nullable [] centres,
      double[] out) {
    double[] leftCentres = new double[left.length];
    double[] rightCentres = new double[right.length];
    if (centres != null) {
      Arrays.setAll(leftCentres, a -> centres[left[a]]);
      Arrays.setAll(rightCentres, b -> centres[right[b]]);
    }
    int[] leftColumns = Indices.pick(chosen, left);
    int[] rightColumns = left == right ? leftColumns : Indices.pick(chosen, right);
    new DenseGram(
            backend,
            panels,
            leftColumns,
            leftCentres,
            rightColumns,
            rightCentres,
            weightsOrOnes(weights))
        .into(out);
  }
}
