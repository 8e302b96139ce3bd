package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.LOAD;
import static dev.nadir.opencl.Queue.ceilDiv;

import dev.nadir.opencl.DensePanels.Slab;
import dev.nadir.opencl.Kernels.Kernel;
import dev.nadir.opencl.Queue.Strided;
import java.util.List;

/** The matrix-matrix products of a dense matrix: with several vectors, and with itself. */
final class TiledProducts {
  /** The most vectors of one product, and their entries unless the matrix is many times larger. */
  private static final int MAX_VECTORS = 64, MAX_ENTRIES = 1 << 22;

  /** A larger Gram block is computed in bands, without its symmetry. */
  private static final int MAX_GRAM_ENTRIES = 1 << 25;

  /** A part of A·X has at least so many columns. */
  private static final int MIN_PART_COLUMNS = 256;

  /** On a CPU every band of left vectors reads a slab, so that should stay in cache. */
  private static final int CPU_SLAB_ENTRIES = 1 << 21;

  /** The host transposes in squares of this side, which is one line of its cache. */
  private static final int SQUARE = 8;

  private final Queue queue;
  private final DensePanels data;

  TiledProducts(Queue queue, DensePanels data) {
    this.queue = queue;
    this.data = data;
  }

  static int mostVectors(Queue queue, DensePanels data, int columns) {
    long longest = Math.max((long) data.panels() * data.height, columns);
    long fitting =
        Math.min(queue.mostReals(), Math.max(MAX_ENTRIES, (long) data.rows * columns / 8))
            / longest;
    return wholeBands(queue, Math.min(MAX_VECTORS, fitting), columns);
  }

  /** A CPU pads the left vectors to whole bands, which must fit too. Returns 1 if none does. */
  private static int wholeBands(Queue queue, long count, int columns) {
    int band = queue.gpuShape ? 1 : Tiling.of(queue, (int) count).left(1);
    return (int) Math.max(1, Math.min(count, queue.mostReals() / columns / band * band));
  }

  private Buffer packed(Buffers scratch, List<Buffer> vectors, int size) {
    Buffer all = scratch.reals((long) vectors.size() * size);
    for (int k = 0; k < vectors.size(); k++) {
      queue.copy(new Strided(vectors.get(k)), new Strided(all, (long) k * size, 1), size);
    }
    return all;
  }

  void multiply(Buffer chosen, int n, List<Buffer> xs, List<Buffer> zs) {
    int count = xs.size(), padded = data.panels() * data.height;
    Tiling tiling = Tiling.of(queue, count);
    Kernel kernel = queue.kernel(tiling, "multiply_several");
    int down = queue.gpuShape ? tiling.right(kernel.group()) : data.height;
    long across = queue.gpuShape ? ceilDiv(count, tiling.left(kernel.group())) : 1;
    long perRow =
        (long) n
            * (LOAD + ceilDiv(count, tiling.left(kernel.group())) * tiling.left(kernel.group()));
    long size = (long) count * padded;
    int parts =
        queue.partsFor(
            perRow * data.rows, ceilDiv(data.rows, down) * across, n / MIN_PART_COLUMNS, size);
    try (Buffers scratch = new Buffers(queue)) {
      Buffer vectors = packed(scratch, xs, n), partial = scratch.reals(parts * size);
      for (Slab slab : data.slabs(data.panels())) {
        queue.launch(
            kernel,
            ceilDiv(slab.rows(), down) * across * parts,
            perRow * slab.rows(),
            data.arguments(slab, chosen, n, parts, count, vectors, partial, padded));
      }
      for (int k = 0; k < count; k++) {
        queue.sumParts(
            new Strided(partial, (long) k * padded, 1),
            parts,
            size,
            new Strided(zs.get(k)),
            data.rows);
      }
    }
  }

  void multiplyTransposed(Buffer chosen, int n, List<Buffer> rs, List<Buffer> outs) {
    try (Buffers scratch = new Buffers(queue)) {
      Buffer vectors = packed(scratch, rs, data.rows);
      InnerProducts products = new InnerProducts(scratch, rs.size(), n, false);
      products.compute(chosen, false, vectors, vectors);
      for (int k = 0; k < rs.size(); k++) {
        Strided own =
            new Strided(products.partial, (long) k * products.leftStep, products.rightStep);
        queue.sumParts(own, products.parts, products.size, new Strided(outs.get(k)), n);
      }
    }
  }

