package dev.nadir.kernel.internal;

import java.util.Objects;
import java.util.Deque;


import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;

/**
 * The shared daemon threads. Waking one takes as long as a product with a matrix in cache, so after
 * a job each stays awake for a moment in case another follows.
 */
final class Workers {
  private static final long AWAKE_NANOS = 100_000;
  private static final Runnable NOTHING_YET = () -> {};
  private static final Runnable GONE = () -> {};
  private static final Deque<AtomicReference<Runnable>> AWAKE = new ConcurrentLinkedDeque<>();
  private static final ExecutorService POOL =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "nadir-worker");
            thread.setDaemon(true);
            return thread;
          });

  private Workers() {}

  static void execute(Runnable job) {
    for (var inbox = AWAKE.pollFirst(); inbox != null; inbox = AWAKE.pollFirst()) {
      if (inbox.compareAndSet(NOTHING_YET, job)) {
        return;
      }
    }
    POOL.execute(
        () -> {
          for (Runnable next = job; next != GONE; next = awaitNext()) {
            next.run();
          }
        });
  }

  private static Runnable awaitNext() {
    AtomicReference<Runnable> inbox = new AtomicReference<>(NOTHING_YET);
    AWAKE.addFirst(inbox);
    long start = System.nanoTime();
    while (inbox.get() == NOTHING_YET && System.nanoTime() - start < AWAKE_NANOS) {
      // The scheduler may have put this thread on the core of the one it is waiting for.
      Thread.yield();
    }
    if (inbox.compareAndSet(NOTHING_YET, GONE)) {
      AWAKE.remove(inbox);
    }
    return Objects.requireNonNull(inbox.get());
  }
}
