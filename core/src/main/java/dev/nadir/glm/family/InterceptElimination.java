package dev.nadir.glm.family;

import dev.nadir.linalg.Cholesky;
import dev.nadir.linalg.Dense;
import java.util.Arrays;

/** The second derivatives of a loss with several outputs, once any intercepts follow every move. */
public final class InterceptElimination implements Coupling {
  /** Pins the direction in which all intercepts of a softmax rise together. */
  private static final double DAMPING = 1e-12;

  private final RowBlocks blocks;
  private final boolean hasIntercepts;

  /** The Hessian by the intercepts. */
  private final double[][] hessian;

  private final Cholesky factor;

  InterceptElimination(RowBlocks blocks, double[][] hessian, boolean hasIntercepts) {
    this.blocks = blocks;
    this.hessian = hessian;
    this.hasIntercepts = hasIntercepts;
    double shift = Double.MIN_NORMAL;
    for (int a = 0; a < hessian.length; a++) {
      shift += DAMPING * hessian[a][a];
    }
    factor = Cholesky.require("the intercepts' Hessian", Dense.shifted(hessian, shift));
  }

  @Override
  public double trace(int output) {
    return hessian[output][output];
  }

  /** Returns the rows' second derivatives by outputs a and b; empty if all are zero. */
  public double[] block(int a, int b) {
    return blocks.block(a, b);
  }

  /** Returns the move of the intercepts that takes up this change of their gradient. */
  public double[] solve(double[] change) {
    return factor.solve(change);
  }

  @Override
  public void weigh(double[] change) {
    int outputs = hessian.length, rows = change.length / outputs;
    double[] move = new double[outputs];
    if (hasIntercepts) {
      move =
          solve(
              Arrays.stream(weighed(change, move))
                  .mapToDouble(InterceptElimination::sum)
                  .toArray());
    }
    double[][] byOutput = weighed(change, move);
    for (int a = 0; a < outputs; a++) {
      System.arraycopy(byOutput[a], 0, change, a * rows, rows);
    }
  }

  private double[][] weighed(double[] change, double[] move) {
    int rows = change.length / move.length;
    double[][] byOutput = new double[move.length][];
    for (int a = 0; a < move.length; a++) {
      double[] own = Arrays.copyOfRange(change, a * rows, (a + 1) * rows);
      byOutput[a] = own;
      double constant = move[a];
      for (int i = 0; i < own.length; i++) {
        own[i] -= constant;
      }
    }
    blocks.weigh(byOutput);
    return byOutput;
  }

  private static double sum(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum;
  }
}
