package dev.nadir.leastsquares;

import dev.nadir.kernel.SparseMatrix;
import dev.nadir.linalg.BandedQr;
import dev.nadir.linalg.Dense;
import dev.nadir.solve.Run;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Solves a {@link SparseSubproblem} by QR if each residual reads only nearby parameters. Such
 * chains are LSQR's worst case: each iteration carries information only one link further.
 */
final class BandedSubproblem {
  private static final int MAX_WIDTH = 256;
  private static final long MAX_FACTOR_ENTRIES = 1 << 24;

  /** An iteration of LSQR takes about the time of this many rotated entries in each row. */
  private static final int ENTRIES_PER_ITERATION = 16;

  private static final int ROWS_BETWEEN_CHECKS = 256;

  private final Run run;
  private final SparseLinearization at;
  private final double[] scales;

  /** The Jacobian's transpose, whose columns are its rows. */
  private final SparseMatrix rows;

  private final int width;

  /**
   * @param scales the diagonal of W
   */
  BandedSubproblem(Run run, SparseLinearization at, double[] scales) {
    this.run = run;
    this.at = at;
    this.scales = scales;
    rows = at.jacobian.transpose();
    width = storedRows().map(i -> last(i) - first(i) + 1).max().orElse(1);
  }

  private IntStream storedRows() {
    return IntStream.range(0, rows.columns())
        .filter(i -> rows.columnStart(i) < rows.columnStart(i + 1));
  }

  private int first(int row) {
    return rows.rowOf(rows.columnStart(row));
  }

  private int last(int row) {
    return rows.rowOf(rows.columnStart(row + 1) - 1);
  }

  /** Returns roughly how many iterations of LSQR take as long as {@link #solve}. */
  long costInIterations() {
    return (long) width * width / ENTRIES_PER_ITERATION;
  }

  /** Returns nothing if the band is too wide, its columns are dependent or the run must end. */
  Optional<double[]> solve(double[] b, double damping) {
    if (width > MAX_WIDTH || (long) width * scales.length > MAX_FACTOR_ENTRIES) {
      return Optional.empty();
    }
    return factor(damping)
        .filter(this::hasFullRank)
        .map(factor -> factor.solve(Dense.each(scales, at.transposedTimes(b))));
  }

  private Optional<BandedQr> factor(double damping) {
    BandedQr factor = new BandedQr(scales.length, width);
    int[] order =
        storedRows()
            .boxed()
            .sorted(Comparator.comparingInt(this::first))
            .mapToInt(i -> i)
            .toArray();
    double[] entries = new double[width];
    int next = 0;
    for (int j = 0; j < scales.length; j++) {
      // A column that W removes gets a unit row, and so a step of zero.
      factor.addRow(j, 1, scales[j] == 0 ? 1 : Math.sqrt(damping));
      for (; next < order.length && first(order[next]) == j; next++) {
        if (next % ROWS_BETWEEN_CHECKS == 0 && run.interruption().isPresent()) {
          return Optional.empty();
        }
        Arrays.fill(entries, 0);
        for (int k = rows.columnStart(order[next]); k < rows.columnStart(order[next] + 1); k++) {
          entries[rows.rowOf(k) - j] = rows.valueOf(k) * scales[rows.rowOf(k)];
        }
        factor.addRow(j, 1, entries);
      }
    }
    return Optional.of(factor);
  }

  /** A random vector has a part of about 1 along the smallest singular vector. */
  private boolean hasFullRank(BandedQr factor) {
    double[] probe = new Random(1).doubles(scales.length, -1, 1).toArray();
    return Math.sqrt(Dense.norm(factor.solve(probe))) < Linearization.SINGULAR_CONDITION;
  }
}
