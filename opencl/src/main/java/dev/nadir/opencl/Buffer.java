package dev.nadir.opencl;

import org.jocl.cl_mem;

/** Device memory on loan from a {@link BufferPool}. The queue's lock guards it. */
final class Buffer {
  final long bytes;

  private final BufferPool pool;
  private final cl_mem handle;
  private boolean open = true;

  Buffer(BufferPool pool, cl_mem handle, long bytes) {
    this.pool = pool;
    this.handle = handle;
    this.bytes = bytes;
  }

  /** A handle that was given back may be another buffer's by now, or crash the JVM. */
  cl_mem handleIn(BufferPool owner) {
    if (!open || owner != pool) {
      throw new IllegalStateException("the vector or matrix is closed, or of another backend");
    }
    return handle;
  }

  void release() {
    if (open) {
      open = false;
      pool.takeBack(handle, bytes);
    }
  }
}