  void gram(GramBlock block, Buffer weights, double[] out) {
    int most =
        wholeBands(queue, Math.max(MAX_VECTORS, MAX_GRAM_ENTRIES / block.right), block.right);
    for (int from = 0; from < block.left; from += most) {
      gram(block.band(from, Math.min(block.left, from + most)), weights, out, from * block.right);
    }
  }

  private void gram(GramBlock block, Buffer weights, double[] out, int at) {
    try (Buffers scratch = new Buffers(queue)) {
      InnerProducts products = new InnerProducts(scratch, block.left, block.right, block.symmetric);
      if (block.symmetric && products.parts > 1) {
        // The tiles above the diagonal are summed with the rest.
        queue.fill(products.partial, 0, products.parts * products.size, 0);
      }
      products.compute(scratch.upload(block.columns), true, scratch.upload(block.centres), weights);
      Strided first = new Strided(products.partial);
      if (products.parts > 1) {
        queue.sumParts(first, products.parts, products.size, first, products.size);
      }
      double[] sums = queue.read(products.partial, products.size);
      for (int top = 0; top < block.left; top += SQUARE) {
        for (int from = 0; from < block.right; from += SQUARE) {
          products.unpack(sums, top, from, out, at);
        }
      }
    }
  }

  /** The parts of the inner products of some left vectors with some columns. */
  private final class InnerProducts {
    final Buffer partial;

    /** The distances between entries of a part. */
    final int leftStep, rightStep;

    final int parts, size;

    private final Kernel kernel;
    private final int count, n;
    private final boolean symmetric;
    private final long bands, tiles, perRow;

    InnerProducts(Buffers scratch, int count, int n, boolean symmetric) {
      this.count = count;
      this.n = n;
      this.symmetric = symmetric;
      Tiling tiling = Tiling.of(queue, count);
      kernel = queue.kernel(tiling, "inner_products");
      int left = tiling.left(kernel.group());
      bands = ceilDiv(count, left);
      tiles = bands * ceilDiv(n, tiling.right(kernel.group()));
      // All of a symmetric matrix counts, since a launch may get only tiles that are needed.
      perRow = bands * n * (left + (queue.gpuShape || bands == 1 ? LOAD : 0));
      leftStep = queue.gpuShape ? n : 1;
      rightStep = queue.gpuShape ? 1 : (int) bands * left;
      size = Math.multiplyExact(n, queue.gpuShape ? count : rightStep);
      // Summing the parts of a large result costs a CPU more than a few uneven tasks do.
      long most =
          !queue.gpuShape && bands > 1 && tiles >= 2L * queue.device.units() ? 1 : slabPanels();
      parts =
          queue.partsFor(
              perRow * Math.min(data.rows, slabPanels() * data.height), tiles, most, size);
      partial = scratch.reals((long) parts * size);
    }

    /** Copies a square of the sums to their rows in out, mirrored if they were not computed. */
    void unpack(double[] sums, int top, int from, double[] out, int at) {
      for (int a = top; a < Math.min(count, top + SQUARE); a++) {
        int end = Math.min(n, from + SQUARE), computed = symmetric ? Math.min(end, a + 1) : end;
        for (int b = from; b < computed; b++) {
          out[at + a * n + b] = sums[a * leftStep + b * rightStep];
        }
        for (int b = Math.max(from, computed); b < end; b++) {
          out[at + a * n + b] = sums[b * leftStep + a * rightStep];
        }
      }
    }

    private long slabPanels() {
      long panels = Math.min(data.panels(), queue.maxWork / (perRow * data.height));
      boolean reread = !queue.gpuShape && bands > 1;
      return Math.max(
          1, reread ? Math.min(panels, CPU_SLAB_ENTRIES / ((long) n * data.height)) : panels);
    }

    /** The rows' buffer holds the weights of a Gram matrix, and else the vectors. */
    void compute(Buffer chosen, boolean gram, Buffer centres, Buffer byRow) {
      for (Slab slab : data.slabs(slabPanels())) {
        queue.launch(
            kernel,
            tiles * parts,
            perRow * slab.rows(),
            data.arguments(
                slab, chosen, n, parts, count, gram, symmetric, centres, byRow, byRow, data.rows,
                partial));
      }
    }
  }
}
