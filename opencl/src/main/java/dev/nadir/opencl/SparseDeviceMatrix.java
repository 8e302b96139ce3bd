package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.LOAD;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.opencl.Queue.Strided;
import dev.nadir.opencl.SparseLines.Block;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A sparse matrix, held by column and, once A·x needs it, by row, so that no write collides. */
final class SparseDeviceMatrix extends DeviceMatrix {
  /** The entries of a Gram block that are read back at once. */
  private static final int GRAM_ENTRIES = 1 << 20;

  private final Storage storage;
  private @Nullable Segments ownColumns;

  private @Nullable Uses uses;

  /** The places in the selection, by stored column, and where each column's begin. */
  private record Uses(Buffer firsts, Buffer places) {}

  /** What all views share. */
  private static final class Storage {
    final SparseMatrix data;
    final SparseLines byColumn;
    final Buffers owned;
    @Nullable Segments rows;

    Storage(Queue queue, Buffers owned, SparseMatrix data) {
      this.data = data;
      this.owned = owned;
      byColumn = new SparseLines(queue, owned, data);
    }
  }

  private SparseDeviceMatrix(OpenClBackend backend, Buffers owned, Storage storage, int[] chosen) {
    super(backend, owned, storage.data.rows(), chosen);
    this.storage = storage;
  }

  static Matrix upload(OpenClBackend backend, Buffers owned, SparseMatrix data) {
    Queue queue = backend.queue;
    queue.requireRoom(2 * data.storedEntries() * (Integer.BYTES + queue.realBytes));
    return new SparseDeviceMatrix(
        backend, owned, new Storage(queue, owned, data), Indices.upTo(data.columns()));
  }

  @Override
  public Matrix select(int[] columns) {
    return new SparseDeviceMatrix(
        backend, new Buffers(queue), storage, Indices.pick(chosen, columns));
  }

  private Segments byRow() {
    if (storage.rows == null) {
      if (storage.owned.isEmpty() && storage.data.storedEntries() > 0) {
        throw new IllegalStateException("the matrix is closed");
      }
      SparseLines lines = new SparseLines(queue, storage.owned, storage.data.transpose());
      storage.rows = new Segments(queue, storage.owned, lines, Indices.upTo(rows()));
    }
    return storage.rows;
  }

  private Segments byColumn() {
    if (ownColumns == null) {
      ownColumns = new Segments(queue, owned, storage.byColumn, chosen);
    }
    return ownColumns;
  }

  private Uses uses() {
    if (uses == null) {
      int[] firsts = new int[storage.data.columns() + 1], places = new int[chosen.length];
      for (int column : chosen) {
        firsts[column]++;
      }
      for (int column = 1; column < firsts.length; column++) {
        firsts[column] += firsts[column - 1];
      }
      for (int place = 0; place < places.length; place++) {
        places[--firsts[chosen[place]]] = place;
      }
      uses = new Uses(owned.upload(firsts), owned.upload(places));
    }
    return uses;
  }

  @Override
  int mostVectors() {
    SparseMatrix data = storage.data;
    long longest =
        Segments.most(
            queue, data.storedEntries(), Math.max(rows(), Math.max(columns(), data.columns())));
    return Segments.WIDTH * longest <= Math.min(Integer.MAX_VALUE, queue.mostReals())
        ? Segments.WIDTH
        : 1;
  }

  private static int widthFor(int vectors) {
    return vectors == 1 ? 1 : Segments.WIDTH;
  }

  /** Returns room for interleaved vectors, in which those that are missing are zero. */
  private Buffer interleaved(Buffers scratch, int vectors, int size) {
    int width = widthFor(vectors);
    Buffer buffer = scratch.reals((long) width * size);
    if (vectors < width) {
      queue.fill(buffer, 0, width * size, 0);
    }
    return buffer;
  }

  @Override
  void predict(Buffer x, boolean intercept, Buffer z) {
    predict(List.of(x), intercept, List.of(z));
  }

  @Override
  void predict(List<Buffer> xs, List<Buffer> zs) {
    predict(xs, false, zs);
  }

