package dev.nadir.kernel.internal;

import java.util.Deque;
import java.util.Objects;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;

/**
 * The shared daemon threads. Waking one takes as long as a product with a matrix in cache, so after
 * a job each stays awake for a moment in case another follows.
 */
final class Workers {
  private static final long AWAKE_NANOS = 250_000;
  private static final Deque<AtomicReference<Runnable>> AWAKE = new ConcurrentLinkedDeque<>();
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "nadir-worker");
            thread.setDaemon(true);
            return thread;
          });

  /** What an inbox holds when it holds no job. */
  private enum Empty implements Runnable {
    NOTHING_YET,
    GONE;

    @Override
    public void run() {}
  }

  private Workers() {}

  static void execute(Runnable job) {
    for (var inbox = AWAKE.pollFirst(); inbox != null; inbox = AWAKE.pollFirst()) {
      if (inbox.compareAndSet(Empty.NOTHING_YET, job)) {
        return;
      }
    }
    POOL.execute(
        () -> {
          for (Runnable next = job; next != Empty.GONE; next = awaitNext()) {
            next.run();
          }
        });
  }

  private static Runnable awaitNext() {
    AtomicReference<Runnable> inbox = new AtomicReference<>(Empty.NOTHING_YET);
    AWAKE.addFirst(inbox);
    awaitBriefly(() -> inbox.get() != Empty.NOTHING_YET);
    if (inbox.compareAndSet(Empty.NOTHING_YET, Empty.GONE)) {
      AWAKE.remove(inbox);
    }
    return Objects.requireNonNull(inbox.get());
  }

  /** Waits for a condition without sleeping, but only for a moment. */
  @SuppressWarnings("ThreadPriorityCheck") // The awaited thread may be queued on this very core.
  static void awaitBriefly(BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean() && System.nanoTime() - start < AWAKE_NANOS) {
      Thread.yield();
    }
  }
}
