package dev.nadir.opencl;

import static org.assertj.core.api.Assertions.assertThat;

import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendOptions.KernelShape;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Fused;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Term;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import dev.nadir.model.Lasso;
import dev.nadir.tests.Agreement;
import dev.nadir.tests.Environment;
import dev.nadir.tests.Fork;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** With no GPU to time, the backend is held to counts of what a GPU would be slow at. */
class CountedWorkTest {
  private static final int SIDE = 128, VECTORS = 16, SMALL_LAUNCH = 1 << 17;
  private static final Pattern LOADS = Pattern.compile("([\\d,]+) - load global");

  private static OpenClBackend open(KernelShape shape) {
    return (OpenClBackend) Environment.open("opencl", BackendOptions.defaults().kernelShape(shape));
  }

  @Test
  void theWidePathAndItsCrossValidationMakeFewTransfersAndAllocations() {
    SplittableRandom random = new SplittableRandom(1);
    double[] y = random.doubles(1000, -3, 3).toArray();
    DenseMatrix x =
        DenseMatrix.byColumn(
            y.length,
            20_000,
            (j, out) -> {
              Arrays.setAll(out, i -> random.nextDouble(-1, 1));
              double coefficient = j % 200 == 0 ? random.nextDouble(-2, 2) : 0;
              Arrays.setAll(y, i -> y[i] + coefficient * out[i]);
            });
    try (OpenClBackend backend = open(KernelShape.CPU)) {
      assertThat(Lasso.of(x, y).lambdaMinRatio(0.01).on(backend).path(100).converged()).isTrue();
      assertCounts(backend.queue.counts, 300);
    }
    try (OpenClBackend backend = open(KernelShape.CPU)) {
      assertThat(Lasso.of(x, y).on(backend).fit().converged()).isTrue();
      assertCounts(backend.queue.counts, 2000);
    }
  }

  private static void assertCounts(Counts counts, long mostTransfers) {
    assertThat(counts.launches).as("the device did the passes").isGreaterThan(20);
    assertThat(counts.transfers).isLessThanOrEqualTo(mostTransfers);
    assertThat(counts.allocations).isLessThanOrEqualTo(36);
  }

  @ParameterizedTest
  @CsvSource({"1000, 20000", "10000000, 10"})
  void productsOccupyAGpuWhateverTheShape(int rows, int columns) {
    if (Runtime.getRuntime().maxMemory() < 20L * rows * columns) {
      Environment.unavailable("the heap is too small");
    }
    try (OpenClBackend backend = open(KernelShape.GPU);
        Workspace memory = new Workspace(backend)) {
      Matrix a =
          memory.matrix(DenseMatrix.byColumn(rows, columns, (j, out) -> Arrays.fill(out, 1)));
      Vector x = memory.vector(columns), z = memory.vector(rows);
      x.fill(1);
      a.multiply(x, z);
      assertThat(backend.queue.counts.items.get("multiply")).isGreaterThanOrEqualTo(50_000);
      a.multiplyTransposed(z, x);
      assertThat(backend.queue.counts.items.get("multiply_transposed"))
          .isGreaterThanOrEqualTo(50_000);
      assertThat(x.read()).containsOnly((double) rows * columns);
    }
  }

  @ParameterizedTest
  @CsvSource({"100, 1", "100000, 2"})
  void allSumsOfAProgramAreFinishedTogether(int size, int launches) {
    Fused program =
        Fused.define(
            f -> {
              Term x = f.vector();
              f.sum(x);
              f.max(x);
              f.sum(x.times(x));
            });
    try (OpenClBackend backend = open(KernelShape.GPU)) {
      Vector x = backend.vector(size);
      x.fill(2);
      Scalar sum = backend.scalar(), max = backend.scalar(), squares = backend.scalar();
      long before = backend.queue.counts.launches;
      program.on(x, sum, max, squares).run();
      assertThat(backend.queue.counts.launches - before).isEqualTo(launches);
      assertThat(List.of(sum.get(), max.get(), squares.get()))
          .containsExactly(2.0 * size, 2.0, 4.0 * size);
    }
  }