  private void predict(List<Buffer> xs, boolean intercept, List<Buffer> zs) {
    int width = widthFor(xs.size()), stored = storage.data.columns();
    try (Buffers scratch = new Buffers(queue)) {
      Buffer spread = interleaved(scratch, xs.size(), stored);
      for (int k = 0; k < xs.size(); k++) {
        queue.forEach(
            queue.kernel(Segments.program(width), "spread"),
            stored,
            4 * LOAD,
            uses().firsts,
            uses().places,
            stored,
            xs.get(k),
            spread,
            k);
      }
      byRow()
          .multiply(
              width,
              spread,
              sums -> {
                for (int k = 0; k < xs.size(); k++) {
                  sums.write(k, xs.get(k), intercept ? columns() : -1, zs.get(k), 0);
                }
              });
    }
  }

  @Override
  void correlate(Buffer r, Buffer out) {
    byColumn().multiply(1, r, sums -> sums.write(0, out, 0));
  }

  @Override
  void correlate(List<Buffer> rs, List<Buffer> outs) {
    try (Buffers scratch = new Buffers(queue)) {
      Buffer all = interleaved(scratch, rs.size(), rows());
      for (int k = 0; k < rs.size(); k++) {
        queue.copy(new Strided(rs.get(k)), new Strided(all, k, Segments.WIDTH), rows());
      }
      byColumn()
          .multiply(
              Segments.WIDTH,
              all,
              sums -> {
                for (int k = 0; k < outs.size(); k++) {
                  sums.write(k, outs.get(k), 0);
                }
              });
    }
  }

  /** The left columns become dense vectors, a few at a time; centring is done on the host. */
  @Override
  void gram(GramBlock block, DeviceVector weights, double[] out) {
    int most = (int) Math.max(1, Math.min(queue.mostReals(), GRAM_ENTRIES) / block.right);
    double[] sums = new double[block.columns.length];
    try (Buffers scratch = new Buffers(queue)) {
      Segments right =
          new Segments(queue, scratch, storage.byColumn, Arrays.copyOf(block.columns, block.right));

      Buffer products = scratch.reals((long) Math.min(most, block.left) * block.right),
          totals = scratch.reals(sums.length);
      for (int from = 0; from < block.left; from += most) {
        int to = Math.min(block.left, from + most);
        uncentred(
            Arrays.copyOfRange(block.columns, block.right + from, block.right + to),
            right,
            block.right,
            weights.input(),
            products);
        double[] band = queue.read(products, (to - from) * block.right);
        System.arraycopy(band, 0, out, from * block.right, (to - from) * block.right);
      }
      new Segments(queue, scratch, storage.byColumn, block.columns)
          .multiply(1, weights.input(), all -> all.write(0, totals, 0));
      queue.read(totals, sums, sums.length);
    }
    double total = weights.sum();
    for (int a = 0; a < block.left; a++) {
      double centre = block.centres[block.right + a],
          centredSum = sums[block.right + a] - centre * total;
      for (int b = 0; b < block.right; b++) {
        out[a * block.right + b] -= centre * sums[b] + centredSum * block.centres[b];
      }
    }
  }

  private void uncentred(int[] left, Segments right, int across, Buffer weights, Buffer out) {
    int width = mostVectors();
    try (Buffers scratch = new Buffers(queue)) {
      Buffer dense = scratch.reals((long) width * rows());
      for (int from = 0; from < left.length; from += width) {
        int first = from, count = Math.min(width, left.length - from);
        queue.fill(dense, 0, width * rows(), 0);
        for (int k = 0; k < count; k++) {
          scatter(left[first + k], weights, dense, width, k);
        }
        right.multiply(
            width,
            dense,
            sums -> {
              for (int k = 0; k < count; k++) {
                sums.write(k, out, (long) (first + k) * across);
              }
            });
      }
    }
  }

  private void scatter(int column, Buffer weights, Buffer dense, int width, int vector) {
    for (Block block : storage.byColumn.blocks) {
      int begin = Math.max(block.from(), storage.byColumn.start(column));
      int count = Math.min(block.to(), storage.byColumn.start(column + 1)) - begin;
      if (count > 0) {
        queue.forEach(
            queue.kernel(Segments.program(width), "scatter"),
            count,
            4 * LOAD,
            block.indices(),
            block.values(),
            block.from(),
            block.to(),
            begin - block.from(),
            count,
            weights,
            dense,
            vector);
      }
    }
  }
}
