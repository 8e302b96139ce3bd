package dev.nadir.opencl;

import dev.nadir.kernel.KernelLog;
import dev.nadir.kernel.Precision;
import dev.nadir.opencl.Kernels.Kernel;
import java.nio.ByteBuffer;
import org.jocl.CL;
import org.jocl.Pointer;
import org.jocl.Sizeof;
import org.jocl.cl_command_queue;
import org.jocl.cl_kernel;

/** One in-order command queue with the buffers and kernels it owns. Its lock guards them all. */
final class Queue {
  /** Work is counted in multiply-adds, and an entry read from global memory as so many. */
  static final int LOAD = 16;

  private static final Kernels.Source VECTORS = Kernels.Text.of("vectors.cl");

  /** The tasks that keep a large GPU busy, and those per unit that balance a CPU's load. */
  private static final int GPU_TASKS = 1024, TASKS_PER_CPU_UNIT = 8;

  /** The work that is worth a task of its own in the CPU shape. */
  private static final long MIN_CPU_TASK = 1 << 19;

  private static final int MAX_TASKS = 1 << 20, MAX_PARTIAL_ENTRIES = 1 << 22;

  final Device device;
  final Precision precision;
  final boolean gpuShape;
  final int realBytes;
  final Counts counts = new Counts();

  /**
   * The most work of one launch: 0.1 s at 10 billion multiply-adds, or 5 GB, a second. Some systems
   * reset a GPU that is busy for two.
   */
  long maxWork = 1L << 30;

  private final KernelLog log;
  private final cl_command_queue queue;
  private final Kernels kernels;
  private final BufferPool pool;
  private final Staging staging;
  private final ByteBuffer argument = Driver.nativeBytes(Long.BYTES);
  private final Pointer toArgument = Pointer.to(argument);
  private double[] received = {};
  private boolean closed;

  @SuppressWarnings("deprecation") // Its replacement needs OpenCL 2.0.
  Queue(Device device, Precision precision, boolean gpuShape, int threads, KernelLog log) {
    this.log = log;
    this.device = device;
    this.precision = precision;
    this.gpuShape = gpuShape;
    realBytes = precision == Precision.SINGLE ? Float.BYTES : Double.BYTES;
    Programs programs = Programs.of(device);
    queue =
        Driver.create(
            "opening a queue",
            code -> CL.clCreateCommandQueue(programs.context, device.id(), 0, code));
    kernels = new Kernels(device, programs, precision, gpuShape);
    pool = new BufferPool(device, programs.context, counts, this::finish);
    staging = new Staging(queue, counts, threads);
  }

  static long ceilDiv(long count, long size) {
    return (count + size - 1) / size;
  }

  /** Returns the most reals in one buffer. */
  long mostReals() {
    return device.largestBuffer() / realBytes;
  }

  synchronized void requireRoom(long bytes) {
    pool.requireRoom(bytes);
  }

  synchronized Buffer allocate(long bytes) {
    requireOpen();
    return pool.lend(bytes);
  }

  synchronized void release(Buffer buffer) {
    buffer.release();
  }

  synchronized long allocated() {
    return pool.lentBytes();
  }

  void write(Buffer buffer, double[] values) {
    write(
        buffer,
        values.length,
        realBytes,
        (first, count, out) -> new Reals(out, precision).put(values, (int) first, count));
  }

  /** Writes {@code count} records of so many bytes each. */
  synchronized void write(Buffer buffer, long count, int size, Staging.Source source) {
    requireOpen();
    staging.write(buffer.handleIn(pool), count, size, source);
  }

  synchronized void read(Buffer buffer, double[] into, int count) {
    requireOpen();
    staging.read(
        buffer.handleIn(pool),
        count,
        realBytes,
        (first, n, in) -> new Reals(in, precision).get(into, first, n));
  }

  /** Reads into an array that the next such call reuses, so the caller must hold the lock. */
  synchronized double[] read(Buffer buffer, int count) {
    received = received.length < count ? new double[count] : received;
    read(buffer, received, count);
    return received;
  }

  synchronized Kernel kernel(Kernels.Source source, String name) {
    requireOpen();
    return kernels.get(source, name);
  }

  /** Returns how many tasks should share this work. It depends on nothing but the device. */
  int tasksFor(long work) {
    long wanted =
        gpuShape
            ? GPU_TASKS
            : Math.min(TASKS_PER_CPU_UNIT * (long) device.units(), work / MIN_CPU_TASK);
    // Each launch gets that many.
    return (int) Math.min(MAX_TASKS, Math.max(1, wanted) * Math.max(1, ceilDiv(work, maxWork)));
  }

