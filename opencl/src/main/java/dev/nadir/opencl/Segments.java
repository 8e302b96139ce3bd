package dev.nadir.opencl;

import static dev.nadir.opencl.Queue.LOAD;
import static dev.nadir.opencl.Queue.ceilDiv;

import dev.nadir.opencl.Kernels.Kernel;
import dev.nadir.opencl.Queue.Strided;
import dev.nadir.opencl.SparseLines.Block;
import java.util.ArrayList;
import java.util.List;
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

  /** One item adds at most so many sums. A line with more is summed in levels. */
  private static final int MAX_TERMS = 256;

  /** An entry is a value, an index and a scattered read. */
  private static final int ENTRY_WORK = 4 * LOAD;

  private final Queue queue;
  private final SparseLines lines;
  private final int count, lanes, length;
  private final long entries;

  /** Each segment's first entry and end. */
  private final Buffer bounds;

  /** The last has one run for each line. */
  private final List<Level> levels = new ArrayList<>();

  /** Runs of the sums before it, and where each begins. */
  private record Level(Buffer firsts, int runs, int longest) {}

  Segments(Queue queue, Buffers owned, SparseLines lines, int[] chosen) {
    this.queue = queue;
    this.lines = lines;
    int lineCount = chosen.length;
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
    for (int longest = longestRun(first); ; longest = longestRun(first)) {
      int[] runs = longest > MAX_TERMS ? cutRuns(first) : first;
      levels.add(new Level(owned.upload(runs), runs.length - 1, Math.min(longest, MAX_TERMS)));
      if (longest <= MAX_TERMS) {
        break;
      }
    }
  }

  private static int longestRun(int[] first) {
    int longest = 0;
    for (int k = 1; k < first.length; k++) {
      longest = Math.max(longest, first[k] - first[k - 1]);
    }
    return longest;
  }

  /** Returns where short runs begin, and turns each line's first term into its first run. */
  private static int[] cutRuns(int[] first) {
    IntStream.Builder runs = IntStream.builder();
    int made = 0, last = first.length - 1;
    for (int k = 0; k < last; k++) {
      long from = first[k];
      for (first[k] = made; from < first[k + 1]; from += MAX_TERMS, made++) {
        runs.add((int) from);
      }
    }
    runs.add(first[last]);
    first[last] = made;
    return runs.build().toArray();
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
      for (Level level : levels.subList(0, levels.size() - 1)) {
        Buffer fewer = scratch.reals((long) level.runs * width);
        for (int vector = 0; vector < width; vector++) {
          add(level, width, sums, vector, sums, -1, new Strided(fewer, vector, width));
        }
        sums = fewer;
      }
      Buffer last = sums;
      use.accept(
          (vector, x, n, out, at) ->
              add(
                  levels.get(levels.size() - 1),
                  width,
                  last,
                  vector,
                  x,
                  n,
                  new Strided(out, at, 1)));
    }
  }

  private void add(Level level, int width, Buffer sums, int vector, Buffer x, int n, Strided out) {
    long perRun = LOAD * (2L + (queue.gpuShape ? level.longest : count / level.runs));
    queue.forEach(
        queue.kernel(program(width), "sum_segments"),
        level.runs,
        perRun,
        level.firsts,
        level.runs,
        sums,
        vector,
        x,
        Math.max(0, n),
        n >= 0,
        out.buffer(),
        out.at(),
        out.step());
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
