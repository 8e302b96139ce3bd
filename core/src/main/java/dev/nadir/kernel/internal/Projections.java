package dev.nadir.kernel.internal;

import dev.nadir.kernel.Vector;
import java.util.Arrays;

/** The projections that need a threshold, found by sorting on the host. */
public final class Projections {
  private Projections() {}

  public static void onL1Ball(Vector x, double radius, Vector out) {
    double[] magnitudes = Arrays.stream(x.read()).map(Math::abs).toArray();
    out.softThreshold(x, Math.max(0, threshold(magnitudes, radius)));
  }

  public static void onSimplex(Vector x, double total, Vector out) {
    double threshold = threshold(x.toArray(), total);
    out.write(Arrays.stream(x.read()).map(v -> Math.max(0, v - threshold)).toArray());
  }

  public static void keepLargest(Vector x, int k, Vector out) {
    double[] values = x.toArray();
    Integer[] order = new Integer[values.length];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (a, b) -> Double.compare(Math.abs(values[b]), Math.abs(values[a])));
    for (int rank = k; rank < order.length; rank++) {
      values[order[rank]] = 0;
    }
    out.write(values);
  }

  private static double threshold(double[] values, double total) {
    Arrays.sort(values);
    double sum = 0;
    double threshold = Double.NEGATIVE_INFINITY;
    for (int count = 1; count <= values.length; count++) {
      sum += values[values.length - count];
      threshold = Math.max(threshold, (sum - total) / count);
    }
    return Double.isFinite(sum) ? threshold : Double.NaN;
  }
}