  /**
   * Returns into how many parts to cut the sums of some tiles, so that they give enough tasks.
   *
   * @param most the parts that the sums' length allows
   * @param size the entries of one part's result
   */
  int partsFor(long work, long tiles, long most, long size) {
    long room = Math.min(mostReals(), MAX_PARTIAL_ENTRIES) / size;
    return (int) Math.max(1, Math.min(ceilDiv(tasksFor(work), tiles), Math.min(most, room)));
  }

  /** Returns how many tasks should share so many indices, of which each takes this work. */
  int tasksFor(Kernel kernel, long count, long work) {
    return (int) Math.max(1, Math.min(tasksFor(count * work), ceilDiv(count, kernel.group())));
  }

  /**
   * Queues tasks of about equal work, in as many launches as {@link #maxWork} asks for. Arguments
   * are buffers, ints, longs, booleans, and doubles for the kernel's reals.
   */
  void launch(Kernel kernel, long tasks, long work, Object... arguments) {
    enqueue(kernel, Math.toIntExact(tasks), work, arguments);
    log.record(OpenClBackend.NAME);
  }

  /** Queues a kernel that goes through so many indices, of which each takes this work. */
  void forEach(Kernel kernel, long count, long work, Object... arguments) {
    launch(kernel, tasksFor(kernel, count, work), count * work, arguments);
  }

  /** Sets entries to one value. That is no computation, so it is not logged. */
  void fill(Buffer buffer, long at, int count, double value) {
    Kernel kernel = kernel(VECTORS, "set_entries");
    enqueue(kernel, tasksFor(kernel, count, LOAD), (long) count * LOAD, buffer, at, count, value);
  }

  /** Entries of a buffer that lie {@code step} apart. */
  record Strided(Buffer buffer, long at, int step) {
    Strided(Buffer buffer) {
      this(buffer, 0, 1);
    }
  }

  /** Sums vectors of {@code count} entries that lie {@code distance} apart. */
  void sumParts(Strided from, int parts, long distance, Strided to, int count) {
    forEach(
        kernel(VECTORS, "sum_parts"),
        count,
        (long) LOAD * parts,
        from.buffer,
        from.at,
        from.step,
        parts,
        distance,
        to.buffer,
        to.at,
        to.step,
        count);
  }

  void copy(Strided from, Strided to, int count) {
    sumParts(from, 1, 0, to, count);
  }

  private synchronized void enqueue(Kernel kernel, int tasks, long work, Object... arguments) {
    requireOpen();
    setArgument(kernel.handle(), 1, tasks);
    for (int index = 0; index < arguments.length; index++) {
      setArgument(kernel.handle(), 2 + index, arguments[index]);
    }
    long launches = Math.min(tasks, Math.max(1, ceilDiv(work, maxWork)));
    for (long k = 0; k < launches; k++) {
      long first = tasks * k / launches, end = tasks * (k + 1) / launches;
      long[] items = {(end - first) * kernel.group()}, group = {kernel.group()};
      setArgument(kernel.handle(), 0, (int) first);
      Driver.call(
          "starting a kernel",
          () ->
              CL.clEnqueueNDRangeKernel(
                  queue, kernel.handle(), 1, null, items, group, 0, null, null));
      counts.launches++;
      counts.items.put(kernel.name(), items[0]);
      if (work > maxWork / 2) {
        // A driver may hand the GPU several queued launches as one.
        Driver.call("starting a kernel", () -> CL.clFlush(queue));
      }
    }
  }

  private void setArgument(cl_kernel kernel, int index, Object value) {
    Pointer pointer =
        value instanceof Buffer buffer ? Pointer.to(buffer.handleIn(pool)) : toArgument;
    int size = value instanceof Buffer ? Sizeof.cl_mem : put(value);
    Driver.call("preparing a kernel", () -> CL.clSetKernelArg(kernel, index, size, pointer));
  }

  /** Returns the size of the argument. */
  private int put(Object value) {
    if (value instanceof Long whole) {
      argument.putLong(0, whole);
      return Long.BYTES;
    } else if (value instanceof Double real && precision == Precision.DOUBLE) {
      argument.putDouble(0, real);
      return Double.BYTES;
    } else if (value instanceof Double real) {
      argument.putFloat(0, real.floatValue());
      return Float.BYTES;
    }
    argument.putInt(0, value instanceof Boolean flag ? (flag ? 1 : 0) : (Integer) value);
    return Integer.BYTES;
  }

  private void finish() {
    Driver.status(() -> CL.clFinish(queue));
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the backend is closed");
    }
  }

  /** A device that has failed must still be let go of, so errors are ignored. */
  synchronized void close() {
    if (!closed) {
      closed = true;
      finish();
      pool.close();
      kernels.close();
      Driver.status(() -> CL.clReleaseCommandQueue(queue));
      staging.close();
    }
  }
}
