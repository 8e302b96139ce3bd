package dev.nadir.opencl;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Vector;

/** A vector in device memory. Its arithmetic is {@link Vector}'s fused programs. */
final class DeviceVector implements Vector {

  private final OpenClBackend backend;
  private final int size;
  private final Buffer memory;

  /**
   * Whether the memory holds the entries. Most new vectors are overwritten before they are read.
   */
  private boolean defined;

  private double[] staged = {};

  DeviceVector(OpenClBackend backend, int size) {
    this.backend = backend;
    this.size = size;
    memory = backend.queue.allocate((long) size * backend.queue.realBytes);
  }

  /** Returns the memory for a kernel that may read it. */
  Buffer input() {
    if (!defined) {
      fill(0);
    }
    return memory;
  }

  /** Returns the memory for a kernel that sets every entry. */
  Buffer output() {
    defined = true;
    return memory;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double[] read() {
    backend.queue.read(input(), buffer(), size);
    return staged;
  }

  @Override
  public double[] buffer() {
    if (staged.length != size) {
      staged = new double[size];
    }
    return staged;
  }

  @Override
  public void write(double[] values) {
    Require.sameSize("values", values.length, size);
    backend.queue.write(output(), values);
  }

  @Override
  public void fill(double value) {
    backend.queue.fill(output(), 0, size, value);
  }

  @Override
  public Backend backend() {
    return backend;
  }

  @Override
  public void close() {
    backend.queue.release(memory);
  }
}
