package dev.nadir.function;

/** A function with a gradient and a Hessian. */
public interface TwiceSmooth extends Smooth {
  /** Writes every entry of the symmetric Hessian at x. */
  void hessian(double[] x, double[][] hessian);

  /** Writes the Hessian at x times v. Override this to avoid forming the matrix. */
  default void hessianTimes(double[] x, double[] v, double[] out) {
    double[][] hessian = new double[x.length][x.length];
    hessian(x, hessian);
    for (int i = 0; i < x.length; i++) {
      double sum = 0;
      for (int j = 0; j < x.length; j++) {
        sum += hessian[i][j] * v[j];
      }
      out[i] = sum;
    }
  }
}
