package dev.nadir.kernel.internal;

import dev.nadir.internal.Indices;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Work;
import dev.nadir.kernel.Workspace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;

/** A quick measurement of a device and its host on a synthetic matrix, made once in a process. */
record DeviceTrial(Rates device, Rates host, boolean single) {
  private static final int ROWS = 2048, COLUMNS = 2048, GRAM_COLUMNS = 256;

  /** The best of so many calls counts, which leaves out building the kernels. */
  private static final int CALLS = 3;

  /** The host is measured again until its vector loops are compiled, but no longer than this. */
  private static final long MAX_WAIT_NANOS = 1_500_000_000;

  /** The device must be this many times faster, since the rates are rough. */
  private static final double MARGIN = 1.5;

  private static final Map<List<Object>, DeviceTrial> MADE = new ConcurrentHashMap<>();

  /** Seconds: per entry to upload, per pass to wait, per entry of a pass, and per multiply-add. */
  record Rates(double upload, double latency, double pass, double multiplyAdd) {
    double seconds(Work work) {
      return work.entries() * upload
          + work.passes() * (latency + work.entries() * pass)
          + work.multiplyAdds() * multiplyAdd;
    }
  }

  /** Throws {@link BackendException} if the device fails, or disagrees with its host. */
  static DeviceTrial of(Backend backend) {
    List<Object> key =
        List.of(backend.name(), backend.description(), backend.precision(), backend.threads());
    return MADE.computeIfAbsent(key, any -> measure(backend));
  }

  boolean predictsWin(Work work) {
    return !(single && work.multiplyAdds() > 0)
        && MARGIN * device.seconds(work) < host.seconds(work);
  }

  private static DeviceTrial measure(Backend backend) {
    SplittableRandom random = new SplittableRandom(1);
    double[] pattern = random.doubles(ROWS + COLUMNS, -1, 1).toArray();
    DenseMatrix data =
        DenseMatrix.byColumn(ROWS, COLUMNS, (j, out) -> System.arraycopy(pattern, j, out, 0, ROWS));
    double[] r = Arrays.copyOf(pattern, ROWS),
        found = new double[COLUMNS],
        expected = new double[COLUMNS];
    ArrayKernels kernels =
        backend.host() instanceof CpuBackend cpu ? cpu.source : ArrayKernels.SCALAR;
    kernels.compileProducts();
    // A first round builds kernels and touches fresh memory.
    measure(backend, data, r, found);
    Rates device = measure(backend, data, r, found);
    long start = System.nanoTime();
    do {
      measure(backend.host(), data, r, expected);
    } while (kernels != ArrayKernels.SCALAR
        && kernels.bandWidth() == ArrayKernels.SCALAR.bandWidth()
        && System.nanoTime() - start < MAX_WAIT_NANOS);
    Rates host = measure(backend.host(), data, r, expected);
    for (int j = 0; j < COLUMNS; j++) {
      if (!(Math.abs(found[j] - expected[j]) <= backend.precision().roundoff() * ROWS * ROWS)) {
        throw new BackendException(backend.description() + " gave a wrong product in a trial");
      }
    }
    return new DeviceTrial(device, host, backend.precision() == Precision.SINGLE);
  }

  private static Rates measure(Backend backend, DenseMatrix data, double[] r, double[] products) {
    try (Workspace memory = new Workspace(backend)) {
      long start = System.nanoTime();
      Matrix matrix = memory.matrix(data);
      double upload = (System.nanoTime() - start) / 1e9;
      double pass = pass(memory, matrix, r, products), latency;
      try (Matrix one = matrix.select(new int[1])) {
        latency = pass(memory, one, r, new double[1]);
      }
      int[] block = Indices.upTo(GRAM_COLUMNS);
      double[] gram = new double[GRAM_COLUMNS * GRAM_COLUMNS];
      double squares = fastest(() -> matrix.gram(block, block, null, null, gram));
      long entries = data.storedEntries();
      return new Rates(
          upload / entries,
          latency,
          Math.max(0, pass - latency) / entries,
          squares / (ROWS / 2.0 * gram.length));
    }
  }

  /** Times Aᵀ·r with its transfers. */
  private static double pass(Workspace memory, Matrix matrix, double[] r, double[] products) {
    Vector in = memory.vector(r.length), out = memory.vector(products.length);
    return fastest(
        () -> {
          in.write(r);
          matrix.multiplyTransposed(in, out);
          System.arraycopy(out.read(), 0, products, 0, products.length);
        });
  }

  private static double fastest(Runnable call) {
    long shortest = Long.MAX_VALUE;
    for (int k = 0; k < CALLS; k++) {
      long start = System.nanoTime();
      call.run();
      shortest = Math.min(shortest, System.nanoTime() - start);
    }
    return shortest / 1e9;
  }
}
