package dev.nadir.function;

import dev.nadir.internal.Require;
import dev.nadir.linalg.Dense;
import java.util.Arrays;

/** A function of a few variables, seen as one of them all. */
class Embedded implements SparseSmooth {
  final int[] variables;
  private final Smooth local;
  private final int last;

  Embedded(Smooth local, int[] variables) {
    this.local = local;
    this.variables = variables.clone();
    int[] sorted = variables.clone();
    Arrays.sort(sorted);
    int before = -1;
    for (int variable : sorted) {
      Require.that(variable > before, "the variables must be distinct and not negative");
      before = variable;
    }
    last = before;
  }

  @Override
  public int[] variables() {
    return variables.clone();
  }

  @Override
  public Smooth local() {
    return local;
  }

  final double[] own(double[] x) {
    if (last >= x.length) {
      throw new IllegalArgumentException(
          "a function reads variable " + last + ", but the point has " + x.length + " entries");
    }
    return Dense.pick(x, variables);
  }

  final void scatter(double[] own, double[] all) {
    Arrays.fill(all, 0);
    for (int k = 0; k < own.length; k++) {
      all[variables[k]] = own[k];
    }
  }

  @Override
  public double value(double[] x) {
    return local.value(own(x));
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] slope = new double[variables.length];
    double value = local.evaluate(own(x), slope);
    scatter(slope, gradient);
    return value;
  }

  static final class Twice extends Embedded implements TwiceSmooth {
    private final TwiceSmooth twice;

    Twice(TwiceSmooth local, int[] variables) {
      super(local, variables);
      twice = local;
    }

    @Override
    public void hessian(double[] x, double[][] hessian) {
      double[][] block = new double[variables.length][variables.length];
      twice.hessian(own(x), block);
      for (double[] row : hessian) {
        Arrays.fill(row, 0);
      }
      for (int k = 0; k < block.length; k++) {
        scatter(block[k], hessian[variables[k]]);
      }
    }

    @Override
    public void hessianTimes(double[] x, double[] v, double[] out) {
      double[] product = new double[variables.length];
      twice.hessianTimes(own(x), own(v), product);
      scatter(product, out);
    }
  }
}
