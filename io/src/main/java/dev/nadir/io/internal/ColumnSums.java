package dev.nadir.io.internal;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The running sums of the numbers that are read from a table, to compare a row with. */
final class ColumnSums {
  /** The cells may be rounded for display, while their total was computed before. */
  private static final double ROUNDED = 1e-2;

  private static final double EXACT = 1e-6;

  /** With fewer rows, such as 1, 2 and then 3, a sum arises by chance. */
  private static final int MIN_UNLABELLED_ROWS = 4;

  /** The numbers that were read from the latest row; NaN for the rest. */
  private final double[] latest;

  /**
   * Over the rows before the latest: the last number, the sum, and the sum at the last subtotal.
   */
  private final double[] previous, sums, sumsAtSubtotal;

  private final long[] counts;
  private long rows, rowsAtSubtotal;

  ColumnSums(int columns) {
    latest = new double[columns];
    Arrays.fill(latest, Double.NaN);
    previous = new double[columns];
    sums = new double[columns];
    sumsAtSubtotal = new double[columns];
    counts = new long[columns];
  }

  void record(int column, double value) {
    latest[column] = value;
  }

  long count(int column) {
    return counts[column] + (Double.isNaN(latest[column]) ? 0 : 1);
  }

  /** Returns the number of rows that have been added, of those with any number. */
  long rows() {
    return rows;
  }

  void addLatest() {
    boolean any = false;
    for (int c = 0; c < latest.length; c++) {
      if (!Double.isNaN(latest[c])) {
        sums[c] += latest[c];
        previous[c] = latest[c];
        counts[c]++;
        latest[c] = Double.NaN;
        any = true;
      }
    }
    rows += any ? 1 : 0;
  }

  void markSubtotal() {
    System.arraycopy(sums, 0, sumsAtSubtotal, 0, sums.length);
    rowsAtSubtotal = rows;
  }

  /**
   * Returns whether a row holds the sums of all rows, or of those since the last subtotal.
   *
   * @param halfSuffices whether other columns may hold means or rates
   */
  boolean areSummedBy(IntToDoubleFunction row, boolean halfSuffices) {
    return compare(row, c -> sums[c], ROUNDED).suggestsTotal(halfSuffices && rows > 1)
        || compare(row, c -> sums[c] - sumsAtSubtotal[c], ROUNDED)
            .suggestsTotal(halfSuffices && rows - rowsAtSubtotal > 1);
  }

  boolean areAllSummedBy(IntToDoubleFunction row) {
    return rows > 2 && compare(row, c -> sums[c], ROUNDED).isComplete();
  }

  boolean areAveragedBy(IntToDoubleFunction row) {
    Agreement found = compare(row, c -> sums[c] / counts[c], ROUNDED);
    return rows > 1 && 2 * found.agreeing > found.compared;
  }

  boolean latestIsTheMean() {
    return areAveragedBy(c -> latest[c]);
  }

  boolean latestIsTheSum() {
    Agreement found = compare(c -> latest[c], c -> sums[c], EXACT);
    return rows >= MIN_UNLABELLED_ROWS
        && found.isComplete()
        && found.telling >= Math.min(2, found.compared);
  }

  /**
   * Counts columns. Small whole numbers, such as 0, 1, 0 and then 1, agree without telling much.
   */
  private record Agreement(int compared, int agreeing, int telling) {
    boolean isComplete() {
      return compared > 0 && agreeing == compared;
    }

    boolean suggestsTotal(boolean halfSuffices) {
      return isComplete() || (halfSuffices && telling > 0 && 2 * agreeing >= compared);
    }
  }

  private Agreement compare(
      IntToDoubleFunction row, IntToDoubleFunction expected, double tolerance) {
    int compared = 0, agreeing = 0, telling = 0;
    for (int c = 0; c < sums.length; c++) {
      double value = counts[c] == 0 ? Double.NaN : row.applyAsDouble(c);
      double wanted = expected.applyAsDouble(c);
      boolean agrees = Math.abs(value - wanted) <= tolerance * Math.abs(wanted);
      // Centred columns sum to zero, and a subtotal repeats keys such as the year.
      boolean silent = agrees ? value == 0 : tolerance == ROUNDED && value == previous[c];
      if (!Double.isNaN(value) && !silent) {
        compared++;
        agreeing += agrees ? 1 : 0;
        telling += agrees && (Math.abs(value) > rows || value % 1 != 0) ? 1 : 0;
      }
    }
    return new Agreement(compared, agreeing, telling);
  }
}