  @Test
  void oclgrindCountsFewGlobalLoads(@TempDir Path vendors) throws Exception {
    Environment.registerOclgrind(vendors);
    Fork fork =
        Fork.run(
            Map.of("OCL_ICD_VENDORS", vendors.toString(), "OCLGRIND_INST_COUNTS", "1"),
            List.of("-XX:TieredStopAtLevel=1"),
            Simulated.class);
    assertThat(fork.exit()).as(fork.output()).isZero();
    Map<String, List<Long>> loads = new HashMap<>();
    for (String part : fork.output().split("case ", -1)) {
      loads.put(
          part.lines().findFirst().orElse(""),
          LOADS
              .matcher(part)
              .results()
              .map(count -> Long.parseLong(count.group(1).replace(",", "")))
              .toList());
    }
    long entries = SIDE * SIDE;
    assertThat(sum(loads.get("gram"))).isBetween(entries, entries * (SIDE + 1) / 2 / 8);
    assertThat(sum(loads.get("several"))).isBetween(entries, entries * VECTORS / 8);
    assertThat(sum(loads.get("several transposed"))).isBetween(entries, entries * VECTORS / 8);
    assertThat(sum(loads.get("gradient"))).as("one reading").isBetween(entries, entries * 5 / 4);
    assertThat(loads.get("small launches"))
        .hasSizeGreaterThan(20)
        .allMatch(count -> count <= 4L * SMALL_LAUNCH / Queue.LOAD);
    assertThat(loads.get("large launches"))
        .anyMatch(count -> count > 4L * SMALL_LAUNCH / Queue.LOAD);
  }

  private static long sum(List<Long> counts) {
    return counts.stream().mapToLong(count -> count).sum();
  }

  /** Names each case, after which the simulator prints the counts of its launches. */
  public static final class Simulated {
    public static void main(String[] args) {
      Random random = new Random(1);
      try (OpenClBackend backend =
          new OpenClBackend(Claims.ofSimulator(256), BackendOptions.defaults())) {
        Workspace memory = new Workspace(backend);
        Matrix a = memory.matrix(Agreement.matrix(SIDE, SIDE, false, random));
        List<Vector> ins =
            Stream.generate(() -> memory.vector(random.doubles(SIDE).toArray()))
                .limit(VECTORS)
                .toList();
        List<Vector> outs = Stream.generate(() -> memory.vector(SIDE)).limit(VECTORS).toList();
        int[] all = IntStream.range(0, SIDE).toArray();
        Vector x = ins.get(0);
        count("gram", x, () -> a.gram(all, all, x, new double[SIDE], new double[SIDE * SIDE]));
        count("several", x, () -> a.multiply(ins, outs));
        count("several transposed", x, () -> a.multiplyTransposed(ins, outs));
        count(
            "gradient",
            x,
            () -> a.loss(new Observations(Loss.SQUARED, x, x), x, outs.get(0), memory.scalar()));
      }
      try (OpenClBackend backend =
          new OpenClBackend(Claims.ofSimulator(16), BackendOptions.defaults())) {
        Workspace memory = new Workspace(backend);
        Matrix dense = memory.matrix(Agreement.matrix(3000, 12, false, random));
        // One column holds nearly all the entries.
        Matrix sparse =
            memory.matrix(
                SparseMatrix.ofColumns(
                    20_000,
                    new int[] {0, 1, 20_000},
                    IntStream.range(0, 20_000).toArray(),
                    new double[20_000]));
        Vector x = memory.vector(12), z = memory.vector(3000), r = memory.vector(20_000);
        int[] all = IntStream.range(0, 12).toArray();
        count("large launches", x, () -> dense.multiply(x, z));
        backend.queue.maxWork = SMALL_LAUNCH;
        count(
            "small launches",
            x,
            () -> {
              dense.multiply(x, z);
              dense.multiplyTransposed(z, x);
              dense.gram(all, all, z, null, new double[12 * 12]);
              sparse.multiplyTransposed(r, memory.vector(2));
              r.dot(r);
            });
      }
    }

    private static void count(String name, Vector barrier, Runnable kernels) {
      System.out.println("case " + name);
      kernels.run();
      barrier.read();
    }
  }
}
