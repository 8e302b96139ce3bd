package dev.nadir.io.internal.binary;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MatrixRows;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.TableHead;
import dev.nadir.kernel.DenseMatrix;
import java.util.Arrays;
import java.util.List;

/** The rows of a dense array, in which NaN is a missing value. */
public final class ArrayRows implements RowSource {
  private final DenseMatrix.Source source;
  private final int rows;
  private final List<String> names;
  private final double[] row;
  private int read;

  private ArrayRows(int rows, int columns, DenseMatrix.Source source) {
    this.source = source;
    this.rows = rows;
    names = TableHead.numbered(columns);
    row = new double[columns];
  }

  public static ArrayRows of(DenseMatrix whole) {
    return new ArrayRows(whole.rows(), whole.columns(), whole::copyRow);
  }

  public static ArrayRows of(MatrixRows sparse) {
    return new ArrayRows(
        sparse.rows,
        sparse.columns,
        (i, out) -> {
          Arrays.fill(out, 0);
          sparse.next();
          for (int pair = 0; pair < sparse.size(); pair++) {
            out[sparse.index(pair) - 1] = sparse.value(pair);
          }
        });
  }

  /** Reads a NumPy array. One in column order has to be read whole first. */
  public static ArrayRows of(Input input) {
    NpyFile file = new NpyFile(input);
    return file.columnOrder
        ? of(file.read(true))
        : new ArrayRows(file.rows, file.columns, (i, out) -> file.fill(i, out, true));
  }

  @Override
  public List<String> names() {
    return names;
  }

  @Override
  public boolean hasNames() {
    return false;
  }

  @Override
  public boolean next() {
    if (read == rows) {
      return false;
    }
    source.fill(read++, row);
    return true;
  }

  @Override
  public double number(int column, char mark) {
    return row[column];
  }

  @Override
  public String text(int column) {
    return RowSource.textOf(row[column]);
  }

  @Override
  public long line() {
    return read;
  }

  @Override
  public String lineWord() {
    return "row";
  }
}
