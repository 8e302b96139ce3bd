package dev.nadir.simd;

import static dev.nadir.simd.Lanes.SPECIES;
import static dev.nadir.simd.Lanes.WIDTH;
import static dev.nadir.simd.Lanes.fma;
import static dev.nadir.simd.Lanes.whole;
import static jdk.incubator.vector.VectorOperators.ADD;

import jdk.incubator.vector.DoubleVector;

/** The vector loops behind matrix products. Tails of less than one vector are scalar. */
final class ProductKernels extends SingleKernels {
  @Override
  public double dot(double[] x, int xAt, double[] y, int yAt, int n) {
    DoubleVector even = DoubleVector.zero(SPECIES), odd = even;
    int end = n & -(2 * WIDTH);
    for (int i = 0; i < end; i += 2 * WIDTH) {
      even =
          fma(
              DoubleVector.fromArray(SPECIES, x, xAt + i),
              DoubleVector.fromArray(SPECIES, y, yAt + i),
              even);
      odd =
          fma(
              DoubleVector.fromArray(SPECIES, x, xAt + i + WIDTH),
              DoubleVector.fromArray(SPECIES, y, yAt + i + WIDTH),
              odd);
    }
    return even.add(odd).reduceLanes(ADD) + super.dot(x, xAt + end, y, yAt + end, n - end);
  }

