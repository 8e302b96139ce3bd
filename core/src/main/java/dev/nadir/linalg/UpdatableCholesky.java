package dev.nadir.linalg;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.internal.ArrayKernels;
import dev.nadir.kernel.internal.Parallel;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/**
 * A Cholesky factor L·Lᵀ whose matrix gains rows at the end and loses any, in quadratic time each.
 * Many rows at once are factored in blocks, at the speed of a matrix product.
 */
public final class UpdatableCholesky {
  /** The matrix. It may be asked from several threads. */
  public interface Rows {
    /** Copies a row, up to and including its diagonal entry, to {@code out} from {@code at}. */
    void copy(int row, double[] out, int at);
  }

  /** New rows whose bands are solved in parallel; fixed, so that threads change no rounding. */
  private static final int BLOCK = 128;

  /** Fewer new rows are solved one by one, since a band costs about as much as this many. */
  private static final int MIN_IN_BAND = 4;

  /**
   * A band's multiply-adds, half as many as its entries, are four times as fast as a plain
   * product's.
   */
  private static final int BAND_SPEED = 8;

  /**
   * Storage that would be fuller than this after closing its gaps grows, by this factor in rows.
   */
  private static final double MAX_FILL = 0.8, GROWTH = 1.35;

  private static final int MAX_ENTRIES = Integer.MAX_VALUE - 8;

  private final Backend backend;

  /**
   * Row i of L lies from starts[i] on. Removals leave gaps, which are closed when room runs out.
   */
  private double[] entries = {};

  private int[] starts = {};
  private int size, used;
  private boolean indefinite;
  private final double[][] bands = new double[BLOCK][0];

  public UpdatableCholesky(Backend backend) {
    this.backend = backend;
  }

  public int size() {
    return size;
  }

  public void clear() {
    size = 0;
    used = 0;
    indefinite = false;
  }

  /** Returns whether rounding has outweighed the damping in a pivot since the last clearing. */
  public boolean isIndefinite() {
    return indefinite;
  }

  /**
   * Adds the matrix's next rows. Each diagonal entry is raised by the share {@code damping}, which
   * is also the least that its squared pivot keeps, so dependent rows can be factored.
   */
  public void append(int count, Rows rows, double damping) {
    append(count, rows, damping, () -> false);
  }

  /** As the above, but ends between blocks once it is {@code stopped}, with fewer rows added. */
  public void append(int count, Rows rows, double damping, BooleanSupplier stopped) {
    reserve(size + count);
    for (int end = size + count, first = size;
        size < end && (size == first || !stopped.getAsBoolean()); ) {
      if (end - size < MIN_IN_BAND) {
        appendOne(rows, damping);
      } else {
        appendBlock(Math.min(BLOCK, end - size), rows, damping);
      }
    }
  }

  private static long triangle(long rows) {
    return rows * (rows + 1) / 2;
  }

  private void reserve(int rows) {
    if (rows > starts.length) {
      starts = Arrays.copyOf(starts, 2 * rows);
    }
    if (used + triangle(rows) - triangle(size) > entries.length) {
      long wanted = Math.min(MAX_ENTRIES, triangle((long) (GROWTH * rows) + MIN_IN_BAND));
      double[] room =
          triangle(rows) <= MAX_FILL * entries.length ? entries : new double[(int) wanted];
      used = 0;
      for (int i = 0; i < size; used += ++i) {
        System.arraycopy(entries, starts[i], room, used, i + 1);
        starts[i] = used;
      }
      entries = room;
    }
    for (int i = size; i < rows; used += ++i) {
      starts[i] = used;
    }
  }

  private void appendOne(Rows rows, double damping) {
    ArrayKernels kernels = ArrayKernels.of(backend);
    int at = starts[size];
    rows.copy(size, entries, at);
    new TriangularSolve(backend, entries, starts, size, entries, at).forward();
    double diagonal = entries[at + size];
    double left = diagonal - kernels.dot(entries, at, entries, at, size);
    entries[at + size++] = pivot(diagonal, left, damping);
  }

