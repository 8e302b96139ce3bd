package dev.nadir.simd;

import static dev.nadir.simd.Lanes.SPECIES;
import static dev.nadir.simd.Lanes.WIDTH;
import static dev.nadir.simd.Lanes.fma;
import static dev.nadir.simd.Lanes.total;
import static dev.nadir.simd.Lanes.whole;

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
    return total(even.add(odd)) + super.dot(x, xAt + end, y, yAt + end, n - end);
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
  public void dot4(double[] a, int[] starts, double[] r, int rAt, int n, double[] out, int outAt) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    DoubleVector s0 = DoubleVector.zero(SPECIES), s1 = s0, s2 = s0, s3 = s0;
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector ri = DoubleVector.fromArray(SPECIES, r, rAt + i);
      s0 = fma(DoubleVector.fromArray(SPECIES, a, a0 + i), ri, s0);
      s1 = fma(DoubleVector.fromArray(SPECIES, a, a1 + i), ri, s1);
      s2 = fma(DoubleVector.fromArray(SPECIES, a, a2 + i), ri, s2);
      s3 = fma(DoubleVector.fromArray(SPECIES, a, a3 + i), ri, s3);
    }
    out[outAt] += total(s0);
    out[outAt + 1] += total(s1);
    out[outAt + 2] += total(s2);
    out[outAt + 3] += total(s3);
    addTail(a, starts, end, r, rAt, n, out, outAt);
  }

  private static void addTail(
      double[] a, int[] starts, int from, double[] r, int rAt, int n, double[] out, int outAt) {
    for (int i = from; i < n; i++) {
      for (int k = 0; k < 4; k++) {
        out[outAt + k] += a[starts[k] + i] * r[rAt + i];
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

  @Override
  public void dot4x4(double[] a, int[] starts, double[] r, int rAt, int n, double[] out) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    DoubleVector s00 = DoubleVector.zero(SPECIES),
        s01 = s00,
        s02 = s00,
        s03 = s00,
        s10 = s00,
        s11 = s00,
        s12 = s00,
        s13 = s00,
        s20 = s00,
        s21 = s00,
        s22 = s00,
        s23 = s00,
        s30 = s00,
        s31 = s00,
        s32 = s00,
        s33 = s00;
    int end = whole(n);
    for (int i = 0; i < end; i += WIDTH) {
      DoubleVector c0 = DoubleVector.fromArray(SPECIES, a, a0 + i);
      DoubleVector c1 = DoubleVector.fromArray(SPECIES, a, a1 + i);
      DoubleVector c2 = DoubleVector.fromArray(SPECIES, a, a2 + i);
      DoubleVector c3 = DoubleVector.fromArray(SPECIES, a, a3 + i);
      DoubleVector r0 = DoubleVector.fromArray(SPECIES, r, rAt + i);
      s00 = fma(c0, r0, s00);
      s01 = fma(c1, r0, s01);
      s02 = fma(c2, r0, s02);
      s03 = fma(c3, r0, s03);
      DoubleVector r1 = DoubleVector.fromArray(SPECIES, r, rAt + n + i);
      s10 = fma(c0, r1, s10);
      s11 = fma(c1, r1, s11);
      s12 = fma(c2, r1, s12);
      s13 = fma(c3, r1, s13);
      DoubleVector r2 = DoubleVector.fromArray(SPECIES, r, rAt + 2 * n + i);
      s20 = fma(c0, r2, s20);
      s21 = fma(c1, r2, s21);
      s22 = fma(c2, r2, s22);
      s23 = fma(c3, r2, s23);
      DoubleVector r3 = DoubleVector.fromArray(SPECIES, r, rAt + 3 * n + i);
      s30 = fma(c0, r3, s30);
      s31 = fma(c1, r3, s31);
      s32 = fma(c2, r3, s32);
      s33 = fma(c3, r3, s33);
    }
    out[0] += total(s00);
    out[1] += total(s01);
    out[2] += total(s02);
    out[3] += total(s03);
    out[4] += total(s10);
    out[5] += total(s11);
    out[6] += total(s12);
    out[7] += total(s13);
    out[8] += total(s20);
    out[9] += total(s21);
    out[10] += total(s22);
    out[11] += total(s23);
    out[12] += total(s30);
    out[13] += total(s31);
    out[14] += total(s32);
    out[15] += total(s33);
    for (int q = 0; q < 4; q++) {
      addTail(a, starts, end, r, rAt + q * n, n, out, 4 * q);
    }
  }
}
