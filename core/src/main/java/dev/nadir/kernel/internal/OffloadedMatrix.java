package dev.nadir.kernel.internal;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A matrix for the vectors of a device's host. Passes over all columns, and other products that
 * repay a round trip, run on the device; the rest on the host. Sizes alone decide.
 */
public final class OffloadedMatrix implements Matrix {
  /**
   * The entries of a product, and the multiply-adds of a Gram block, that take the host about 1 ms.
   */
  private static final long MIN_ENTRIES = 1 << 22, MIN_MULTIPLY_ADDS = 1 << 26;

  private final Backend device;
  private final DataMatrix data;
  private final Supplier<Matrix> onDevice;
  private final Matrix onHost;

  /** Null for all columns in order. */
  private final int @Nullable [] chosen;

  /** Takes a supplier of all the data on the device, which it asks at every use. */
  public OffloadedMatrix(Backend device, DataMatrix data, Supplier<Matrix> onDevice) {
    this(device, data, onDevice, device.host().matrix(data), null);
  }

  private OffloadedMatrix(
      Backend device,
      DataMatrix data,
      Supplier<Matrix> onDevice,
      Matrix onHost,
      int @Nullable [] chosen) {
    this.device = device;
    this.data = data;
    this.onDevice = onDevice;
    this.onHost = onHost;
    this.chosen = chosen;
  }

  @Override
  public int rows() {
    return onHost.rows();
  }

  @Override
  public int columns() {
    return onHost.columns();
  }

  @Override
  public Matrix select(int[] columns) {
    int[] picked = chosen == null ? columns.clone() : Indices.pick(chosen, columns);
    boolean all = picked.length == data.columns();
    for (int k = 0; all && k < picked.length; k++) {
      all = picked[k] == k;
    }
    return new OffloadedMatrix(device, data, onDevice, onHost.select(columns), all ? null : picked);
  }

  /** A device's sparse A·x reads every column, and its sparse selections are dear to set up. */
  private boolean isLarge() {
    return data instanceof SparseMatrix
        ? chosen == null && data.storedEntries() >= MIN_ENTRIES
        : (long) rows() * columns() >= MIN_ENTRIES;
  }

  @Override
  public void multiply(Vector x, Vector out) {
    multiply(List.of(x), List.of(out));
  }

  @Override
  public void multiply(List<Vector> xs, List<Vector> outs) {
    if (isLarge()) {
      offload(xs, outs, false);
    } else {
      onHost.multiply(xs, outs);
    }
  }

  @Override
  public void multiplyTransposed(Vector r, Vector out) {
    multiplyTransposed(List.of(r), List.of(out));
  }

  @Override
  public void multiplyTransposed(List<Vector> rs, List<Vector> outs) {
    if (chosen == null || isLarge()) {
      offload(rs, outs, true);
    } else {
      onHost.multiplyTransposed(rs, outs);
    }
  }

  private void offload(List<Vector> ins, List<Vector> outs, boolean transposed) {
    try (Workspace memory = new Workspace(device);
        Matrix view = chosen == null ? null : onDevice.get().select(chosen)) {
      List<Vector> sent = new ArrayList<>(), products = new ArrayList<>();
      ins.forEach(in -> sent.add(memory.vector(in.read())));
      outs.forEach(out -> products.add(memory.vector(out.size())));
      Matrix matrix = view == null ? onDevice.get() : view;
      if (transposed) {
        matrix.multiplyTransposed(sent, products);
      } else {
        matrix.multiply(sent, products);
      }
      for (int k = 0; k < outs.size(); k++) {
        outs.get(k).write(products.get(k).read());
      }
    }
  }

  /**
   * The host keeps sparse blocks, and those that are mostly of rows with no weight, which it skips.
   */
  @Override
  public void gram(
      int[] left,
      int[] right,
      @Nullable Vector weights,
      double @Nullable [] centres,
      double[] out) {
    if (data instanceof SparseMatrix
        || (double) rows() * left.length * right.length < MIN_MULTIPLY_ADDS
        || (weights != null && GatheredRows.count(weights.read(), rows()) < rows() / 2)) {
      onHost.gram(left, right, weights, centres, out);
      return;
    }
    try (Workspace memory = new Workspace(device);
        Matrix view = chosen == null ? null : onDevice.get().select(chosen)) {
      Vector sent = weights == null ? null : memory.vector(weights.read());
      (view == null ? onDevice.get() : view).gram(left, right, sent, centres, out);
    }
  }

  @Override
  public void loss(Observations observations, Vector x, @Nullable Vector gradient, Scalar value) {
    onHost.loss(observations, x, gradient, value);
  }

  @Override
  public void close() {
    onHost.close();
  }
}
