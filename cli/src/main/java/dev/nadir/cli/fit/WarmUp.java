package dev.nadir.cli.fit;

import dev.nadir.kernel.Backend;
import dev.nadir.kernel.BackendOptions;
import dev.nadir.kernel.Backends;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.model.Lasso;
import dev.nadir.model.LinearModel;
import dev.nadir.model.Logistic;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Fits a small synthetic problem on another thread while a large file is read. Vector code is slow
 * until it is compiled, and this gets it compiled by the time the real data is in memory.
 */
final class WarmUp implements AutoCloseable {
  private static final int ROWS = 203;
  private static final int COLUMNS = 301;
  private static final long DELAY_MILLIS = 120;
  private static final int MOST_ROUNDS = 20;

  private final Thread thread;

  WarmUp(boolean logistic) {
    thread = new Thread(() -> run(logistic), "nadir-warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private static void run(boolean logistic) {
    try {
      // A file that is read within the delay is too small to need this.
      Thread.sleep(DELAY_MILLIS);
    } catch (InterruptedException alreadyRead) {
      return;
    }
    SplittableRandom random = new SplittableRandom(1);
    DenseMatrix x =
        DenseMatrix.byRow(ROWS, COLUMNS, (i, row) -> Arrays.setAll(row, j -> random.nextDouble()));
    double[] y = random.ints(ROWS, 0, 2).asDoubleStream().toArray();
    LinearModel<?> model = logistic ? Logistic.of(x, y) : Lasso.of(x, y);
    try (Backend backend = Backends.open(Backends.AUTO, BackendOptions.defaults().threads(1))) {
      for (int round = 0; round < MOST_ROUNDS && !Thread.currentThread().isInterrupted(); round++) {
        model.on(backend).lambdaMinRatio(0.05).path(20);
      }
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
