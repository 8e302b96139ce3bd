package dev.nadir.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendOptions.KernelShape;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Precision;
import dev.nadir.kernel.SparseMatrix;
import dev.nadir.kernel.Vector;
import dev.nadir.model.Lasso;
import dev.nadir.tests.Agreement;
import dev.nadir.tests.Environment;
import dev.nadir.tests.Fork;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The GPU shape on a simulator and on a second driver, each in a JVM that sees no other. */
@EnabledOnOs(OS.LINUX)
class OtherDriversTest {
  @TempDir Path vendors;

  @ParameterizedTest
  @ValueSource(strings = {"8", "64"})
  void oclgrindFindsNoRaceOrInvalidAccessInTheGpuShape(String group) throws Exception {
    Environment.registerOclgrind(vendors);
    Fork fork =
        Fork.run(
            Map.of("OCL_ICD_VENDORS", vendors.toString(), "OCLGRIND_DATA_RACES", "1"),
            List.of(),
            Simulated.class,
            group);
    assertThat(fork.exit()).as(fork.output()).isZero();
    // Oclgrind only prints what it finds; the broken kernel proves that this would be seen.
    int planted = fork.output().indexOf("planted:");
    assertThat(
            fork.output()
                .substring(0, planted)
                .lines()
                .filter(line -> !line.startsWith("WARNING:") && !line.isBlank()))
        .containsExactly("Oclgrind Simulator, GPU-shaped kernels");
    assertThat(fork.output().substring(planted)).contains("data race");
  }

  /** The agreement suite on a simulated GPU with small groups, then a deliberate race. */
  public static final class Simulated {
    public static void main(String[] args) {
      Device device = Claims.ofSimulator(Integer.parseInt(args[0]));
      try (OpenClBackend backend = new OpenClBackend(device, BackendOptions.defaults())) {
        Agreement.onVectors(backend, 101, 1, 0, 1);
        Agreement.onMatrices(backend, 43, 5, false, 0, 1);
        Agreement.onMatrices(backend, 43, 5, true, 0, 1);
        System.out.println(backend.description() + "\nplanted:");
        DeviceVector shared = backend.vector(1);
        backend.queue.launch(
            backend.queue.kernel(
                new Kernels.Text("KERNEL race(TASKS, __global real *x) { x[0] = ITEM; }"), "race"),
            1,
            1,
            shared.input());
        shared.read();
      }
    }
  }

  @Test
  void rusticlAgreesWithScalarWithoutDoubles() throws Exception {
    Fork fork =
        Fork.run(
            Environment.rusticl(vendors), List.of("-XX:TieredStopAtLevel=1"), SecondDriver.class);
    assertThat(fork.exit()).as(fork.output()).isZero();
  }

  /** The agreement suite and a fit on the only device. */
  public static final class SecondDriver {
    public static void main(String[] args) {
      try (Backend backend = Backends.open("opencl")) {
        assertThat(backend.description()).contains("llvmpipe", "GPU-shaped");
        assertThat(backend.precision()).isEqualTo(Precision.SINGLE);
        for (double special : new double[] {0, Double.NaN}) {
          Agreement.onVectors(backend, 1001, 1, special, 1);
          Agreement.onMatrices(backend, 700, 70, false, special, 1);
          Agreement.onMatrices(backend, 700, 70, true, special, 2);
        }
        // Among short columns, a long one has more segments than this driver lets one loop add.
        int rows = 2_200_000, columns = 300_000;
        int[] starts =
            IntStream.rangeClosed(0, columns).map(j -> j == 0 ? 0 : rows + j - 1).toArray();
        double[] ones = DoubleStream.generate(() -> 1).limit(starts[columns]).toArray();
        Matrix skewed =
            backend.matrix(
                SparseMatrix.ofColumns(
                    rows,
                    starts,
                    IntStream.range(0, ones.length).map(k -> k % rows).toArray(),
                    ones));
        Vector r = backend.vector(rows), sums = backend.vector(columns);
        r.fill(1);
        skewed.multiplyTransposed(r, sums);
        assertThat(sums.read()).startsWith(rows, 1, 1).endsWith(1);
        Random random = new Random(1);
        Lasso model =
            Lasso.of(Agreement.matrix(50, 900, false, random), random.doubles(50).toArray());
        assertThat(model.on(backend).path(10).objective())
            .isCloseTo(model.path(10).objective(), within(1e-7));
      }
      assertThatThrownBy(
              () -> Backends.open("opencl", BackendOptions.defaults().kernelShape(KernelShape.CPU)))
          .isInstanceOf(BackendException.class)
          .hasMessageContaining("GPU shape");
    }
  }
}
