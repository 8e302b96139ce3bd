package dev.nadir.function;

import dev.nadir.linalg.Dense;

/** A function with a gradient and a Hessian. */
public interface TwiceSmooth extends Smooth {
  /** Writes every entry of the symmetric Hessian at x. */
  void hessian(double[] x, double[][] hessian);

  /** Writes the Hessian at x times v. Override this to avoid forming the matrix. */
  default void hessianTimes(double[] x, double[] v, double[] out) {
    double[][] hessian = new double[x.length][x.length];
    hessian(x, hessian);
    System.arraycopy(Dense.times(hessian, v), 0, out, 0, x.length);
  }
}
