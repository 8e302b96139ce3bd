package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.kernel.DenseMatrix;
import java.util.Arrays;
import java.util.List;

/** The rows of a NumPy array. One in column order has to be read whole first. */
final class ArrayRows implements Rows {
  private final NpyFile file;
  private final DenseMatrix.Source source;
  private final List<String> names;
  private final double[] row;
  private int read;

  ArrayRows(Input input) {
    file = new NpyFile(input);
    names = Dataset.numbered(file.columns);
    row = new double[file.columns];
    if (file.columnOrder) {
      DenseMatrix whole = file.read(true);
      source = (i, out) -> Arrays.setAll(out, j -> whole.get(i, j));
    } else {
      source = (i, out) -> file.fill(i, out, true);
    }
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
    if (read == file.rows) {
      return false;
    }
    source.fill(read++, row);
    return true;
  }

  @Override
  public double number(int column) {
    return row[column];
  }

  @Override
  public String text(int column) {
    double value = row[column];
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }

  @Override
  public long line() {
    return read;
  }

  @Override
  public BadInput error(long line, int column, String message) {
    return file.error(line, column + 1, message);
  }
}
