package dev.nadir.constrained;

import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;

/** One side of an {@link Admm} problem: a convex f(x), and the matrix D that couples x. */
@FunctionalInterface
public interface Block {
  /** Prepares the block for a solve with this many coupling equations. */
  OnBackend on(Workspace workspace, int equations);

  /** A block on one backend's vectors. */
  interface OnBackend {
    /** Returns the number of variables. */
    int size();

    /** Returns f(x). */
    double value(Vector x);

    /** Writes D·x. */
    void couple(Vector x, Vector out);

    /** Writes Dᵀ·u. */
    void coupleTransposed(Vector u, Vector out);

    /**
     * Replaces x by the z that minimises f(z) + penalty·‖D·z − target‖²/2 + (z − x)ᵀP(z − x)/2, for
     * a positive semidefinite P of the block's choice.
     *
     * @return ‖P·(z − x)‖, which is part of the dual residual
     */
    double minimize(Vector target, double penalty, Vector x);
  }
}
