package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.glm.StackedMatrix;
import dev.nadir.glm.family.InterceptElimination;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Blocks of the Hessian of a loss with several outputs. The right columns of one output meet the
 * weighted left ones and the intercepts in shared passes; the intercepts are then eliminated.
 */
final class StackedGram {
  private final LossOracle oracle;
  private final Backend host;
  private final InterceptElimination hessian;
  private final int outputs, rows;
  private final int[] left, right;
  private final double[] centres, out;

  /** By output and then position: the second derivatives by that intercept and that column. */
  private final double[][] leftSums, rightSums;

  private final double[][] vectors;

  StackedGram(
      LossOracle oracle,
      InterceptElimination hessian,
      int[] left,
      int[] right,
      double[] centres,
      double[] out) {
    this.oracle = oracle;
    this.hessian = hessian;
    this.left = left;
    this.right = right;
    this.centres = centres;
    this.out = out;
    host = oracle.memory.backend();
    outputs = oracle.problem.family.outputs();
    rows = oracle.problem.response.rows();
    leftSums = new double[outputs][left.length];
    rightSums = new double[outputs][right.length];
    vectors = new double[CoupledGram.band(left.length + outputs, rows)][rows];
  }

  void compute() {
    Arrays.fill(out, 0, left.length * right.length, 0);
    for (int b = 0; b < outputs; b++) {
      meet(b);
    }
    double[][] byLeft = Dense.transpose(leftSums);
    for (int l = 0; l < left.length && oracle.problem.response.hasIntercept; l++) {
      double[] term = Dense.combine(rightSums, hessian.solve(byLeft[l]), right.length);
      for (int r = 0; r < term.length; r++) {
        out[l * right.length + r] -= term[r];
      }
    }
  }

  /** A task is a left position or, after those, an intercept. */
  private void meet(int b) {
    int[] positions =
        IntStream.range(0, right.length).filter(r -> right[r] % outputs == b).toArray();
    double[][] weights = new double[outputs][];
    Arrays.setAll(weights, a -> hessian.block(a, b));
    int[] tasks =
        IntStream.range(0, left.length + outputs)
            .filter(task -> weights[outputOf(task)].length > 0)
            .toArray();
    double[] own = Arrays.stream(positions).mapToDouble(r -> centres[right[r]]).toArray();
    Matrix features = ((StackedMatrix) oracle.matrix).features();
    try (Matrix columns =
        features.select(Arrays.stream(positions).map(r -> right[r] / outputs).toArray())) {
      for (int first = 0; first < tasks.length; first += vectors.length) {
        List<Vector> ins = new ArrayList<>(), products = new ArrayList<>();
        for (int k = first; k < Math.min(tasks.length, first + vectors.length); k++) {
          ins.add(host.borrow(weighted(tasks[k], weights[outputOf(tasks[k])], vectors[k - first])));
          products.add(host.vector(positions.length));
        }
        columns.multiplyTransposed(ins, products);
        for (int k = 0; k < ins.size(); k++) {
          double sum = ins.get(k).sum();
          store(tasks[first + k], b, sum, Dense.plus(products.get(k).read(), -sum, own), positions);
        }
      }
    }
  }

  private int outputOf(int task) {
    return task < left.length ? left[task] % outputs : task - left.length;
  }

  private double[] weighted(int task, double[] weights, double[] column) {
    if (task >= left.length) {
      return weights;
    }
    oracle.problem.features.copyColumn(left[task] / outputs, column);
    double centre = centres[left[task]];
    for (int i = 0; i < column.length; i++) {
      column[i] = (column[i] - centre) * weights[i];
    }
    return column;
  }

  private void store(int task, int b, double sum, double[] products, int[] positions) {
    if (task >= left.length) {
      Dense.place(products, positions, rightSums[task - left.length]);
      return;
    }
    leftSums[b][task] = sum;
    for (int k = 0; k < positions.length; k++) {
      out[task * right.length + positions[k]] = products[k];
    }
  }
}
