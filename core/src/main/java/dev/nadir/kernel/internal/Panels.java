package dev.nadir.kernel.internal;

import dev.nadir.kernel.DenseMatrix;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The storage of a dense matrix: bands of rows, each an array in column order. A narrow matrix has
 * bands that fit in cache, so a gradient reads memory once; a wide one has long columns.
 */
public final class Panels {
  private static final int MAX_ENTRIES = 1 << 30;

  /** Up to this many columns a panel suits the second-level cache. */
  private static final int MAX_L2_COLUMNS = 768;

  private static final int L2_ENTRIES = 1 << 16;

  /** Up to this many it suits the third-level cache. */
  private static final int MAX_L3_COLUMNS = 2048;

  private static final int L3_ENTRIES = 1 << 20;

  /** The height for more columns than any cache suits. */
  private static final int WIDE_HEIGHT = 1024;

  private static final int MIN_HEIGHT = 256;

  /** Narrower matrices get the height of one with this many columns. */
  private static final int MIN_COUNTED_COLUMNS = 32;

  private static @Nullable Function<DenseMatrix, Panels> accessor;

  public final int rows;
  public final int columns;

  /** The rows of every panel but the last. */
  public final int height;

  /** The last array may be longer than its panel. */
  public final double[][] data;

  public Panels(int rows, int columns, List<double[]> data) {
    this.rows = rows;
    this.columns = columns;
    this.height = heightFor(columns);
    this.data = data.toArray(new double[0][]);
  }

  /** Heights are odd multiples of 16, so that neighbouring columns do not collide in the cache. */
  public static int heightFor(int columns) {
    int entries = columns > MAX_L2_COLUMNS ? L3_ENTRIES : L2_ENTRIES;
    int wanted =
        columns > MAX_L3_COLUMNS
            ? WIDE_HEIGHT
            : Math.max(MIN_HEIGHT, entries / Math.max(MIN_COUNTED_COLUMNS, columns));
    return Math.max(1, Math.min(wanted / 32 * 32 + 16, MAX_ENTRIES / Math.max(1, columns)));
  }

  /** Returns the rows of one panel, which is also the distance between its columns. */
  public int rowsOf(int panel) {
    return Math.min(height, rows - panel * height);
  }

  /** Lets the kernels reach a matrix's storage, which its public API does not show. */
  public static void grantAccess(Function<DenseMatrix, Panels> toPanels) {
    accessor = toPanels;
  }

  public static Panels of(DenseMatrix matrix) {
    return Objects.requireNonNull(accessor).apply(matrix);
  }
}
