package dev.nadir.kernel;

import dev.nadir.internal.Require;

/**
 * What a solve will ask of its backend, roughly, by which {@code auto} chooses one.
 *
 * @param entries the values that one iteration reads
 * @param passes how often they are read without leaving the backend's memory
 * @param multiplyAdds those of any dense Gram matrices, which must be in double precision
 */
public record Work(long entries, double passes, double multiplyAdds) {
  private static final double TYPICAL_PASSES = 100;

  /** Checks that the passes and multiply-adds are not negative. */
  public Work {
    Require.nonNegative("passes", passes);
    Require.nonNegative("multiplyAdds", multiplyAdds);
  }

  /** Returns the work of an iterative method on data that stays on the backend. */
  public static Work iterating(long entries) {
    return new Work(entries, TYPICAL_PASSES, 0);
  }

  /** Returns work for which no device is taken. */
  public static Work onCpu(long entries) {
    return new Work(entries, 0, 0);
  }
}