  @Override
  public void axpy(double a, double[] x, int xAt, double[] y, int yAt, int n) {
    DoubleVector factor = DoubleVector.broadcast(SPECIES, a);
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector xi = DoubleVector.fromArray(SPECIES, x, xAt + i);
      fma(factor, xi, DoubleVector.fromArray(SPECIES, y, yAt + i)).intoArray(y, yAt + i);
    }
    super.axpy(a, x, xAt + end, y, yAt + end, n - end);
  }

  @Override
  public void dot8(double[] a, int[] starts, double[] r, int rAt, int n, double[] out) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    int a4 = starts[4], a5 = starts[5], a6 = starts[6], a7 = starts[7];
    DoubleVector s0 = DoubleVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    DoubleVector s4 = s0, s5 = s0, s6 = s0, s7 = s0;
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector ri = DoubleVector.fromArray(SPECIES, r, rAt + i);
      s0 = fma(DoubleVector.fromArray(SPECIES, a, a0 + i), ri, s0);
      s1 = fma(DoubleVector.fromArray(SPECIES, a, a1 + i), ri, s1);
      s2 = fma(DoubleVector.fromArray(SPECIES, a, a2 + i), ri, s2);
      s3 = fma(DoubleVector.fromArray(SPECIES, a, a3 + i), ri, s3);
      s4 = fma(DoubleVector.fromArray(SPECIES, a, a4 + i), ri, s4);
      s5 = fma(DoubleVector.fromArray(SPECIES, a, a5 + i), ri, s5);
      s6 = fma(DoubleVector.fromArray(SPECIES, a, a6 + i), ri, s6);
      s7 = fma(DoubleVector.fromArray(SPECIES, a, a7 + i), ri, s7);
    }
    out[0] = s0.reduceLanes(ADD);
    out[1] = s1.reduceLanes(ADD);
    out[2] = s2.reduceLanes(ADD);
    out[3] = s3.reduceLanes(ADD);
    out[4] = s4.reduceLanes(ADD);
    out[5] = s5.reduceLanes(ADD);
    out[6] = s6.reduceLanes(ADD);
    out[7] = s7.reduceLanes(ADD);
    addTail(a, starts, end, r, rAt, n, out);
  }

  private static void addTail(
      double[] a, int[] starts, int from, double[] r, int rAt, int n, double[] out) {
    for (int i = from; i < n; i++) {
      for (int k = 0; k < 8; k++) {
        out[k] += a[starts[k] + i] * r[rAt + i];
      }
    }
  }

  @Override
  public void axpy4(double[] a, int[] starts, double[] x, int xAt, double[] out, int outAt, int n) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    DoubleVector x0 = DoubleVector.broadcast(SPECIES, x[xAt]);
    DoubleVector x1 = DoubleVector.broadcast(SPECIES, x[xAt + 1]);
    DoubleVector x2 = DoubleVector.broadcast(SPECIES, x[xAt + 2]);
    DoubleVector x3 = DoubleVector.broadcast(SPECIES, x[xAt + 3]);
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, out, outAt + i);
      sum = fma(DoubleVector.fromArray(SPECIES, a, a0 + i), x0, sum);
      sum = fma(DoubleVector.fromArray(SPECIES, a, a1 + i), x1, sum);
      sum = fma(DoubleVector.fromArray(SPECIES, a, a2 + i), x2, sum);
      sum = fma(DoubleVector.fromArray(SPECIES, a, a3 + i), x3, sum);
      sum.intoArray(out, outAt + i);
    }
    for (int i = end; i < n; i++) {
      for (int k = 0; k < 4; k++) {
        out[outAt + i] += x[xAt + k] * a[starts[k] + i];
      }
    }
  }

  /** Four streams at once keep more reads from memory in flight than one after another. */
  @Override
  public void dotFour(double[][] arrays, int k, double[] x, int at, int n, double[] out) {
    double[] a0 = arrays[k], a1 = arrays[k + 1], a2 = arrays[k + 2], a3 = arrays[k + 3];
    DoubleVector s0 = DoubleVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    int end = at + whole(n);
    for (int i = at; i < end; i += WIDTH) {
      DoubleVector xi = DoubleVector.fromArray(SPECIES, x, i);
      s0 = fma(DoubleVector.fromArray(SPECIES, a0, i), xi, s0);
      s1 = fma(DoubleVector.fromArray(SPECIES, a1, i), xi, s1);
      s2 = fma(DoubleVector.fromArray(SPECIES, a2, i), xi, s2);
      s3 = fma(DoubleVector.fromArray(SPECIES, a3, i), xi, s3);
    }
    out[k] += s0.reduceLanes(ADD);
    out[k + 1] += s1.reduceLanes(ADD);
    out[k + 2] += s2.reduceLanes(ADD);
    out[k + 3] += s3.reduceLanes(ADD);
    if (end < at + n) {
      super.dotFour(arrays, k, x, end, at + n - end, out);
    }
  }

  @Override
  public void addFour(double[][] arrays, int k, double[] weights, double[] y, int at, int n) {
    double[] a0 = arrays[k], a1 = arrays[k + 1], a2 = arrays[k + 2], a3 = arrays[k + 3];
    DoubleVector w0 = DoubleVector.broadcast(SPECIES, weights[k]);
    DoubleVector w1 = DoubleVector.broadcast(SPECIES, weights[k + 1]);
    DoubleVector w2 = DoubleVector.broadcast(SPECIES, weights[k + 2]);
    DoubleVector w3 = DoubleVector.broadcast(SPECIES, weights[k + 3]);
    int end = at + whole(n);
    for (int i = at; i < end; i += WIDTH) {
      DoubleVector sum = DoubleVector.fromArray(SPECIES, y, i);
      sum = fma(DoubleVector.fromArray(SPECIES, a0, i), w0, sum);
      sum = fma(DoubleVector.fromArray(SPECIES, a1, i), w1, sum);
      sum = fma(DoubleVector.fromArray(SPECIES, a2, i), w2, sum);
      fma(DoubleVector.fromArray(SPECIES, a3, i), w3, sum).intoArray(y, i);
    }
    if (end < at + n) {
      super.addFour(arrays, k, weights, y, end, at + n - end);
    }
  }

  @Override
  public int bandWidth() {
    return 4 * WIDTH;
  }

  @Override
  public void bandTimes4(double[] band, double[] a, int[] starts, int n, double[] out, int outAt) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    DoubleVector s00 = DoubleVector.fromArray(SPECIES, out, outAt);
    DoubleVector s01 = DoubleVector.fromArray(SPECIES, out, outAt + WIDTH);
    DoubleVector s02 = DoubleVector.fromArray(SPECIES, out, outAt + 2 * WIDTH);
    DoubleVector s03 = DoubleVector.fromArray(SPECIES, out, outAt + 3 * WIDTH);
    DoubleVector s10 = DoubleVector.fromArray(SPECIES, out, outAt + 4 * WIDTH);
    DoubleVector s11 = DoubleVector.fromArray(SPECIES, out, outAt + 5 * WIDTH);
    DoubleVector s12 = DoubleVector.fromArray(SPECIES, out, outAt + 6 * WIDTH);
    DoubleVector s13 = DoubleVector.fromArray(SPECIES, out, outAt + 7 * WIDTH);
    DoubleVector s20 = DoubleVector.fromArray(SPECIES, out, outAt + 8 * WIDTH);
    DoubleVector s21 = DoubleVector.fromArray(SPECIES, out, outAt + 9 * WIDTH);
    DoubleVector s22 = DoubleVector.fromArray(SPECIES, out, outAt + 10 * WIDTH);
    DoubleVector s23 = DoubleVector.fromArray(SPECIES, out, outAt + 11 * WIDTH);
    DoubleVector s30 = DoubleVector.fromArray(SPECIES, out, outAt + 12 * WIDTH);
    DoubleVector s31 = DoubleVector.fromArray(SPECIES, out, outAt + 13 * WIDTH);
    DoubleVector s32 = DoubleVector.fromArray(SPECIES, out, outAt + 14 * WIDTH);
    DoubleVector s33 = DoubleVector.fromArray(SPECIES, out, outAt + 15 * WIDTH);
    for (int i = 0, row = 0; i < n; i++, row += 4 * WIDTH) {
      DoubleVector b0 = DoubleVector.fromArray(SPECIES, band, row);
      DoubleVector b1 = DoubleVector.fromArray(SPECIES, band, row + WIDTH);
      DoubleVector b2 = DoubleVector.fromArray(SPECIES, band, row + 2 * WIDTH);
      DoubleVector b3 = DoubleVector.fromArray(SPECIES, band, row + 3 * WIDTH);
      DoubleVector e0 = DoubleVector.broadcast(SPECIES, a[a0 + i]);
      s00 = fma(b0, e0, s00);
      s01 = fma(b1, e0, s01);
      s02 = fma(b2, e0, s02);
      s03 = fma(b3, e0, s03);
      DoubleVector e1 = DoubleVector.broadcast(SPECIES, a[a1 + i]);
      s10 = fma(b0, e1, s10);
      s11 = fma(b1, e1, s11);
      s12 = fma(b2, e1, s12);
      s13 = fma(b3, e1, s13);
      DoubleVector e2 = DoubleVector.broadcast(SPECIES, a[a2 + i]);
      s20 = fma(b0, e2, s20);
      s21 = fma(b1, e2, s21);
      s22 = fma(b2, e2, s22);
      s23 = fma(b3, e2, s23);
      DoubleVector e3 = DoubleVector.broadcast(SPECIES, a[a3 + i]);
      s30 = fma(b0, e3, s30);
      s31 = fma(b1, e3, s31);
      s32 = fma(b2, e3, s32);
      s33 = fma(b3, e3, s33);
    }
    s00.intoArray(out, outAt);
    s01.intoArray(out, outAt + WIDTH);
    s02.intoArray(out, outAt + 2 * WIDTH);
    s03.intoArray(out, outAt + 3 * WIDTH);
    s10.intoArray(out, outAt + 4 * WIDTH);
    s11.intoArray(out, outAt + 5 * WIDTH);
    s12.intoArray(out, outAt + 6 * WIDTH);
    s13.intoArray(out, outAt + 7 * WIDTH);
    s20.intoArray(out, outAt + 8 * WIDTH);
    s21.intoArray(out, outAt + 9 * WIDTH);
    s22.intoArray(out, outAt + 10 * WIDTH);
    s23.intoArray(out, outAt + 11 * WIDTH);
    s30.intoArray(out, outAt + 12 * WIDTH);
    s31.intoArray(out, outAt + 13 * WIDTH);
    s32.intoArray(out, outAt + 14 * WIDTH);
    s33.intoArray(out, outAt + 15 * WIDTH);
  }
}
