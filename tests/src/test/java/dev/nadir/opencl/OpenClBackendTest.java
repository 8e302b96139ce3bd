package dev.nadir.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.firstorder.Fista;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendOptions.KernelShape;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.KernelLog;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.Scalar;
import dev.nadir.kernel.Vector;
import dev.nadir.model.Fit;
import dev.nadir.model.Lasso;
import dev.nadir.model.Logistic;
import dev.nadir.solve.Result;
import dev.nadir.tests.Agreement;
import dev.nadir.tests.Environment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OpenClBackendTest {
  private static final DataMatrix X = Agreement.matrix(200, 30, false, new Random(1));
  private static final double[] Y =
      IntStream.range(0, 200)
          .mapToDouble(i -> X.get(i, 0) - X.get(i, 3) + X.get(i, 7) * X.get(i, 8) * 4 > 0 ? 1 : 0)
          .toArray();
  private static final BackendOptions DEFAULTS = BackendOptions.defaults();

  private Device real;

  @BeforeEach
  void requireADevice() {
    Environment.open("opencl").close();
    real = OpenClProvider.candidates(Inventory.installed(), DEFAULTS).get(0);
  }

  /** The real device, claiming other limits. */
  private Device claiming(boolean gpu, boolean fp64, long memory, long largestBuffer) {
    return Claims.of(real, gpu, fp64, memory, largestBuffer, real.largestGroup());
  }

  @ParameterizedTest
  @CsvSource({"CPU, DOUBLE", "GPU, DOUBLE", "CPU, SINGLE", "GPU, SINGLE"})
  void everyKernelAgreesWithScalar(KernelShape shape, Precision precision) {
    BackendOptions options = DEFAULTS.kernelShape(shape).precision(precision);
    try (Backend backend = Environment.open("opencl", options)) {
      for (int n : new int[] {0, 1, 31, 33, 129, 40_001}) {
        for (double special : new double[] {0, Double.NaN, Double.POSITIVE_INFINITY}) {
          Agreement.onVectors(backend, n, 1, special, n);
        }
        for (boolean sparse : new boolean[] {false, true}) {
          Agreement.onMatrices(backend, n % 1111, n % 23, sparse, 0, n);
          Agreement.onMatrices(backend, n % 1111, 7, sparse, Double.NaN, n + 1L);
        }
      }
      Agreement.onMatrices(backend, 70, 2500, false, 0, 2);
      Agreement.onMatrices(backend, 9000, 130, false, 0, 3);
      Agreement.onMatrices(backend, 9000, 9, true, 0, 3);
      Agreement.onVectors(backend, 77, precision == Precision.SINGLE ? 1e30 : 1e300, 0, 1);
      Agreement.onVectors(backend, 77, precision == Precision.SINGLE ? 1e-30 : 1e-300, 0, 1);
    }
    try (OpenClBackend split =
        new OpenClBackend(claiming(false, true, real.memory(), 1 << 16), options)) {
      split.queue.maxWork = 1 << 16;
      Agreement.onVectors(split, 5001, 1, 0, 1);
      Agreement.onMatrices(split, 1500, 45, false, 0, 1);
      Agreement.onMatrices(split, 1500, 45, true, 0, 1);
    }
  }

  @Test
  void aFistaIterationMovesOnlyScalarsAndWaitsAtMostTwice() {
    try (OpenClBackend backend = new OpenClBackend(real, DEFAULTS)) {
      List<Long> waits = new ArrayList<>();
      List<Long> bytes = new ArrayList<>();
      Smooth loss = LinearLoss.of(Loss.SQUARED, X, Y);
      Result onDevice =
          Fista.defaults()
              .on(backend)
              .tolerance(1e-11)
              .listener(
                  progress ->
                      waits.add(backend.queue.counts.transfers)
                          && bytes.add(backend.queue.counts.bytes))
              .minimize(loss, Penalties.l1(0.01), new double[31]);
      assertThat(onDevice.converged()).isTrue();
      assertThat(waits.size()).isGreaterThan(20);
      // The first steps may backtrack, which costs a wait per trial.
      for (int t = 6; t < waits.size(); t++) {
        assertThat(waits.get(t) - waits.get(t - 1))
            .as("waits in iteration %d", t)
            .isBetween(1L, 2L);
        assertThat(bytes.get(t) - bytes.get(t - 1)).isLessThan(31 * 8);
      }
      assertThat(onDevice.point())
          .containsExactly(
              Fista.defaults()
                  .tolerance(1e-11)
                  .minimize(loss, Penalties.l1(0.01), new double[31])
                  .point(),
              within(1e-9));
    }
  }

  @ParameterizedTest
  @CsvSource({"opencl, auto", "opencl, fista", "simd, auto", "simd, fista", "scalar, fista"})
  void singlePrecisionIsFinishedInDouble(String name, String solver) {
    Logistic model = Logistic.of(X, Y).lambda(0.01).tolerance(1e-10);
    try (Backend backend = Environment.open(name, DEFAULTS.precision(Precision.SINGLE))) {
      Fit fit = model.solver(solver).on(backend).fit();
      assertThat(fit.converged()).isTrue();
      assertThat(fit.objective()).isCloseTo(model.fit().objective(), within(1e-10));
    }
  }

  /** Screening in single precision must lose no feature, also where rounding swamps it. */
  @ParameterizedTest
  @CsvSource({"1, 0", "1e-12, 0", "1e30, 0", "1e-45, 0", "1, 1e3", "1, 1e6"})
  void aPathScreenedInSinglePrecisionIsTheDoubleOne(double unit, double mean) {
    Random random = new Random(2);
    DenseMatrix x =
        DenseMatrix.byColumn(
            60, 1500, (j, out) -> Arrays.setAll(out, i -> unit * (mean + random.nextGaussian())));
    double[] y =
        IntStream.range(0, 60)
            .mapToDouble(i -> (x.get(i, 0) - x.get(i, 9)) / unit + random.nextGaussian())
            .toArray();
    Lasso model = Lasso.of(x, y).lambdaMinRatio(0.02).tolerance(1e-8);
    KernelLog log = new KernelLog();
    Lasso single = model.on("opencl", DEFAULTS.precision(Precision.SINGLE).log(log));
    List<Fit> expected = model.path(30).fits(), found = single.path(30).fits();
    for (int k = 0; k < expected.size(); k++) {
      assertThat(found.get(k).converged()).isTrue();
      assertThat(found.get(k).objective()).isCloseTo(expected.get(k).objective(), within(1e-7));
    }
    assertThat(single.crossValidate(5, 20).losses())
        .containsExactly(model.crossValidate(5, 20).losses(), within(1e-4));
    assertThat(log.backends().contains("opencl")).isEqualTo(Math.abs(Math.log10(unit)) < 20);
  }

  @Test
  void aBadDriverOrDeviceIsReportedAndHidesNoOther() {
    Supplier<Device> bad =
        () -> {
          throw new BackendException("lost its firmware");
        };
    Inventory.Listing broken =
        () -> {
          throw new BackendException("cannot list");
        };
    Inventory inventory = new Inventory(List.of(broken, () -> List.of(bad, () -> real)));
    assertThat(inventory.devices()).containsExactly(real);
    assertThat(inventory.errors())
        .containsExactly(
            "a driver is left out: cannot list", "a device is left out: lost its firmware");
    assertThatThrownBy(() -> OpenClProvider.candidates(inventory, DEFAULTS.device("abacus")))
        .hasMessageContaining("lost its firmware");
    assertThatThrownBy(new Inventory(List.of(broken))::devices).hasMessageContaining("cannot list");
    Device full = claiming(true, true, 100, 100);
    List<Device> candidates =
        OpenClProvider.candidates(
            new Inventory(
                List.of(
                    () ->
                        List.of(
                            () -> claiming(false, true, real.memory(), real.largestBuffer()),
                            () -> full))),
            DEFAULTS);
    assertThat(candidates).startsWith(full);
    try (Backend opened =
        OpenClProvider.openFirst(candidates, device -> new OpenClBackend(device, DEFAULTS))) {
      assertThat(opened.description()).contains("CPU-shaped");
    }
  }

  @Test
  void limitsAndFailuresAreExplainedAndLeakNothing() {
    try (OpenClBackend small =
        new OpenClBackend(claiming(false, true, 100_000, 100_000), DEFAULTS)) {
      long before = small.queue.allocated();
      assertThatThrownBy(() -> small.matrix(X))
          .isInstanceOf(BackendException.class)
          .hasMessageContaining("needs 49920 bytes")
          .hasMessageContaining("has " + (100_000 - before));
      assertThatThrownBy(
              () ->
                  Lasso.of(Agreement.matrix(2000, 2, false, new Random(1)), new double[2000])
                      .on(small)
                      .fit())
          .isInstanceOf(BackendException.class);
      assertThatThrownBy(
              () -> small.queue.kernel(new Kernels.Text("KERNEL k() { no_such_name = 1; }"), "k"))
          .isInstanceOf(BackendException.class)
          .hasMessageContaining("no_such_name");
      assertThat(small.queue.allocated()).isEqualTo(before);
      Scalar released = small.scalar();
      released.close();
      assertThatThrownBy(released::get).isInstanceOf(IllegalStateException.class);
      Vector closed = small.vector(3);
      closed.close();
      assertThatThrownBy(closed::sum).isInstanceOf(IllegalStateException.class);
    }
    Device noDoubles = claiming(false, false, real.memory(), real.largestBuffer());
    try (Backend backend = new OpenClBackend(noDoubles, DEFAULTS)) {
      assertThat(backend.precision()).isEqualTo(Precision.SINGLE);
    }
    assertThatThrownBy(() -> new OpenClBackend(noDoubles, DEFAULTS.precision(Precision.DOUBLE)))
        .hasMessageContaining("no double precision");
    assertThatThrownBy(() -> Backends.open("opencl", DEFAULTS.device("abacus")))
        .hasMessageContaining(real.name());
  }

  @Test
  void autoTakesOnlyAGpuThatHoldsTheWork() {
    Device good = claiming(true, true, 1L << 34, 0);
    List<Supplier<Device>> all =
        List.of(
            () -> claiming(true, false, 1L << 35, 0),
            () -> claiming(false, true, 1L << 36, 0),
            () -> claiming(true, true, 1L << 28, 0),
            () -> good);
    assertThat(OpenClProvider.suitable(new Inventory(List.of(() -> all)), 1 << 27, DEFAULTS))
        .containsExactly(good);
  }

  @Test
  void twoThreadsSolveAtOnceAndReleaseEverything() {
    try (OpenClBackend backend = new OpenClBackend(real, DEFAULTS)) {
      Lasso model = Lasso.of(X, Y).lambda(0.01).solver("fista").on(backend);
      double[] alone = model.fit().coefficients();
      long before = backend.queue.allocated();
      CompletableFuture<Fit> other =
          CompletableFuture.supplyAsync(model::fit, task -> new Thread(task).start());
      assertThat(model.fit().coefficients()).isEqualTo(alone);
      assertThat(other.join().coefficients()).isEqualTo(alone);
      assertThat(backend.queue.allocated()).isEqualTo(before);
    }
  }
}
