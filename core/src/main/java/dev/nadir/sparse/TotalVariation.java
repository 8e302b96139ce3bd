package dev.nadir.sparse;

/**
 * Minimises ‖x − y‖²/2 + weight·Σ|x[i+1] − x[i]| exactly, in linear time, by dynamic programming
 * (Johnson, 2013). The derivative of the cost so far is piecewise linear in the latest value; its
 * knots live in a double-ended queue, which each entry joins and leaves at most twice.
 */
final class TotalVariation {
  private final double[] knots, slopeJumps, offsetJumps;
  private int first, last;

  /** The piece of the derivative that the last search ended on. */
  private double slope, offset;

  private TotalVariation(int size) {
    knots = new double[2 * size];
    slopeJumps = new double[2 * size];
    offsetJumps = new double[2 * size];
    first = size;
    last = size - 1;
  }

  static double[] denoise(double[] y, double weight) {
    int n = y.length;
    TotalVariation queue = new TotalVariation(n);
    double[] x = new double[n];
    double[] ceilings = new double[n];
    for (int i = 0; i + 1 < n; i++) {
      double carried = i == 0 ? 0 : weight;
      x[i] = queue.fromLeft(-carried - y[i], -weight);
      queue.put(--queue.first, x[i], queue.slope, queue.offset + weight);
      ceilings[i] = queue.fromRight(carried - y[i], weight);
      queue.put(++queue.last, ceilings[i], -queue.slope, weight - queue.offset);
    }
    x[n - 1] = queue.fromLeft(-weight - y[n - 1], 0);
    for (int i = n - 2; i >= 0; i--) {
      x[i] = Math.max(x[i], Math.min(ceilings[i], x[i + 1]));
    }
    return x;
  }

  /** Drops knots from the left, and returns where the derivative reaches the level. */
  private double fromLeft(double leftOffset, double level) {
    slope = 1;
    offset = leftOffset;
    for (; first <= last && slope * knots[first] + offset < level; first++) {
      slope += slopeJumps[first];
      offset += offsetJumps[first];
    }
    return (level - offset) / slope;
  }

  private double fromRight(double rightOffset, double level) {
    slope = 1;
    offset = rightOffset;
    for (; last > first && slope * knots[last] + offset > level; last--) {
      slope -= slopeJumps[last];
      offset -= offsetJumps[last];
    }
    return (level - offset) / slope;
  }

  private void put(int at, double knot, double slopeJump, double offsetJump) {
    knots[at] = knot;
    slopeJumps[at] = slopeJump;
    offsetJumps[at] = offsetJump;
  }
}
