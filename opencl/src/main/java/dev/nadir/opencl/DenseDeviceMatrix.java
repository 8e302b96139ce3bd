package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.LOAD;
import static dev.nadir.opencl.Queue.ceilDiv;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.opencl.DensePanels.Slab;
import dev.nadir.opencl.Kernels.Kernel;
import dev.nadir.opencl.Queue.Strided;
import java.util.List;
import java.util.function.Consumer;

/**
 * Products with a dense matrix. Where the result has too few entries to occupy the device, each sum
 * is cut into parts, which a second launch adds up in a fixed order.
 */
final class DenseDeviceMatrix extends DeviceMatrix {
  /**
   * In the one-pass gradient, a GPU's item holds so many entries, and so many items share a column.
   */
  private static final int HELD = 16, MIN_LANES = 8;

  private static final Kernels.Source GPU =
      new Kernels.Text(
          Kernels.define("HELD", HELD)
              + Kernels.define("MIN_LANES", MIN_LANES)
              + Programs.resource("dense-gpu.cl"));
  private static final Kernels.Source CPU =
      new Kernels.Text(
          Kernels.define("MAX_HEIGHT", DensePanels.MAX_HEIGHT) + Programs.resource("dense-cpu.cl"));

  /** A part of A·x has at least so many columns. */
  private static final int MIN_PART_COLUMNS = 16;

  /** In Aᵀ·r, a GPU's item takes four columns, and at least so many items share them. */
  private static final int WARP = 32;

  /**
   * A CPU's task takes at least so many columns of Aᵀ·r, and the one-pass gradient at most these.
   */
  private static final int MIN_CPU_COLUMNS = 512, MAX_CPU_ONE_PASS = 2048;

  private final DensePanels data;
  private final Kernels.Source source;

  private DenseDeviceMatrix(OpenClBackend backend, Buffers owned, DensePanels data, int[] chosen) {
    super(backend, owned, data.rows, chosen);
    this.data = data;
    source = queue.gpuShape ? GPU : CPU;
  }

  static Matrix upload(OpenClBackend backend, Buffers owned, DenseMatrix data) {
    return new DenseDeviceMatrix(
        backend, owned, new DensePanels(backend.queue, owned, data), Indices.upTo(data.columns()));
  }

  @Override
  public Matrix select(int[] columns) {
    return new DenseDeviceMatrix(backend, new Buffers(queue), data, Indices.pick(chosen, columns));
  }

  private long work(int rows) {
    return (long) LOAD * rows * columns();
  }

  /** Runs kernels that write so many parts of {@code size} entries, and leaves their sum in out. */
  private void inParts(int parts, int size, Buffer out, Consumer<Buffer> kernels) {
    try (Buffers scratch = new Buffers(queue)) {
      Buffer partial = parts == 1 ? out : scratch.reals((long) parts * size);
      kernels.accept(partial);
      if (parts > 1) {
        queue.sumParts(new Strided(partial), parts, size, new Strided(out), size);
      }
    }
  }

  @Override
  void predict(Buffer x, boolean intercept, Buffer z) {
    Kernel kernel = queue.kernel(source, "multiply");
    int down = queue.gpuShape ? kernel.group() : data.height;
    int parts =
        queue.partsFor(work(rows()), ceilDiv(rows(), down), columns() / MIN_PART_COLUMNS, rows());
    inParts(
        parts,
        rows(),
        z,
        out -> {
          for (Slab slab : data.slabs(data.panels())) {
            queue.launch(
                kernel,
                ceilDiv(slab.rows(), down) * parts,
                work(slab.rows()),
                data.arguments(
                    slab, chosenOnDevice(), columns(), parts, x, intercept, out, rows()));
          }
        });
  }

  @Override
  void correlate(Buffer r, Buffer result) {
    Kernel kernel = queue.kernel(source, "multiply_transposed");
    int across =
        queue.gpuShape
            ? Math.min(4 * Math.max(1, kernel.group() / WARP), Math.max(4, atLeast(columns())))
            : (int) Math.max(MIN_CPU_COLUMNS, ceilDiv(columns(), queue.tasksFor(work(rows()))));
    long tiles = ceilDiv(columns(), across);
    int parts = partsOfRows(tiles);
    inParts(
        parts, columns(), result, out -> sumOverRows(kernel, tiles, parts, parts, across, r, out));
  }

  /** Returns the least power of two that is not below a count, which is taken as at most 2³⁰. */
  private static int atLeast(long count) {
    return (int) Long.highestOneBit(2 * Math.min(count, 1 << 30) - 1);
  }

  private int partsOfRows(long tiles) {
    return queue.partsFor(Math.min(work(rows()), queue.maxWork), tiles, data.panels(), columns());
  }

  /** Slabs are as high as one launch allows, so that each has all the tasks. */
  private void sumOverRows(Kernel kernel, long tiles, int parts, Object... rest) {
    for (Slab slab : data.slabs(Math.max(parts, queue.maxWork / work(data.height)))) {
      queue.launch(
          kernel,
          tiles * parts,
          work(slab.rows()),
          data.arguments(slab, chosenOnDevice(), columns(), rest));
    }
  }

  @Override
  boolean predictWithGradient(
      Observations seen, Buffer x, boolean intercept, Buffer z, Buffer gradient) {
    Kernel kernel = queue.kernel(source, "gradient");
    int lanes = kernel.group() / atLeast(ceilDiv(columns(), HELD));
    boolean fits = queue.gpuShape ? lanes >= MIN_LANES : columns() <= MAX_CPU_ONE_PASS;
    // A task takes whole panels, so a short matrix is better served by two passes.
    if (!fits
        || (data.panels() > 1 && data.panels() < queue.device.units())
        || work(data.height) > queue.maxWork) {
      return false;
    }
    Loss loss = seen.loss();
    double width = loss.kind() == Loss.Kind.HUBER ? loss.width() : Double.POSITIVE_INFINITY;
    Buffer targets = own("targets", seen.targets(), rows()).input();
    Buffer weights = own("weights", seen.weights(), rows()).input();
    boolean logistic = loss.kind() == Loss.Kind.LOGISTIC;
    int parts = partsOfRows(1);
    inParts(
        parts,
        columns(),
        gradient,
        out ->
            sumOverRows(
                kernel, 1, parts, parts, lanes, x, intercept, z, targets, weights, logistic, width,
                out));
    return true;
  }

  @Override
  int mostVectors() {
    return TiledProducts.mostVectors(queue, data, columns());
  }

  @Override
  void predict(List<Buffer> xs, List<Buffer> zs) {
    new TiledProducts(queue, data).multiply(chosenOnDevice(), columns(), xs, zs);
  }

  @Override
  void correlate(List<Buffer> rs, List<Buffer> outs) {
    new TiledProducts(queue, data).multiplyTransposed(chosenOnDevice(), columns(), rs, outs);
  }

  @Override
  void gram(GramBlock block, DeviceVector weights, double[] out) {
    new TiledProducts(queue, data).gram(block, weights.input(), out);
  }
}
