package dev.nadir.opencl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.cli.Main;
import dev.nadir.firstorder.Fista;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.function.Smooth;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.model.Lasso;
import dev.nadir.solve.Result;
import dev.nadir.tests.Agreement;
import dev.nadir.tests.Environment;
import dev.nadir.tests.Fork;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jocl.CL;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.lwjgl.system.JNI;
import org.lwjgl.system.MemoryUtil;
import org.lwjgl.system.SharedLibrary;

/** What a driver does to a JVM shows only in one that has not loaded it yet. */
@EnabledOnOs(OS.LINUX)
class HostSafetyTest {
  private static final String EXAMPLE =
      Environment.ROOT.resolve("examples/synthetic.csv").toString();

  @TempDir Path vendors;

  @Test
  void theJvmKeepsItsSignalsAndItsMemory() throws Exception {
    Environment.open("opencl").close();
    Fork fork =
        Fork.run(
            Map.of(),
            List.of("-Xms64m", "-Xmx64m", "-XX:+AlwaysPreTouch", "-XX:TieredStopAtLevel=1"),
            Host.class);
    assertThat(fork.exit()).as(fork.output()).isZero();
    assertThat(fork.output()).doesNotContain("Unsafe");
  }

  /** Someone else's program. */
  public static final class Host {
    private static volatile int zero;
    private static volatile String nothing;

    public static void main(String[] args) throws IOException {
      SignalHandlers.openLibc().close();
      List<Long> handlers = handlers();
      assertThat(
              Lasso.of(new double[][] {{1}, {2}}, new double[] {1, 3})
                  .lambda(0.1)
                  .fit()
                  .converged())
          .isTrue();
      assertThat(Files.readString(Path.of("/proc/self/maps")))
          .as("auto loads no driver for small work")
          .doesNotContain("libOpenCL");
      solve(200);
      long settled = residentKilobytes();
      solve(1000);
      assertThat(residentKilobytes() - settled).as("growth in KB").isLessThan(16_000);
      assertThat(handlers()).isEqualTo(handlers);
      IntStream.range(0, 400)
          .parallel()
          .forEach(
              round -> {
                assertThatThrownBy(() -> System.out.println(1 / zero))
                    .isInstanceOf(ArithmeticException.class);
                assertThatThrownBy(() -> System.out.println(nothing.length()))
                    .isInstanceOf(NullPointerException.class);
                if (round % 40 == 0) {
                  System.gc();
                }
              });
    }

    private static void solve(int rounds) {
      Smooth loss =
          LinearLoss.of(Loss.SQUARED, DenseMatrix.ofRows(new double[] {2}), new double[] {4});
      for (int round = 0; round < rounds; round++) {
        Result result =
            Fista.defaults()
                .on("opencl", BackendOptions.defaults())
                .tolerance(1e-4)
                .minimize(loss, Penalties.none(), new double[1]);
        assertThat(result.point()[0]).isCloseTo(2, within(1e-4));
      }
    }

    private static long residentKilobytes() throws IOException {
      return Files.readAllLines(Path.of("/proc/self/status")).stream()
          .filter(line -> line.startsWith("VmRSS"))
          .mapToLong(line -> Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    }

    private static List<Long> handlers() {
      List<Long> handlers = new ArrayList<>();
      ByteBuffer action = MemoryUtil.memCalloc(256);
      try (SharedLibrary libc = SignalHandlers.openLibc()) {
        for (int signal = 1; signal < 32; signal++) {
          JNI.invokePPI(
              signal, 0L, MemoryUtil.memAddress(action), libc.getFunctionAddress("sigaction"));
          handlers.add(action.getLong(0));
        }
      }
      MemoryUtil.memFree(action);
      return handlers;
    }
  }

  /**
   * Such a JVM copies pinned arrays and checks every native call; such a host throws on any error.
   */
  @Test
  void itWorksUnderCheckedJniWithJoclsExceptionsOn() throws Exception {
    Environment.open("opencl").close();
    Fork fork =
        Fork.run(Map.of(), List.of("-Xcheck:jni", "-XX:TieredStopAtLevel=1"), StrictHost.class);
    assertThat(fork.exit()).as(fork.output()).isZero();
    assertThat(fork.output()).doesNotContain("Critical", "FATAL");
  }

  /** A program that uses JOCL itself. */
  public static final class StrictHost {
    public static void main(String[] args) {
      CL.setExceptionsEnabled(true);
      try (Backend backend = Backends.open("opencl")) {
        Agreement.onMatrices(backend, 43, 5, false, 0, 1);
        Queue queue = ((OpenClBackend) backend).queue;
        assertThatThrownBy(
                () -> queue.kernel(new Kernels.Text("KERNEL k() { no_such_name = 1; }"), "k"))
            .isInstanceOf(BackendException.class)
            .hasMessageContaining("no_such_name");
        assertThatThrownBy(() -> queue.kernel(new Kernels.Text("KERNEL k() {}"), "other"))
            .isInstanceOf(BackendException.class)
            .hasMessageContaining("CL_INVALID_KERNEL_NAME");
      }
    }
  }

  @Test
  void withoutALoaderOnlyTheMessageIsPrinted() throws Exception {
    Files.createFile(vendors.resolve("libOpenCL.so.1"));
    Fork fork =
        Fork.run(
            Map.of("LD_LIBRARY_PATH", vendors.toString()),
            List.of(),
            Main.class,
            "fit",
            EXAMPLE,
            "--backend",
            "opencl");
    assertThat(fork.exit()).isEqualTo(2);
    assertThat(fork.output())
        .contains("loader could not be loaded")
        .doesNotContain("Could not load");
  }

  @Test
  void withoutAPlatformTheCommandNamesTheRemedy() throws Exception {
    Fork fork =
        Fork.run(
            Map.of("OCL_ICD_VENDORS", vendors.toString()),
            List.of(),
            Main.class,
            "fit",
            EXAMPLE,
            "--backend",
            "opencl");
    assertThat(fork.exit()).isEqualTo(2);
    assertThat(fork.output()).contains("pocl-opencl-icd").doesNotContain("\tat ");
  }
}
