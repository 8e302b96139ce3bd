package dev.nadir.bench;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import java.util.stream.IntStream;

/** One matrix and its vectors on one backend. */
final class Products {
  final Vector x, r, z, out;

  private final Matrix matrix;
  private final Vector classes, weights;
  private final Scalar value;
  private final int[] block;
  private final double[] gram;

  Products(Backend backend, DenseMatrix data) {
    Workspace memory = new Workspace(backend);
    matrix = memory.matrix(data);
    x = memory.vector(Suite.random(data.columns(), -1));
    x.setScaled(1 / Math.sqrt(data.columns()), x);
    r = memory.vector(Suite.random(data.rows(), -2));
    z = memory.vector(data.rows());
    out = memory.vector(data.columns());
    classes = memory.vector(Arrays.stream(r.read()).map(v -> v > 0 ? 1 : 0).toArray());
    weights = memory.vector(data.rows());
    weights.fill(1);
    value = memory.scalar();
    block = IntStream.range(0, Math.min(512, data.columns())).toArray();
    gram = new double[block.length * block.length];
  }

  double[] multiply() {
    matrix.multiply(x, z);
    return z.read();
  }

  double[] multiplyTransposed() {
    matrix.multiplyTransposed(r, out);
    return out.read();
  }

  double[] gradient(Loss loss) {
    matrix.loss(
        new Observations(loss, loss.equals(Loss.LOGISTIC) ? classes : r, weights), x, out, value);
    return out.read();
  }

  /** Of the first 512 columns at most. */
  double[] gram() {
    matrix.gram(block, block, null, null, gram);
    return gram;
  }
}
