package dev.nadir.glm.method;

import dev.nadir.glm.LossOracle;
import dev.nadir.glm.family.Coupling;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Matrix;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.internal.Parallel;
import java.util.ArrayList;
import java.util.List;

/** Blocks of Aᵀ·W·A for a W that is known by its products, and takes constants to zero. */
final class CoupledGram {
  /**
   * The left columns that share a pass over the right ones, and the most entries that they hold.
   */
  private static final int BAND = 96, MAX_ENTRIES = 1 << 23;

  private CoupledGram() {}

  /** Returns how many of some vectors share a pass. */
  static int band(int vectors, int rows) {
    return Math.min(vectors, Math.max(1, Math.min(BAND, MAX_ENTRIES / rows)));
  }

  static void block(
      LossOracle oracle,
      Coupling coupling,
      int[] left,
      int[] right,
      double[] centres,
      double[] out) {
    Backend host = oracle.memory.backend();
    int rows = oracle.matrix.rows(), band = band(left.length, rows);
    List<Vector> weighed = new ArrayList<>(), products = new ArrayList<>();
    while (weighed.size() < band) {
      weighed.add(host.vector(rows));
      products.add(host.vector(right.length));
    }
    try (Matrix columns = oracle.matrix.select(right)) {
      for (int first = 0; first < left.length; first += band) {
        int from = first, count = Math.min(band, left.length - first);
        Parallel.forEach(
            count,
            Parallel.threadsFor(16L * count * rows, host.threads()),
            k -> {
              double[] column = weighed.get(k).buffer();
              oracle.problem.features.copyColumn(left[from + k], column);
              double centre = centres[left[from + k]];
              for (int i = 0; i < rows; i++) {
                column[i] -= centre;
              }
              coupling.weigh(column);
              weighed.get(k).write(column);
            });
        columns.multiplyTransposed(weighed.subList(0, count), products.subList(0, count));
        for (int k = 0; k < count; k++) {
          System.arraycopy(
              products.get(k).read(), 0, out, (first + k) * right.length, right.length);
        }
      }
    }
  }
}
