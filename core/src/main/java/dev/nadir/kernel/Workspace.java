package dev.nadir.kernel;

import java.util.ArrayDeque;
import java.util.Deque;

/** Allocates from a backend for one solve, on one thread, and releases it all at the end. */
public final class Workspace implements AutoCloseable {
  private final Backend backend;
  private final Deque<Runnable> releases = new ArrayDeque<>();

  /** Starts an empty workspace. Closing it leaves the backend open. */
  public Workspace(Backend backend) {
    this.backend = backend;
  }

  /** Returns the backend. */
  public Backend backend() {
    return backend;
  }

  /** Allocates a vector of zeros. */
  public Vector vector(int size) {
    Vector vector = backend.vector(size);
    releases.push(vector::close);
    return vector;
  }

  /** Allocates a copy of the values. */
  public Vector vector(double[] values) {
    Vector vector = vector(values.length);
    vector.write(values);
    return vector;
  }

  /** Allocates a scalar that holds zero. */
  public Scalar scalar() {
    Scalar scalar = backend.scalar();
    releases.push(scalar::close);
    return scalar;
  }

  /** Makes data available to the kernels. */
  public Matrix matrix(DataMatrix data) {
    Matrix matrix = backend.matrix(data);
    releases.push(matrix::close);
    return matrix;
  }

  /** Returns a workspace that may be closed and reused early, and is closed with this one. */
  public Workspace child() {
    Workspace child = new Workspace(backend);
    releases.push(child::close);
    return child;
  }

  @Override
  public void close() {
    while (!releases.isEmpty()) {
      releases.pop().run();
    }
  }
}