  private double pivot(double diagonal, double left, double damping) {
    indefinite |= !(left + diagonal * damping > 0);
    return Math.sqrt(Math.max(diagonal * damping, left + diagonal * damping));
  }

  /** A band holds some new rows side by side, so that each old row is read once for them all. */
  private void appendBlock(int count, Rows rows, double damping) {
    ArrayKernels kernels = ArrayKernels.of(backend);
    int width = kernels.bandWidth(), old = size, parts = (count + width - 1) / width;
    Parallel.forEach(
        parts,
        Parallel.threadsFor((long) old * old * count / BAND_SPEED, backend.threads()),
        part -> {
          int first = old + part * width, end = Math.min(old + count, first + width);
          if (bands[part].length < (end + 3) * width) {
            bands[part] = new double[(starts.length + 3) * width];
          }
          pack(rows, first, end, bands[part], width);
          substitute(kernels, bands[part], width, 0, old);
          unpack(bands[part], width, first, end, 0, old);
        });
    for (int part = 0; part < parts; part++) {
      int end = Math.min(old + count, size + width);
      substitute(kernels, bands[part], width, old, size);
      unpack(bands[part], width, size, end, old, size);
      factorCorner(kernels, bands[part], width, end, damping);
    }
  }

  private void pack(Rows rows, int first, int end, double[] band, int width) {
    Arrays.fill(band, 0, (end + 3) * width, 0);
    for (int i = first; i < end; i++) {
      rows.copy(i, entries, starts[i]);
      copy(1, entries, starts[i], 1, band, i - first, width, i + 1);
    }
  }

  private void unpack(double[] band, int width, int first, int end, int from, int to) {
    for (int i = first; i < end; i++) {
      copy(-1, band, from * width + i - first, width, entries, starts[i] + from, 1, to - from);
    }
  }

  private static void copy(
      double sign, double[] from, int at, int stride, double[] to, int toAt, int toStride, int n) {
    for (int k = 0; k < n; k++) {
      to[toAt + k * toStride] = sign * from[at + k * stride];
    }
  }

  /**
   * Forward substitution on a band's lines from..to. Solved lines are kept negated, to be added.
   */
  private void substitute(ArrayKernels kernels, double[] band, int width, int from, int to) {
    int[] four = new int[4];
    double[] spare = new double[3 * width];
    for (int i = from; i < to; i += 4) {
      int count = Math.min(4, to - i);
      // The kernel always writes four lines.
      System.arraycopy(band, (i + count) * width, spare, 0, (4 - count) * width);
      kernels.bandTimes4(
          width,
          band,
          entries,
          TriangularSolve.startsOf(starts, i, to, 0, four),
          i,
          band,
          i * width);
      System.arraycopy(spare, 0, band, (i + count) * width, (4 - count) * width);
      for (int line = i; line < i + count; line++) {
        finishLine(band, width, i, line);
      }
    }
  }

  private void finishLine(double[] band, int width, int first, int line) {
    int at = starts[line];
    double factor = -1 / entries[at + line];
    // Lines at or after this one count with a coefficient of 0, which keeps the loop flat.
    int p = first * width,
        q = Math.min(first + 1, line) * width,
        r = Math.min(first + 2, line) * width;
    double a = line > first ? entries[at + first] : 0;
    double b = line > first + 1 ? entries[at + first + 1] : 0;
    double c = line > first + 2 ? entries[at + first + 2] : 0;
    for (int k = 0, own = line * width; k < width; k++) {
      band[own + k] =
          factor * (band[own + k] + a * band[p + k] + b * band[q + k] + c * band[r + k]);
    }
  }

