package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import java.util.Arrays;

/**
 * A sparse matrix of known shape. It takes entries in any order, and then gives rows that are
 * sorted, with duplicates summed and zeros left out. The rows' indices start at 1.
 */
public final class MatrixRows implements SparseRows {
  /** As it is held here, and again while it becomes the matrix of a fit. */
  private static final int BYTES_PER_ENTRY = 40;

  /** The target, a few vector entries, and the starts of the row. */
  private static final int BYTES_PER_ROW = 80;

  /** Looking a column up by name costs as much again as the feature. */
  private static final int BYTES_PER_COLUMN = 2 * HeapBudget.BYTES_PER_FEATURE;

  public final int rows, columns;

  private final Input input;

  /** Each row is a linked list of entries, which count from 1 so that 0 ends it. */
  private final int[] latest;

  private int[] previous = new int[16], columnOf = new int[16];
  private double[] valueOf = new double[16];
  private int entries;

  /** The current row: a column in the high half of each key, and its entry in the low half. */
  private long[] keys = new long[16];

  private int row, size;

  /** Takes the sizes that the file declares, and refuses those that cannot be held. */
  public MatrixRows(Input input, double rows, double columns, double entries) {
    this.input = input;
    String shape =
        "shape " + (long) rows + " x " + (long) columns + " with " + (long) entries + " entries";
    if (Math.max(entries, Math.max(rows, columns)) >= Integer.MAX_VALUE - 16) {
      throw input.error(shape + " is beyond the limit of 2^31 rows, columns or entries");
    }
    HeapBudget.require(
        input,
        BYTES_PER_ROW * rows + BYTES_PER_COLUMN * columns + BYTES_PER_ENTRY * entries,
        shape);
    this.rows = (int) rows;
    this.columns = (int) columns;
    latest = new int[this.rows];
  }

  /** Takes a place within the shape, counted from 0. */
  public void add(int i, int j, double value) {
    if (++entries == valueOf.length) {
      int capacity = DoubleList.grown(entries);
      previous = Arrays.copyOf(previous, capacity);
      columnOf = Arrays.copyOf(columnOf, capacity);
      valueOf = Arrays.copyOf(valueOf, capacity);
    }
    previous[entries] = latest[i];
    columnOf[entries] = j;
    valueOf[entries] = value;
    latest[i] = entries;
  }

  @Override
  public boolean next() {
    if (row == rows) {
      return false;
    }
    int count = 0;
    for (int entry = latest[row++]; entry != 0; entry = previous[entry]) {
      if (count == keys.length) {
        keys = Arrays.copyOf(keys, DoubleList.grown(count));
      }
      keys[count++] = ((long) columnOf[entry] << 32) | entry;
    }
    Arrays.sort(keys, 0, count);
    size = 0;
    for (int k = 0; k < count; ) {
      int first = k;
      double sum = 0;
      for (; k < count && index(k) == index(first); k++) {
        sum += value(k);
      }
      if (!Double.isFinite(sum)) {
        throw input.errorInRow(row, index(first), sum + " is not a finite number; correct it");
      } else if (sum != 0) {
        valueOf[(int) keys[first]] = sum;
        keys[size++] = keys[first];
      }
    }
    return true;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int index(int pair) {
    return (int) (keys[pair] >>> 32) + 1;
  }

  @Override
  public double value(int pair) {
    return valueOf[(int) keys[pair]];
  }

  @Override
  public int width() {
    return columns;
  }

  @Override
  public String label() {
    return "";
  }

  @Override
  public DataException error(String message) {
    return input.errorInRow(row, 1, message);
  }
}
