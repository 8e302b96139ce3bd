package dev.nadir.function;

import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;

/** A term g, not necessarily smooth, whose proximal operator is cheap. */
public interface Penalty {
  /** Returns g(x). */
  double value(double[] x);

  /** Writes the z that minimises step·g(z) + ‖z − v‖²/2. {@code out} may be v. */
  void prox(double[] v, double step, double[] out);

  /**
   * Prepares the penalty for one solve. By default it is called on the host, without a copy on CPU
   * backends; a penalty built from kernels overrides this to stay on the device.
   */
  default OnBackend on(Workspace workspace, int dimension) {
    return new OnBackend() {
      @Override
      public void value(Vector x, Scalar value) {
        value.set(Penalty.this.value(x.read()));
      }

      @Override
      public void prox(Vector v, double step, Vector out) {
        double[] buffer = out.buffer();
        Penalty.this.prox(v.read(), step, buffer);
        out.write(buffer);
      }
    };
  }

  /** A penalty on one backend's vectors. */
  interface OnBackend {
    /** Computes g(x). */
    void value(Vector x, Scalar value);

    /** As {@link Penalty#prox}. */
    void prox(Vector v, double step, Vector out);

    /** Sets {@code out} to the prox of x − step·gradient. Override this to fuse the two. */
    default void proxGradientStep(Vector x, Vector gradient, double step, Vector out) {
      out.setCombination(1, x, -step, gradient);
      prox(out, step, out);
    }
  }
}
