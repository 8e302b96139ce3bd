package dev.nadir.stochastic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.nadir.function.Penalties;
import dev.nadir.function.Penalty;
import dev.nadir.solve.Output;
import dev.nadir.solve.Result;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CheckpointTest {
  private static final Bowls BOWLS = new Bowls();
  private static final Optimizer OPTIMIZER =
      Optimizers.amsgrad().clipNorm(2).learningRate(Schedules.triangular2(0.01, 0.1, 4));

  @TempDir Path folder;

  private Path file() {
    return folder.resolve("run.ckpt");
  }

  private static void train(Training training, double[] x, int until) {
    while (training.steps() < until) {
      training.step(x, training.random().doubles(x.length, -1, 1).toArray());
    }
  }

  private byte[] savedBytes(int size) throws IOException {
    double[] x = new double[size];
    try (Training training = OPTIMIZER.start(size)) {
      training.seed(42);
      train(training, x, 11);
      training.checkpoint(x).write(file());
    }
    return Files.readAllBytes(file());
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 3, 4096, 9000})
  void aResumedTrainingEqualsAnUninterruptedOne(int size) throws IOException {
    savedBytes(size);
    try (Training whole = OPTIMIZER.start(size);
        Training resumed = OPTIMIZER.start(size)) {
      double[] expected = new double[size];
      whole.seed(42);
      train(whole, expected, 30);
      double[] x = resumed.restore(Checkpoint.read(file()));
      assertThat(resumed.steps()).isEqualTo(11);
      train(resumed, x, 30);
      assertThat(x).isEqualTo(expected);
    }
  }

  static List<StochasticSolver<?>> solvers() {
    return List.of(
        Sgd.defaults().output(Output.BEST),
        Sgd.defaults().optimizer(OPTIMIZER).batchSize(3).output(Output.WEIGHTED_MEAN),
        Sag.defaults(),
        Saga.defaults().output(Output.MEAN),
        Svrg.defaults());
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aResumedSolveEqualsAnUninterruptedOne(StochasticSolver<?> options) throws IOException {
    StochasticSolver<?> solver = options.tolerance(0).seed(9);
    Penalty penalty = Penalties.l1(0.1);
    Result whole = solver.maxIterations(10).minimize(BOWLS.sum, penalty, Bowls.start());
    solver.checkpointTo(file(), 100).maxIterations(3).minimize(BOWLS.sum, penalty, Bowls.start());
    Result resumed = solver.maxIterations(7).resume(BOWLS.sum, penalty, Checkpoint.read(file()));
    assertThat(resumed.point()).isEqualTo(whole.point());
    assertThat(resumed.summary().optimality()).isEqualTo(whole.summary().optimality());
  }

  @Test
  void aCrashLeavesTheLastPeriodicCheckpoint() throws IOException {
    Sgd crashing =
        Sgd.defaults()
            .checkpointTo(file(), 2)
            .listener(
                progress -> {
                  if (progress.iteration() == 5) {
                    throw new IllegalStateException("crash");
                  }
                  return true;
                });
    assertThatIllegalStateException().isThrownBy(() -> crashing.minimize(BOWLS.sum, Bowls.start()));
    assertThat(Checkpoint.read(file()).steps()).isEqualTo(4L * Bowls.TERMS);
    assertThat(folder.toFile().list()).containsExactly("run.ckpt");
  }

  @Test
  void aCheckpointOfAnotherRunIsRefused() throws IOException {
    savedBytes(3);
    Checkpoint checkpoint = Checkpoint.read(file());
    try (Training otherRule = Optimizers.adam().start(3);
        Training otherSize = OPTIMIZER.start(4)) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> otherRule.restore(checkpoint))
          .withMessageContainingAll("made by amsgrad(", "uses adam(");
      assertThatIllegalArgumentException()
          .isThrownBy(() -> otherSize.restore(checkpoint))
          .withMessage("the checkpoint has 3 parameters, but this run has 4");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svrg.defaults().resume(BOWLS.sum, checkpoint))
        .withMessageContaining("uses svrg on 20 terms");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Svrg.defaults().checkpointTo(file().resolve("inside"), 1))
        .withMessageContaining("folder that exists");
  }

  private void assertRefused(byte[] bytes, String cause) throws IOException {
    Files.write(file(), bytes);
    assertThatIOException()
        .isThrownBy(() -> Checkpoint.read(file()))
        .withMessageStartingWith(file().toString())
        .withMessageContaining(cause);
  }

  /** Files already written must stay readable, so this one is built from the documented layout. */
  @Test
  void versionOneHasTheDocumentedLayout() throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(55);
    bytes.putLong(0x4e41444952434b50L).putInt(1).putInt(3).put(new byte[] {'s', 'g', 'd'});
    bytes.putLong(7).putLong(0).putInt(1).putInt(1).putDouble(2.5);
    CRC32C checksum = new CRC32C();
    checksum.update(bytes.array(), 0, bytes.position());
    Files.write(file(), bytes.putInt((int) checksum.getValue()).array());
    try (Training training = Optimizers.sgd().start(1)) {
      double[] x = training.restore(Checkpoint.read(file()));
      assertThat(x).containsExactly(2.5);
      training.checkpoint(x).write(file());
      assertThat(Files.readAllBytes(file())).isEqualTo(bytes.array());
      assertThat(training.random().nextLong()).isEqualTo(0xe220a8397b1dcdafL);
    }
    assertRefused(bytes.putInt(8, 2).array(), "format version 2");
    assertRefused(new byte[0], "is not a Nadir checkpoint");
    assertThatIOException()
        .isThrownBy(() -> Checkpoint.read(folder))
        .withMessageEndingWith("not a file");
  }

  @Test
  void everyTruncationAndRandomDamageIsRefused() throws IOException {
    byte[] sound = savedBytes(3);
    for (int length = 8; length < sound.length + 3; length++) {
      if (length != sound.length) {
        assertRefused(Arrays.copyOf(sound, length), "is damaged");
      }
    }
    Random random = new Random(1);
    for (int trial = 0; trial < 1500; trial++) {
      byte[] damaged = sound.clone();
      int[] places = random.ints(0, sound.length).distinct().limit(1 + trial % 4).toArray();
      for (int place : places) {
        damaged[place] ^= (byte) random.nextInt(1, 256);
      }
      int first = Arrays.stream(places).min().orElseThrow();
      assertRefused(damaged, first < 8 ? "not a Nadir" : first < 12 ? "version" : "is damaged");
    }
  }
}
