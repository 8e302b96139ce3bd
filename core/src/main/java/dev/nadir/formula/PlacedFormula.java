package dev.nadir.formula;

import dev.nadir.function.SparseSmooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.internal.Require;

/** A formula among a known number of variables, which refuses a point of any other size. */
final class PlacedFormula implements TwiceSmooth, SparseSmooth {
  private final FormulaFunction local;
  private final SparseSmooth placed;
  private final int dimension;

  PlacedFormula(FormulaFunction local, int[] variables, int dimension) {
    this.local = local;
    placed = SparseSmooth.of(local, variables);
    this.dimension = dimension;
  }

  private TwiceSmooth checked(double[] x) {
    Require.sameSize("the point", x.length, dimension);
    return (TwiceSmooth) placed;
  }

  @Override
  public int[] variables() {
    return placed.variables();
  }

  @Override
  public FormulaFunction local() {
    return local;
  }

  @Override
  public double value(double[] x) {
    return checked(x).value(x);
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    return checked(x).evaluate(x, gradient);
  }

  @Override
  public void hessian(double[] x, double[][] hessian) {
    checked(x).hessian(x, hessian);
  }

  @Override
  public void hessianTimes(double[] x, double[] v, double[] out) {
    checked(x).hessianTimes(x, v, out);
  }
}
