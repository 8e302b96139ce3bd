package dev.nadir.opencl;

import java.util.ArrayList;
import java.util.List;

/** Device buffers that are released together. */
final class Buffers implements AutoCloseable {
  private final Queue queue;
  private final List<Buffer> owned = new ArrayList<>();

  Buffers(Queue queue) {
    this.queue = queue;
  }

  /** Allocates room for reals, without clearing it. */
  Buffer reals(long count) {
    return bytes(count * queue.realBytes);
  }

  Buffer upload(double[] values) {
    Buffer buffer = reals(values.length);
    queue.write(buffer, values);
    return buffer;
  }

  Buffer upload(int[] values) {
    return upload(
        values.length,
        Integer.BYTES,
        (first, count, out) -> out.asIntBuffer().put(values, (int) first, count));
  }

  /** Uploads {@code count} records of so many bytes each. */
  Buffer upload(long count, int size, Staging.Source source) {
    Buffer buffer = bytes(count * size);
    queue.write(buffer, count, size, source);
    return buffer;
  }

  private Buffer bytes(long count) {
    Buffer buffer = queue.allocate(count);
    owned.add(buffer);
    return buffer;
  }

  boolean isEmpty() {
    return owned.isEmpty();
  }

  @Override
  public void close() {
    owned.forEach(queue::release);
    owned.clear();
  }
}
