package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.LOAD;
import static dev.nadir.opencl.Queue.ceilDiv;

import dev.nadir.opencl.Kernels.Kernel;
import dev.nadir.opencl.SparseLines.Block;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Some lines of a sparse matrix, cut into segments of bounded length. On a GPU a few neighbouring
 * work items share each segment, so reads are coalesced and no line holds up the others.
 */
final class Segments {
  /** The vectors that share a reading of the matrix, if there are several. */
  static final int WIDTH = 8;

  private static final String TEXT = Programs.resource("sparse.cl");
  private static final Kernels.Source FOR_ONE = new Kernels.Text(Kernels.define("WIDTH", 1) + TEXT);
  private static final Kernels.Source FOR_SEVERAL =
      new Kernels.Text(Kernels.define("WIDTH", WIDTH) + TEXT);

  /**
   * The items that share a segment: the fewest, the most, and the entries that each takes at most.
   */
  private static final int MIN_LANES = 4, MAX_LANES = 32, PER_LANE = 8;

  private static final int CPU_LENGTH = 1024;

  /** An entry is a value, an index and a scattered read. */
  private static final int ENTRY_WORK = 4 * LOAD;

  private final Queue queue;
  private final SparseLines lines;
  private final int lineCount, count, lanes, length;
  private final long entries;

  /** Each segment's first entry and end, and each line's first segment. */
  private final Buffer bounds, firsts;

  Segments(Queue queue, Buffers owned, SparseLines lines, int[] chosen) {
    this.queue = queue;
    this.lines = lines;
    lineCount = chosen.length;
    long total = 0;
    for (int line : chosen) {
      total += lines.start(line + 1) - lines.start(line);
    }
    entries = total;
    lanes =
        (int) Long.highestOneBit(Math.max(MIN_LANES, Math.min(MAX_LANES, total / lineCount / 2)));
    length = queue.gpuShape ? lanes * PER_LANE : CPU_LENGTH;
    IntStream.Builder pairs = IntStream.builder();
    int[] first = new int[lineCount + 1];
    for (int k = 0; k < lineCount; k++) {
      first[k + 1] = first[k] + cut(lines.start(chosen[k]), lines.start(chosen[k] + 1), pairs);
    }
    count = first[lineCount];
    bounds = owned.upload(pairs.build().toArray());
    firsts = owned.upload(first);
  }

  private int cut(int start, int end, IntStream.Builder pairs) {
    int made = 0;
    for (int from = start, to; from < end; from = to, made++) {
      to = (int) Math.min(Math.min(end, lines.blockEnd(from)), (long) from + length);
      pairs.add(from).add(to);
    }
    return made;
  }

  static Kernels.Source program(int width) {
    return width == 1 ? FOR_ONE : FOR_SEVERAL;
  }

  /** Returns a bound on the segments of any lines, each taken once, of a matrix. */
  static long most(Queue queue, long entries, int lines) {
    return lines
        + entries / (queue.gpuShape ? MIN_LANES * PER_LANE : CPU_LENGTH)
        + entries / queue.mostReals();
  }

  /** Multiplies by interleaved vectors, and lends the segments' sums to {@code use}. */
  void multiply(int width, Buffer in, Consumer<Sums> use) {
    Kernel kernel = queue.kernel(program(width), "multiply_segments");
    int sharing = Math.min(lanes, kernel.group());
    // A launch may get only the longest segments.
    long work = (ENTRY_WORK + width) * (queue.gpuShape ? (long) count * length : entries);
    long tasks = Math.min(queue.tasksFor(work), ceilDiv(count, kernel.group() / sharing));
    try (Buffers scratch = new Buffers(queue)) {
      Buffer sums = scratch.reals((long) count * width);
      for (Block block : lines.blocks) {
        queue.launch(
            kernel,
            tasks,
            work,
            block.indices(),
            block.values(),
            block.from(),
            block.to(),
            bounds,
            count,
            sharing,
            in,
            sums);
      }
      Kernel adding = queue.kernel(program(width), "sum_segments");
      long perLine = LOAD * (2 + count / (long) lineCount);
      use.accept(
          (vector, x, n, out, at) ->
              queue.forEach(
                  adding,
                  lineCount,
                  perLine,
                  firsts,
                  lineCount,
                  sums,
                  vector,
                  x,
                  Math.max(0, n),
                  n >= 0,
                  out,
                  at));
    }
  }

  /** The products of the segments. */
  interface Sums {
    /** Writes one vector's product with each line, plus x[n] unless n is negative. */
    void write(int vector, Buffer x, int n, Buffer out, long at);

    default void write(int vector, Buffer out, long at) {
      write(vector, out, -1, out, at);
    }
  }
}
