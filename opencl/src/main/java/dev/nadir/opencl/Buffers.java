package dev.nadir.opencl;

import java.util.ArrayList;
import java.util.List;
import org.jocl.cl_mem;

/** Device buffers that are released together. */
final class Buffers implements AutoCloseable {
  private final Queue queue;
  private final List<cl_mem> owned = new ArrayList<>();

  Buffers(Queue queue) {
    this.queue = queue;
  }

  /** Allocates room for reals, without clearing it. */
  cl_mem reals(long count) {
    return allocate(count * queue.realBytes);
  }

  cl_mem upload(double[] values) {
    cl_mem buffer = reals(values.length);
    queue.write(buffer, 0, values, values.length);
    return buffer;
  }

  cl_mem upload(int[] values) {
    cl_mem buffer = allocate(4L * values.length);
    queue.write(buffer, values);
    return buffer;
  }

  private cl_mem allocate(long bytes) {
    cl_mem buffer = queue.allocate(bytes);
    owned.add(buffer);
    return buffer;
  }

  @Override
  public void close() {
    owned.forEach(queue::release);
    owned.clear();
  }
}
