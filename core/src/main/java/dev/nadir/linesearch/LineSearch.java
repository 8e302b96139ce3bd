package dev.nadir.linesearch;

/** A rule for the step along a line. {@link LineSearches} has the usual ones. */
@FunctionalInterface
public interface LineSearch {
  /**
   * Returns a step, or 0 if it finds none.
   *
   * @param first the step to try first, positive and at most the longest
   */
  double search(Line line, double first);
}
