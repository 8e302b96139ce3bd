package dev.nadir.leastsquares;

import java.util.stream.IntStream;

/** Finds the parameters whose size or effect has all but vanished in the course of a sparse fit. */
final class FadedParameters {
  /** A quantity has vanished once it is this fraction of the largest that it has been. */
  private static final double FADED = 1e-8;

  /** The value at which each parameter's column was longest; zero if it has always been zero. */
  final double[] mostSensitive;

  private final double[] largestSizes, largestNorms;

  FadedParameters(int parameters) {
    mostSensitive = new double[parameters];
    largestSizes = new double[parameters];
    largestNorms = new double[parameters];
  }

  void visit(SparseLinearization at) {
    for (int j = 0; j < at.x.length; j++) {
      largestSizes[j] = Math.max(largestSizes[j], Math.abs(at.x[j]));
      if (at.columnNorms[j] > largestNorms[j]) {
        largestNorms[j] = at.columnNorms[j];
        mostSensitive[j] = at.x[j];
      }
    }
  }

  /** Returns the free parameters that seem to be on their way to zero. */
  int[] vanishing(SparseLinearization at) {
    return IntStream.of(at.free)
        .filter(j -> Math.abs(at.x[j]) <= FADED * largestSizes[j])
        .toArray();
  }

  /** Returns the free parameters on which the residuals do not, or no longer, depend. */
  int[] insensitive(SparseLinearization at) {
    return IntStream.of(at.free)
        .filter(j -> at.columnNorms[j] <= FADED * largestNorms[j])
        .filter(j -> at.columnNorms[j] * Math.abs(at.x[j]) <= FADED * at.residualNorm)
        .toArray();
  }
}
