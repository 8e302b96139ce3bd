package dev.nadir.kernel;

/** Memory that a backend owns and a {@link Fused} program can use: a vector or a scalar. */
public sealed interface Operand extends AutoCloseable permits Vector, Scalar {
  /** Returns the owner. */
  Backend backend();

  /** Releases the memory. Closing twice is harmless. */
  @Override
  void close();
}
