package dev.nadir.internal;

import java.util.Optional;
import java.util.function.UnaryOperator;

/** The entries of one triangle of a Hessian that may be non-zero, and their values at a point. */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record SparseHessian(int[] rows, int[] columns, UnaryOperator<double[]> values) {
  /** A function that can work out its Hessian's pattern. */
  public interface Source {
    /** Returns none if the Hessian is too large to write out. */
    Optional<SparseHessian> sparseHessian();
  }
}
