package dev.nadir.glm.family;

/** Each row's second derivatives by its outputs, at one point. Nobody may write to the results. */
interface RowBlocks {
  /** Returns those by outputs a and b, for every row; empty if all are zero. */
  double[] block(int a, int b);

  /** Multiplies a change of the predictors, with one array per output, by them in place. */
  void weigh(double[][] change);
}