  /** Factors the Schur complement of the old rows in a band's own square. */
  private void factorCorner(
      ArrayKernels kernels, double[] band, int width, int end, double damping) {
    int first = size;
    int[] four = new int[4];
    for (int i = first; i < end; i += 4) {
      kernels.bandTimes4(
          width,
          band,
          entries,
          TriangularSolve.startsOf(starts, i, end, 0, four),
          first,
          band,
          i * width);
    }
    for (; size < end; size++) {
      finishRow(band, width, first, damping);
    }
  }

  private void finishRow(double[] band, int width, int first, double damping) {
    int at = starts[size];
    for (int j = first; j <= size; j++) {
      double left = band[j * width + size - first] - dot(at + first, starts[j] + first, j - first);
      entries[at + j] =
          j < size ? left / entries[starts[j] + j] : pivot(entries[at + j], left, damping);
    }
  }

  private double dot(int x, int y, int n) {
    double sum = 0;
    for (int k = 0; k < n; k++) {
      sum += entries[x + k] * entries[y + k];
    }
    return sum;
  }

  /** Removes a row and its column. Givens rotations fold that column into those to its right. */
  public void remove(int index) {
    size--;
    System.arraycopy(starts, index + 1, starts, index, size - index);
    double[] cosines = new double[size], sines = new double[size];
    double[] carried = new double[4];
    int[] four = new int[4];
    for (int i = index; i < size; i += 4) {
      int count = Math.min(4, size - i);
      TriangularSolve.startsOf(starts, i, size, 0, four);
      for (int c = 0; c < count; c++) {
        carried[c] = entries[four[c] + index];
      }
      int done = count == 4 ? i : index;
      rotateFour(four, index, done, cosines, sines, carried);
      for (int c = 0; c < count; c++) {
        double last = rotate(four[c], done, i + c, cosines, sines, carried[c]);
        double diagonal = entries[four[c] + i + c + 1];
        double length = Math.sqrt(diagonal * diagonal + last * last);
        cosines[i + c] = diagonal / length;
        sines[i + c] = last / length;
        entries[four[c] + i + c] = length;
      }
    }
  }

  /** Rotates a row's entries against a carried value, and moves each one place to the left. */
  private double rotate(int at, int from, int to, double[] cosines, double[] sines, double first) {
    double carried = first;
    for (int j = from; j < to; j++) {
      double entry = entries[at + j + 1];
      entries[at + j] = cosines[j] * entry + sines[j] * carried;
      carried = cosines[j] * carried - sines[j] * entry;
    }
    return carried;
  }

  /** As {@link #rotate} on four rows, since in one each step must wait for the one before. */
  private void rotateFour(
      int[] at, int from, int to, double[] cosines, double[] sines, double[] carried) {
    double[] l = entries;
    int a0 = at[0], a1 = at[1], a2 = at[2], a3 = at[3];
    double w0 = carried[0], w1 = carried[1], w2 = carried[2], w3 = carried[3];
    for (int j = from; j < to; j++) {
      double cos = cosines[j], sin = sines[j];
      double e0 = l[a0 + j + 1], e1 = l[a1 + j + 1], e2 = l[a2 + j + 1], e3 = l[a3 + j + 1];
      l[a0 + j] = cos * e0 + sin * w0;
      l[a1 + j] = cos * e1 + sin * w1;
      l[a2 + j] = cos * e2 + sin * w2;
      l[a3 + j] = cos * e3 + sin * w3;
      w0 = cos * w0 - sin * e0;
      w1 = cos * w1 - sin * e1;
      w2 = cos * w2 - sin * e2;
      w3 = cos * w3 - sin * e3;
    }
    carried[0] = w0;
    carried[1] = w1;
    carried[2] = w2;
    carried[3] = w3;
  }

  /** Overwrites the start of b with the solution of L·Lᵀ·x = b. */
  public void solve(double[] b) {
    TriangularSolve solve = new TriangularSolve(backend, entries, starts, size, b, 0);
    solve.forward();
    solve.backward();
  }
}
