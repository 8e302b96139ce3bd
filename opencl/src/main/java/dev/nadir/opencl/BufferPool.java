package dev.nadir.opencl;

import dev.nadir.kernel.BackendException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.cl_context;
import org.jocl.cl_mem;

/**
 * A queue's device memory. Released buffers are kept by size and lent again, which is safe because
 * the queue runs in order. The queue's lock guards it.
 */
final class BufferPool {
  /** Sizes are rounded up to a power of two, and at least to this. */
  private static final long SMALLEST = 1 << 10;

  /** Larger ones are rounded to a multiple of this instead. */
  private static final long STEP = 1 << 20;

  /** The idle buffers hold at most this much. */
  private static final long MAX_IDLE = 1 << 27;

  private final Device device;
  private final cl_context context;
  private final Counts counts;
  private final Runnable finish;

  /** Each buffer, and the address of the host memory that it lives in, or 0. */
  private final IdentityHashMap<cl_mem, Long> all = new IdentityHashMap<>();

  private final Map<Long, Deque<cl_mem>> idle = new HashMap<>();
  private long lentBytes, idleBytes;

  /** {@code finish} waits for the queue's commands. */
  BufferPool(Device device, cl_context context, Counts counts, Runnable finish) {
    this.finish = finish;
    this.device = device;
    this.context = context;
    this.counts = counts;
  }

  long lentBytes() {
    return lentBytes;
  }

  void requireRoom(long bytes) {
    if (bytes > device.memory() - lentBytes) {
      throw tooLarge(bytes, device.memory() - lentBytes, "free");
    }
  }

  private BackendException tooLarge(long bytes, long limit, String where) {
    return new BackendException(
        "the data needs "
            + bytes
            + " bytes, but "
            + device.name()
            + " has "
            + limit
            + " "
            + where
            + "; use single precision or a CPU backend");
  }

  /** Returns at least so many bytes, with arbitrary contents. */
  Buffer lend(long wanted) {
    requireRoom(wanted);
    if (wanted > device.largestBuffer()) {
      throw tooLarge(wanted, device.largestBuffer(), "in its largest buffer");
    }
    long room = Math.min(device.largestBuffer(), device.memory() - lentBytes);
    long bytes = Math.max(Long.BYTES, Math.min(room, rounded(wanted)));
    Deque<cl_mem> spare = idle.get(bytes);
    boolean reused = spare != null && !spare.isEmpty();
    cl_mem handle = spare != null && reused ? spare.pop() : create(bytes);
    idleBytes -= reused ? bytes : 0;
    lentBytes += bytes;
    return new Buffer(this, handle, bytes);
  }

  private static long rounded(long bytes) {
    return bytes > STEP
        ? (bytes + STEP - 1) / STEP * STEP
        : Math.max(SMALLEST, Long.highestOneBit(2 * bytes - 1) & Long.MAX_VALUE);
  }

  private cl_mem create(long bytes) {
    if (lentBytes + idleBytes + bytes > device.memory()) {
      idle.values().forEach(handles -> handles.forEach(this::free));
      idle.clear();
      idleBytes = 0;
    }
    // A device that is the CPU works in the host's memory, so that may as well be of our choosing.
    long address =
        device.gpu() || bytes < NativeMemory.HUGE_PAGE ? 0 : NativeMemory.allocate(bytes);
    long flags = CL.CL_MEM_READ_WRITE | (address == 0 ? 0 : CL.CL_MEM_USE_HOST_PTR);
    Pointer host = address == 0 ? null : Pointer.to(NativeMemory.view(address, 1));
    try {
      cl_mem handle =
          Driver.create(
              "allocating " + bytes + " bytes",
              code -> CL.clCreateBuffer(context, flags, bytes, host, code));
      counts.allocations++;
      all.put(handle, address);
      return handle;
    } catch (BackendException e) {
      NativeMemory.free(address);
      throw e;
    }
  }

  void takeBack(cl_mem handle, long bytes) {
    lentBytes -= bytes;
    if (idleBytes + bytes <= MAX_IDLE && all.containsKey(handle)) {
      idle.computeIfAbsent(bytes, any -> new ArrayDeque<>()).push(handle);
      idleBytes += bytes;
    } else {
      free(handle);
    }
  }

  /** The driver keeps its own memory until the commands that use it have run; ours must wait. */
  private void free(cl_mem handle) {
    Long address = all.remove(handle);
    if (address != null) {
      if (address != 0) {
        finish.run();
      }
      Driver.status(() -> CL.clReleaseMemObject(handle));
      NativeMemory.free(address);
    }
  }

  void close() {
    List.copyOf(all.keySet()).forEach(this::free);
    idle.clear();
  }
}
