package dev.nadir.opencl;

import dev.nadir.internal.Require;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.LossTerms;
import dev.nadir.opencl.Queue.Strided;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Chosen columns of a matrix on a device. The queue's lock guards its scratch buffers. */
abstract class DeviceMatrix implements Matrix {
  private static final Map<Loss.Kind, Fused> ROW_PROGRAMS =
      LossTerms.programs(DeviceMatrix::rowProgram);

  final OpenClBackend backend;
  final Queue queue;
  final Buffers owned;
  final int[] chosen;

  private final int rows;
  private @Nullable Buffer chosenOnDevice;
  private @Nullable DeviceVector slopes;
  private @Nullable Scalar slopeSum;

  DeviceMatrix(OpenClBackend backend, Buffers owned, int rows, int[] chosen) {
    this.backend = backend;
    this.queue = backend.queue;
    this.owned = owned;
    this.rows = rows;
    this.chosen = chosen;
  }

  static Matrix upload(OpenClBackend backend, DataMatrix data) {
    Buffers owned = new Buffers(backend.queue);
    try {
      return data instanceof DenseMatrix dense
          ? DenseDeviceMatrix.upload(backend, owned, dense)
          : SparseDeviceMatrix.upload(backend, owned, (SparseMatrix) data);
    } catch (RuntimeException | OutOfMemoryError e) {
      owned.close();
      throw e;
    }
  }

  private static Fused rowProgram(Loss.Kind kind) {
    return Fused.define(
        f -> {
          Term z = f.vector(), y = f.vector(), weight = f.vector();
          LossTerms row = LossTerms.of(kind, z, y, f.parameter());
          Term slope = weight.times(row.slope());
          f.store(z, slope);
          f.sum(weight.times(row.value()));
          f.sum(slope);
        });
  }

  /** This and the other products are called only if the matrix has rows and columns. */
  abstract void predict(Buffer x, boolean intercept, Buffer z);

  abstract void correlate(Buffer r, Buffer out);

  /** Predicts and also computes the gradient, if this matrix can do both in one pass. */
  boolean predictWithGradient(
      Observations observations, Buffer x, boolean intercept, Buffer z, Buffer gradient) {
    return false;
  }

  /** Returns how many vectors one product can take; at least 1. */
  abstract int mostVectors();

  abstract void predict(List<Buffer> xs, List<Buffer> zs);

  abstract void correlate(List<Buffer> rs, List<Buffer> outs);

  /** As {@link #gram}, for a block that is not empty. */
  abstract void gram(GramBlock block, DeviceVector weights, double[] out);

  final Buffer chosenOnDevice() {
    if (chosenOnDevice == null) {
      chosenOnDevice = owned.upload(chosen);
    }
    return chosenOnDevice;
  }

  final DeviceVector own(String name, Vector vector, int size) {
    Require.sameSize(name, vector.size(), size);
    Require.that(vector.backend() == backend, "operands belong to different backends");
    return (DeviceVector) vector;
  }

  private boolean isEmpty() {
    return rows == 0 || chosen.length == 0;
  }

  @Override
  public final int rows() {
    return rows;
  }

  @Override
  public final int columns() {
    return chosen.length;
  }

  @Override
  public final void multiply(Vector x, Vector out) {
    multiply(List.of(x), List.of(out));
  }

  @Override
  public final void multiply(List<Vector> xs, List<Vector> outs) {
    inBatches("x", xs, columns(), outs, rows, (x, z) -> predict(x, false, z), this::predict);
  }

  @Override
  public final void multiplyTransposed(Vector r, Vector out) {
    multiplyTransposed(List.of(r), List.of(out));
  }

  @Override
  public final void multiplyTransposed(List<Vector> rs, List<Vector> outs) {
    inBatches("r", rs, rows, outs, columns(), this::correlate, this::correlate);
  }

  private void inBatches(
      String name,
      List<Vector> ins,
      int inSize,
      List<Vector> outs,
      int outSize,
      BiConsumer<Buffer, Buffer> one,
      BiConsumer<List<Buffer>, List<Buffer>> several) {
    Require.sameSize("outs", outs.size(), ins.size());
    synchronized (queue) {
      List<Buffer> from = ins.stream().map(in -> own(name, in, inSize).input()).toList();
      List<Buffer> to = outs.stream().map(out -> own("out", out, outSize).output()).toList();
      if (isEmpty()) {
        outs.forEach(out -> out.fill(0));
        return;
      }
      for (int first = 0, most = mostVectors(); first < from.size(); first += most) {
        int end = Math.min(from.size(), first + most);
        if (end - first == 1) {
          one.accept(from.get(first), to.get(first));
        } else {
          several.accept(from.subList(first, end), to.subList(first, end));
        }
      }
    }
  }

  @Override
  public final void loss(
      Observations observations, Vector x, @Nullable Vector gradient, Scalar value) {
    boolean intercept = x.size() == columns() + 1;
    synchronized (queue) {
      Buffer point = own("x", x, intercept ? columns() + 1 : columns()).input();
      Buffer out = gradient == null ? null : own("gradient", gradient, x.size()).output();
      DeviceVector z = slopes == null ? backend.vector(rows) : slopes;
      slopes = z;
      Scalar sum = slopeSum == null ? backend.scalar() : slopeSum;
      slopeSum = sum;
      boolean onePass =
          out != null
              && !isEmpty()
              && observations.loss().kind() != Loss.Kind.ABSOLUTE
              && predictWithGradient(observations, point, intercept, z.output(), out);
      if (isEmpty()) {
        z.fill(0);
        queue.copy(new Strided(point, columns(), 0), new Strided(z.output()), intercept ? rows : 0);
      } else if (!onePass) {
        predict(point, intercept, z.output());
      }
      Objects.requireNonNull(ROW_PROGRAMS.get(observations.loss().kind()))
          .on(z, observations.targets(), observations.weights(), value, sum)
          .run(observations.loss().width());
      if (out != null && isEmpty()) {
        queue.fill(out, 0, columns(), 0);
      } else if (out != null && !onePass) {
        correlate(z.input(), out);
      }
      if (out != null && intercept) {
        queue.copy(
            new Strided(backend.scalars.buffer, Scalars.slot(sum), 1),
            new Strided(out, columns(), 1),
            1);
      }
    }
  }

  @Override
  public final void gram(
      int[] left,
      int[] right,
      @Nullable Vector weights,
      double @Nullable [] centres,
      double[] out) {
    GramBlock block = GramBlock.of(chosen, left, right, centres);
    try (DeviceVector ones = backend.vector(weights == null ? rows : 0)) {
      if (weights == null) {
        ones.fill(1);
      }
      DeviceVector used = own("weights", weights == null ? ones : weights, rows);
      if (rows == 0 || left.length == 0 || right.length == 0) {
        Arrays.fill(out, 0, left.length * right.length, 0);
        return;
      }
      synchronized (queue) {
        gram(block, used, out);
      }
    }
  }

  @Override
  public final void close() {
    synchronized (queue) {
      owned.close();
      if (slopes != null) {
        slopes.close();
      }
      if (slopeSum != null) {
        slopeSum.close();
      }
    }
  }
}
