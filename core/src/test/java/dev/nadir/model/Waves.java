package dev.nadir.model;

import dev.nadir.kernel.DenseMatrix;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Forty synthetic rows from formulas in i = 1 to 40, which R and Python can repeat exactly. */
final class Waves {
  static final int ROWS = 40;
  static final double[] A = of(i -> Math.sin(i)), B = of(i -> 100 * Math.cos(3 * i) + 2000);
  static final double[] NOISE = of(i -> Math.sin(7 * i * i));
  static final double[] WEIGHTS = of(i -> 1 + i % 3), OFFSETS = of(i -> i % 5 / 10.0);
  static final double[] Z = of(i -> A[i - 1] + (B[i - 1] - 2000) / 200 + NOISE[i - 1]);

  private Waves() {}

  static double[] of(IntToDoubleFunction formula) {
    return IntStream.rangeClosed(1, ROWS).mapToDouble(formula).toArray();
  }

  static DenseMatrix columns(double[]... columns) {
    return DenseMatrix.byRow(
        ROWS, columns.length, (i, row) -> Arrays.setAll(row, j -> columns[j][i]));
  }

  static int[] classes(double[] z) {
    return Arrays.stream(z).mapToInt(v -> (v > -0.5 ? 1 : 0) + (v > 0.6 ? 1 : 0)).toArray();
  }

  /** Whole numbers, so that many are tied. */
  static double[] times(double[] z) {
    return Arrays.stream(z).map(v -> Math.ceil(3 * Math.exp(-v))).toArray();
  }

  static boolean[] events() {
    boolean[] events = new boolean[ROWS];
    for (int i = 1; i <= ROWS; i++) {
      events[i - 1] = i % 4 > 0;
    }
    return events;
  }
}
