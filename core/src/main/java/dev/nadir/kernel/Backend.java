package dev.nadir.kernel;

/**
 * A set of kernels and the memory they work on. Obtain one from {@link Backends}.
 *
 * <p>Several threads may use one backend at once, each with its own vectors; matrices may be
 * shared. Operands of one operation must come from the same backend. Operations that return nothing
 * may still be running on a device when they return: they take effect in order.
 */
public interface Backend extends AutoCloseable {
  /** Returns the name that {@link Backends#open(String)} knows this backend by. */
  String name();

  /** Returns one line on the hardware in use. */
  String description();

  /** Returns the width of matrix entries and products. */
  Precision precision();

  /** Returns the most host threads that one operation uses. */
  int threads();

  /** Allocates a vector of zeros. */
  Vector vector(int size);

  /**
   * Returns a vector of these values. A CPU backend works on the array itself, a device on a copy.
   */
  default Vector borrow(double[] values) {
    Vector copy = vector(values.length);
    copy.write(values);
    return copy;
  }

  /** Allocates a scalar that holds zero. */
  Scalar scalar();

  /** Makes data available to the kernels: a device uploads it, a CPU backend shares it. */
  Matrix matrix(DataMatrix data);

  /**
   * Runs an elementwise program. Called by {@link Fused.Call}, which has checked the arguments.
   *
   * @param size the size of every vector among the operands
   */
  void run(Fused program, int size, Operand[] operands, double[] parameters);

  /**
   * Returns the double-precision CPU backend for sequential work and certificates, which may be
   * this one. It lives as long as this backend; do not close it.
   */
  Backend host();

  /** Releases everything this backend still owns. */
  @Override
  void close();
}
