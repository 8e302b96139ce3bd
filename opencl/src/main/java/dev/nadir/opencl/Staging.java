package dev.nadir.opencl;

import dev.nadir.kernel.internal.Parallel;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_command_queue;
import org.jocl.cl_mem;
import org.lwjgl.system.MemoryUtil;

/**
 * Moves data through native memory, a chunk at a time. The threads of a large upload each pack a
 * chunk while the driver copies another. The queue's lock guards it.
 */
final class Staging {
  /** Small enough to be still in cache when the driver copies it. */
  private static final int CHUNK_BYTES = 1 << 22;

  /** More would only wait for the bus. */
  private static final int MAX_THREADS = 4;

  /** Packs records for the device. Several threads may call it at once. */
  interface Source {
    void pack(long first, int count, ByteBuffer out);
  }

  /** Takes records from the device. */
  interface Sink {
    void unpack(int first, int count, ByteBuffer in);
  }

  private final cl_command_queue queue;
  private final Counts counts;
  private final int threads;
  private final List<ByteBuffer> chunks = new ArrayList<>();

  Staging(cl_command_queue queue, Counts counts, int threads) {
    this.queue = queue;
    this.counts = counts;
    this.threads = Math.min(MAX_THREADS, threads);
  }

  private void reserve(int count) {
    while (chunks.size() < count) {
      chunks.add(NativeMemory.view(NativeMemory.allocate(CHUNK_BYTES), CHUNK_BYTES));
    }
  }

  void write(cl_mem buffer, long count, int size, Source source) {
    int step = CHUNK_BYTES / size;
    long transfers = (count + step - 1) / step;
    int workers = (int) Math.min(threads, transfers);
    reserve(workers);
    Parallel.forEach(
        workers,
        workers,
        worker -> {
          ByteBuffer chunk = chunks.get(worker);
          for (long first = (long) worker * step; first < count; first += (long) workers * step) {
            int n = (int) Math.min(step, count - first);
            long at = first * size, bytes = (long) n * size;
            source.pack(first, n, chunk);
            Driver.call(
                "running kernels",
                () ->
                    CL.clEnqueueWriteBuffer(
                        queue, buffer, true, at, bytes, Pointer.to(chunk), 0, null, null));
          }
        });
    counts.transfers += transfers;
    counts.bytes += count * size;
  }

  void read(cl_mem buffer, int count, int size, Sink sink) {
    reserve(1);
    ByteBuffer chunk = chunks.get(0);
    for (int first = 0, n; first < count; first += n) {
      n = Math.min(CHUNK_BYTES / size, count - first);
      long at = (long) first * size, bytes = (long) n * size;
      Driver.call(
          "running kernels",
          () ->
              CL.clEnqueueReadBuffer(
                  queue, buffer, true, at, bytes, Pointer.to(chunk), 0, null, null));
      counts.transfers++;
      counts.bytes += bytes;
      sink.unpack(first, n, chunk);
    }
  }

  void close() {
    chunks.forEach(chunk -> NativeMemory.free(MemoryUtil.memAddress(chunk)));
    chunks.clear();
  }
}
