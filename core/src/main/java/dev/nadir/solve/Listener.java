package dev.nadir.solve;

/** Watches a solve. It is never called by two threads at once. */
@FunctionalInterface
public interface Listener {
  /** Sees one iteration; returns false to end the run as {@link Status#CANCELLED}. */
  boolean onIteration(Progress progress);
}
