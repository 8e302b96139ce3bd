package dev.nadir.io.internal;

import java.util.ArrayList;
import java.util.List;

/** A table whose format tells numbers from text. */
public abstract class TypedRows implements RowSource {
  protected final Input input;

  /** The current row. */
  protected TypedCells cells = new TypedCells();

  private final List<List<String>> sample = new ArrayList<>();

  protected TypedRows(Input input) {
    this.input = input;
  }

  /** Takes one of the first rows, once the names are known. */
  protected final void addToSample(TypedCells row) {
    sample.add(row.asSample(names().size()));
  }

  @Override
  public final List<List<String>> sample() {
    return sample;
  }

  /** Records that a cell is no plain value, which refuses the file only if its column is used. */
  protected final void markUnusable(long line, int column, String message) {
    if (!input.unusable.containsKey(column)) {
      input.unusable.put(column, input.fault(this, line, column, message));
    }
  }

  @Override
  public final double number(int column, char mark) {
    return cells.number(column, mark);
  }

  @Override
  public final String text(int column) {
    return cells.text(column);
  }

  @Override
  public final long line() {
    return cells.line;
  }
}
