package dev.nadir.glm;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The features once for each of K outputs, as one block-diagonal matrix on the host's vectors.
 * Column j·K + a is feature j in the rows of output a. All outputs share each pass over the data.
 */
public final class StackedMatrix implements Matrix {
  private final Backend host;
  private final Matrix features;

  private final int outputs;
  private final int[] chosen;

  /** The features of the chosen columns, and each chosen column's place among those. */
  private final int[] used, places;

  StackedMatrix(Backend host, Matrix features, int outputs) {
    this(host, features, outputs, Indices.upTo(features.columns() * outputs));
  }

  private StackedMatrix(Backend host, Matrix features, int outputs, int[] chosen) {
    this.host = host;
    this.features = features;

    this.chosen = chosen;
    this.outputs = outputs;
    int[] own = new int[chosen.length], positions = new int[features.columns()];
    for (int k = 0; k < own.length; k++) {
      own[k] = chosen[k] / outputs;
    }
    used = SharedPasses.union(List.of(own), positions);
    places = Indices.pick(positions, own);
  }

  /** Returns the matrix of one output. */
  public Matrix features() {
    return features;
  }

  @Override
  public int rows() {
    return features.rows() * outputs;
  }

  @Override
  public int columns() {
    return chosen.length;
  }

  @Override
  public Matrix select(int[] columns) {
    return new StackedMatrix(host, features, outputs, Indices.pick(chosen, columns));
  }

  private List<Vector> vectors(int count, int size) {
    List<Vector> vectors = new ArrayList<>();
    while (vectors.size() < count * outputs) {
      vectors.add(host.vector(size));
    }
    return vectors;
  }

  @Override
  public void multiply(Vector x, Vector out) {
    multiply(List.of(x), List.of(out));
  }

  @Override
  public void multiply(List<Vector> xs, List<Vector> outs) {
    int rows = features.rows();
    List<Vector> ins = new ArrayList<>(), products = vectors(xs.size(), rows);
    for (Vector x : xs) {
      double[] values = x.read();
      double[][] byOutput = new double[outputs][used.length];
      for (int k = 0; k < chosen.length; k++) {
        byOutput[chosen[k] % outputs][places[k]] += values[k];
      }
      Arrays.stream(byOutput).map(host::borrow).forEach(ins::add);
    }
    try (Matrix some = features.select(used)) {
      some.multiply(ins, products);
    }
    for (int v = 0; v < outs.size(); v++) {
      double[] out = outs.get(v).buffer();
      for (int a = 0; a < outputs; a++) {
        System.arraycopy(products.get(v * outputs + a).read(), 0, out, a * rows, rows);
      }
      outs.get(v).write(out);
    }
  }

  @Override
  public void multiplyTransposed(Vector r, Vector out) {
    multiplyTransposed(List.of(r), List.of(out));
  }

  @Override
  public void multiplyTransposed(List<Vector> rs, List<Vector> outs) {
    int rows = features.rows();
    List<Vector> ins = new ArrayList<>(), products = vectors(rs.size(), used.length);
    for (Vector r : rs) {
      for (int a = 0; a < outputs; a++) {
        ins.add(host.borrow(Arrays.copyOfRange(r.read(), a * rows, (a + 1) * rows)));
      }
    }
    try (Matrix some = features.select(used)) {
      some.multiplyTransposed(ins, products);
    }
    for (int v = 0; v < outs.size(); v++) {
      double[] out = outs.get(v).buffer();
      for (int k = 0; k < chosen.length; k++) {
        out[k] = products.get(v * outputs + chosen[k] % outputs).read()[places[k]];
      }
      outs.get(v).write(out);
    }
  }

  @Override
  public void gram(
      int[] left,
      int[] right,
      @Nullable Vector weights,
      double @Nullable [] centres,
      double[] out) {
    throw new UnsupportedOperationException(
        "no weights of single entries give the Hessian of several outputs");
  }

  @Override
  public void loss(Observations observations, Vector x, @Nullable Vector gradient, Scalar value) {
    throw new UnsupportedOperationException("no kernel's loss has several outputs");
  }

  @Override
  public void close() {}
}
