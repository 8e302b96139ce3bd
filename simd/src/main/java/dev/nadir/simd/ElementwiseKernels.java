package dev.nadir.simd;

import static dev.nadir.simd.Lanes.SPECIES;
import static dev.nadir.simd.Lanes.WIDTH;
import static dev.nadir.simd.Lanes.fma;
import static dev.nadir.simd.Lanes.whole;
import static jdk.incubator.vector.VectorOperators.ADD;

import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Term.Op;
import dev.nadir.kernel.internal.ArrayKernels;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** The vector loops that visit each entry once. Tails of less than one vector are scalar. */
class ElementwiseKernels extends ArrayKernels {
  private static final int BLOCK = 512;
  private static final ThreadLocal<double[]> ODDS =
      ThreadLocal.withInitial(() -> new double[BLOCK]);

  @Override
  public void combine(double a, double[] x, double b, double[] y, double[] out, int at, int n) {
    int end = whole(n);
    for (int i = at; i < at + end; i += WIDTH) {
      DoubleVector ax = DoubleVector.fromArray(SPECIES, x, i).mul(a);
      DoubleVector.fromArray(SPECIES, y, i).mul(b).add(ax).intoArray(out, i);
    }
    super.combine(a, x, b, y, out, at + end, n - end);
  }

  @Override
  public void rotate(double cos, double sin, double[] x, double[] y, int yAt, double[] out, int n) {
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector xi = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector yi = DoubleVector.fromArray(SPECIES, y, yAt + i);
      xi.mul(cos).add(yi.mul(sin)).intoArray(out, i);
      yi.mul(cos).sub(xi.mul(sin)).intoArray(y, yAt + i);
    }
    rotate(cos, sin, x, y, yAt, out, end, n);
  }

  @Override
  public void moments(
      double[] x, int xAt, double centre, double[] weights, int wAt, int n, double[] out) {
    DoubleVector first = DoubleVector.zero(SPECIES), second = first;
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector deviation = DoubleVector.fromArray(SPECIES, x, xAt + i).sub(centre);
      DoubleVector weighted = DoubleVector.fromArray(SPECIES, weights, wAt + i).mul(deviation);
      first = first.add(weighted);
      second = fma(weighted, deviation, second);
    }
    double firstTotal = first.reduceLanes(ADD), secondTotal = second.reduceLanes(ADD);
    super.moments(x, xAt + end, centre, weights, wAt + end, n - end, out);
    out[0] += firstTotal;
    out[1] += secondTotal;
  }

  @Override
  public double losses(
      Loss loss, double[] z, double intercept, double[] y, double[] weights, int at, int n) {
    // Only subgradient steps, which are never the fast way, take the absolute loss from here.
    int end = loss.kind() == Loss.Kind.ABSOLUTE ? 0 : whole(n);
    double sum =
        switch (loss.kind()) {
          case ABSOLUTE -> 0;
          case LOGISTIC -> logistic(z, intercept, y, weights, at, end);
          case HUBER -> huber(loss.width(), z, intercept, y, weights, at, end);
          case SQUARED -> squared(z, intercept, y, weights, at, end);
        };
    return sum + super.losses(loss, z, intercept, y, weights, at + end, n - end);
  }

  private static double squared(
      double[] z, double intercept, double[] y, double[] weights, int at, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = at; i < at + end; i += WIDTH) {
      DoubleVector miss =
          DoubleVector.fromArray(SPECIES, z, i)
              .add(intercept)
              .sub(DoubleVector.fromArray(SPECIES, y, i));
      DoubleVector slope = DoubleVector.fromArray(SPECIES, weights, i).mul(miss);
      sum = fma(slope, miss, sum);
      slope.intoArray(z, i);
    }
    return sum.reduceLanes(ADD) / 2;
  }

  private static double huber(
      double width, double[] z, double intercept, double[] y, double[] weights, int at, int end) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = at; i < at + end; i += WIDTH) {
      DoubleVector miss =
          DoubleVector.fromArray(SPECIES, z, i)
              .add(intercept)
              .sub(DoubleVector.fromArray(SPECIES, y, i));
      DoubleVector clipped = miss.min(width).max(-width);
      DoubleVector slope = DoubleVector.fromArray(SPECIES, weights, i).mul(clipped);
      sum = fma(slope, miss.sub(clipped.mul(0.5)), sum);
      slope.intoArray(z, i);
    }
    return sum.reduceLanes(ADD);
  }

  /** Several short loops over a block, because one long one takes seconds to compile. */
  private static double logistic(
      double[] z, double intercept, double[] y, double[] weights, int at, int end) {
    double[] odds = ODDS.get();
    double sum = 0;
    for (int from = at; from < at + end; from += BLOCK) {
      int n = Math.min(BLOCK, at + end - from);
      shift(z, intercept, from, n, odds);
      TermLoops.apply(Op.EXP, odds, 0, odds, 0, odds, 0, n);
      sum += slopes(z, y, weights, from, n, odds);
      sum += logs(weights, from, n, odds);
    }
    return sum;
  }

  /** Adds the intercept to z, and leaves −|z| in {@code out}. */
  private static void shift(double[] z, double intercept, int at, int n, double[] out) {
    DoubleVector offset = DoubleVector.broadcast(SPECIES, intercept);
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector margin = DoubleVector.fromArray(SPECIES, z, at + i).add(offset);
      margin.intoArray(z, at + i);
      margin.abs().neg().intoArray(out, i);
    }
  }

  /** Replaces z by the weighted slopes, and returns the weighted sum of max(z, 0) − y·z. */
  private static double slopes(
      double[] z, double[] y, double[] weights, int at, int n, double[] odds) {
    DoubleVector zero = DoubleVector.zero(SPECIES), sum = zero;
    DoubleVector one = DoubleVector.broadcast(SPECIES, 1.0);
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector e = DoubleVector.fromArray(SPECIES, odds, i);
      DoubleVector margin = DoubleVector.fromArray(SPECIES, z, at + i);
      DoubleVector weight = DoubleVector.fromArray(SPECIES, weights, at + i);
      VectorMask<Double> negative = margin.lt(zero);
      DoubleVector smaller = e.div(e.add(one));
      DoubleVector miss = one.blend(zero, negative).sub(DoubleVector.fromArray(SPECIES, y, at + i));
      sum = miss.mul(margin).mul(weight).add(sum);
      miss.add(smaller.neg().blend(smaller, negative)).mul(weight).intoArray(z, at + i);
    }
    return sum.reduceLanes(ADD);
  }

  private static double logs(double[] weights, int at, int n, double[] odds) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    for (int i = 0; i < n; i += WIDTH) {
      DoubleVector log = DoubleVector.fromArray(SPECIES, odds, i).lanewise(VectorOperators.LOG1P);
      sum = DoubleVector.fromArray(SPECIES, weights, at + i).mul(log).add(sum);
    }
    return sum.reduceLanes(ADD);
  }

  @Override
  public void tallyAbove(
      double[] x, boolean magnitudes, double top, double level, int at, int n, double[] out) {
    DoubleVector zero = DoubleVector.zero(SPECIES), sum = zero, count = zero;
    int end = whole(n);
    // Blending with the magnitude under a constant mask keeps the loop free of branches.
    VectorMask<Double> useMagnitude = SPECIES.maskAll(magnitudes);
    for (int i = at; i < at + end; i += WIDTH) {
      DoubleVector xi = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector entry = xi.blend(xi.abs(), useMagnitude).sub(top);
      VectorMask<Double> above = entry.compare(VectorOperators.GT, level);
      sum = sum.add(zero.blend(entry, above));
      count = count.add(zero.blend(1.0, above));
    }
    out[0] += sum.reduceLanes(ADD);
    out[1] += count.reduceLanes(ADD);
    super.tallyAbove(x, magnitudes, top, level, at + end, n - end, out);
  }

  @Override
  public void softThreshold(double[] x, double threshold, double[] out, int at, int n) {
    int end = whole(n);
    for (int i = at; i < at + end; i += WIDTH) {
      DoubleVector xi = DoubleVector.fromArray(SPECIES, x, i);
      xi.sub(xi.max(-threshold).min(threshold)).intoArray(out, i);
    }
    super.softThreshold(x, threshold, out, at + end, n - end);
  }

  @Override
  public double sum(double[] x, int at, int n) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    int end = whole(n);
    for (int i = at; i < at + end; i += WIDTH) {
      sum = sum.add(DoubleVector.fromArray(SPECIES, x, i));
    }
    return sum.reduceLanes(ADD) + super.sum(x, at + end, n - end);
  }

  @Override
  public double max(double[] x, int at, int n) {
    DoubleVector max = DoubleVector.broadcast(SPECIES, Double.NEGATIVE_INFINITY);
    int end = whole(n);
    for (int i = at; i < at + end; i += WIDTH) {
      max = max.max(DoubleVector.fromArray(SPECIES, x, i));
    }
    return Math.max(max.reduceLanes(VectorOperators.MAX), super.max(x, at + end, n - end));
  }

  @Override
  public void apply(Op op, double[] x, int xAt, double[] y, int yAt, double[] out, int at, int n) {
    int end = whole(n);
    TermLoops.apply(op, x, xAt, y, yAt, out, at, end);
    if (end < n) {
      super.apply(op, x, xAt + end, y, yAt + end, out, at + end, n - end);
    }
  }

  @Override
  public void ifLess(double[][] v, int[] from, double[] out, int at, int n) {
    int end = whole(n);
    double[] left = v[0], right = v[1], then = v[2], otherwise = v[3];
    int leftAt = from[0], rightAt = from[1], thenAt = from[2], otherwiseAt = from[3];
    for (int i = 0; i < end; i += WIDTH) {
      VectorMask<Double> less =
          DoubleVector.fromArray(SPECIES, left, leftAt + i)
              .lt(DoubleVector.fromArray(SPECIES, right, rightAt + i));
      DoubleVector.fromArray(SPECIES, otherwise, otherwiseAt + i)
          .blend(DoubleVector.fromArray(SPECIES, then, thenAt + i), less)
          .intoArray(out, at + i);
    }
    for (int i = end; i < n; i++) {
      out[at + i] =
          left[leftAt + i] < right[rightAt + i] ? then[thenAt + i] : otherwise[otherwiseAt + i];
    }
  }
}
