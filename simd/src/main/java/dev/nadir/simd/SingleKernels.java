package dev.nadir.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/** The vector loops behind products in 32 bits. Memory bounds them, so they do without FMA. */
class SingleKernels extends ElementwiseKernels {
  private static final VectorSpecies<Float> SINGLES = Lanes.SPECIES.withLanes(float.class);
  private static final int WIDTH = SINGLES.length();

  @Override
  public void dot4(float[] a, int[] starts, float[] r, int from, int to, float[] out) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    FloatVector s0 = FloatVector.zero(SINGLES), s1 = s0, s2 = s0, s3 = s0;
    int end = from + ((to - from) & -WIDTH);
    for (int i = from; i < end; i += WIDTH) {
      FloatVector ri = FloatVector.fromArray(SINGLES, r, i);
      s0 = FloatVector.fromArray(SINGLES, a, a0 + i).mul(ri).add(s0);
      s1 = FloatVector.fromArray(SINGLES, a, a1 + i).mul(ri).add(s1);
      s2 = FloatVector.fromArray(SINGLES, a, a2 + i).mul(ri).add(s2);
      s3 = FloatVector.fromArray(SINGLES, a, a3 + i).mul(ri).add(s3);
    }
    out[0] += s0.reduceLanes(VectorOperators.ADD);
    out[1] += s1.reduceLanes(VectorOperators.ADD);
    out[2] += s2.reduceLanes(VectorOperators.ADD);
    out[3] += s3.reduceLanes(VectorOperators.ADD);
    super.dot4(a, starts, r, end, to, out);
  }

  @Override
  public void axpy4(float[] a, int[] starts, float[] x, float[] out, int n) {
    int a0 = starts[0], a1 = starts[1], a2 = starts[2], a3 = starts[3];
    float x0 = x[0], x1 = x[1], x2 = x[2], x3 = x[3];
    int end = n & -WIDTH;
    for (int i = 0; i < end; i += WIDTH) {
      FloatVector sum = FloatVector.fromArray(SINGLES, out, i);
      sum = FloatVector.fromArray(SINGLES, a, a0 + i).mul(x0).add(sum);
      sum = FloatVector.fromArray(SINGLES, a, a1 + i).mul(x1).add(sum);
      sum = FloatVector.fromArray(SINGLES, a, a2 + i).mul(x2).add(sum);
      sum = FloatVector.fromArray(SINGLES, a, a3 + i).mul(x3).add(sum);
      sum.intoArray(out, i);
    }
    for (int i = end; i < n; i++) {
      for (int k = 0; k < 4; k++) {
        out[i] += x[k] * a[starts[k] + i];
      }
    }
  }
}
