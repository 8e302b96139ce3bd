package dev.nadir.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.nadir.firstorder.Fista;
import dev.nadir.function.LinearLoss;
import dev.nadir.function.Penalties;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendException;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.BackendProvider;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DataMatrix;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Work;
import dev.nadir.model.FitPath;
import dev.nadir.model.Lasso;
import dev.nadir.solve.Result;
import dev.nadir.tests.StandInDevice.Behaviour;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code auto} does with a device that it prefers. Providers are found as a JVM starts. */
class AutoChoiceTest {
  @Test
  void aDeviceIsTakenOnlyIfItWinsAndGivenUpIfItFails(@TempDir Path folder) throws Exception {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Files.writeString(
        services.resolve(BackendProvider.class.getName()), StandInDevice.class.getName());
    String path = folder + File.pathSeparator + System.getProperty("java.class.path");
    Fork fork =
        Fork.run(Map.of(), List.of(Jvm.CURRENT.java(), "-cp", path, WithStandIn.class.getName()));
    assertThat(fork.exit()).as(fork.output()).isZero();
  }

  /** Runs with {@link StandInDevice} among the providers. */
  public static final class WithStandIn {
    private static final DataMatrix X = Agreement.matrix(600, 4000, false, new Random(1));
    private static final double[] Y = new Random(2).doubles(600).toArray();
    private static final Lasso MODEL = Lasso.of(X, Y).lambdaMinRatio(0.5);

    public static void main(String[] args) {
      measurementDecides();
      failuresFallBack();
      assertThat(StandInDevice.open).as("backends left open").hasValue(0);
    }

    private static void measurementDecides() {
      Work many = new Work(1L << 28, 1000, 0), few = new Work(1L << 28, 1, 0);
      assertThat(chosen(Behaviour.FAST, few)).isEqualTo(StandInDevice.NAME);
      assertThat(chosen(Behaviour.FAST, Work.onCpu(1L << 28))).isEqualTo("scalar");
      assertThat(chosen(Behaviour.SLOW, many)).isEqualTo("scalar");
      assertThat(chosen(Behaviour.SLOW_TO_UPLOAD, many)).isEqualTo(StandInDevice.NAME);
      assertThat(chosen(Behaviour.SLOW_TO_UPLOAD, few)).isEqualTo("scalar");
    }

    private static String chosen(Behaviour behaviour, Work work) {
      StandInDevice.behaviour = behaviour;
      try (Backend backend = Backends.open(Backends.AUTO, BackendOptions.defaults(), work)) {
        return backend.name();
      }
    }

    private static void failuresFallBack() {
      StandInDevice.behaviour = Behaviour.FAST;
      FitPath expected = MODEL.path(5);
      assertThat(expected.summary().backend()).isEqualTo(StandInDevice.NAME);
      assertThat(expected.notes()).isEmpty();
      for (Behaviour failure :
          List.of(Behaviour.FAILS_TO_OPEN, Behaviour.WRONG, Behaviour.FAILS_IN_A_SOLVE)) {
        StandInDevice.behaviour = failure;
        FitPath path = MODEL.path(5);
        assertThat(path.objective()).isCloseTo(expected.objective(), within(1e-9));
        assertThat(path.summary().backend()).isEqualTo("scalar");
        assertThat(path.notes())
            .anyMatch(
                note -> note.contains("fell back to the CPU") && note.contains(failure.name()));
      }
      Result result =
          Fista.defaults()
              .maxIterations(20)
              .minimize(LinearLoss.of(Loss.SQUARED, X, Y), Penalties.l1(0.1), new double[4000]);
      assertThat(result.summary().backend()).isEqualTo("scalar");
      assertThat(result.notes()).anyMatch(note -> note.contains("fell back to the CPU"));
      assertThatThrownBy(() -> MODEL.on(StandInDevice.NAME, BackendOptions.defaults()).path(5))
          .as("asked for by name")
          .isInstanceOf(BackendException.class);
    }
  }
}
