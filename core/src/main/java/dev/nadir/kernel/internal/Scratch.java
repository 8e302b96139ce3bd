package dev.nadir.kernel.internal;

/** A buffer per thread and purpose, kept between calls so that kernels allocate nothing. */
final class Scratch {
  private final ThreadLocal<double[]> buffer = ThreadLocal.withInitial(() -> new double[0]);

  /** Returns at least {@code size} entries with arbitrary contents. */
  double[] get(int size) {
    if (buffer.get().length < size) {
      buffer.set(new double[size]);
    }
    return buffer.get();
  }
}
