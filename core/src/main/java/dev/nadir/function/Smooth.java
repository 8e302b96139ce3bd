package dev.nadir.function;

import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.OptionalDouble;

/** A function with a gradient. It may return NaN or +∞ outside its domain. */
@FunctionalInterface
public interface Smooth {
  /** Returns f(x) and writes every entry of the gradient. It must not change or keep x. */
  double evaluate(double[] x, double[] gradient);

  /** Returns f(x). */
  default double value(double[] x) {
    return evaluate(x, new double[x.length]);
  }

  /** Returns a Lipschitz constant of the gradient, if one is known. It is a hint only. */
  default OptionalDouble lipschitz() {
    return OptionalDouble.empty();
  }

  /** Returns roughly how many values an evaluation reads, which guides the choice of backend. */
  default long work(int dimension) {
    return dimension;
  }

  /**
   * Prepares the function for one solve. By default it is called on the host, without a copy on CPU
   * backends; a function built from kernels overrides this to stay on the device.
   */
  default OnBackend on(Workspace workspace, int dimension) {
    double[] unwanted = new double[dimension];
    return new OnBackend() {
      @Override
      public void evaluate(Vector x, Vector gradient, Scalar value) {
        double[] buffer = gradient.buffer();
        value.set(Smooth.this.evaluate(x.read(), buffer));
        gradient.write(buffer);
      }

      @Override
      public void value(Vector x, Scalar value) {
        value.set(Smooth.this.evaluate(x.read(), unwanted));
      }
    };
  }

  /** A smooth function of one backend's vectors. Results go to scalars, to spare a wait. */
  interface OnBackend {
    /** Computes f(x) and its gradient. */
    void evaluate(Vector x, Vector gradient, Scalar value);

    /** Computes f(x). */
    void value(Vector x, Scalar value);
  }
}
