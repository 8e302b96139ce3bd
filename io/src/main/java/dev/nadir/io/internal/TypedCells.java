package dev.nadir.io.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One row of a format that tells numbers from text. A cell that was not set is empty. */
public final class TypedCells {
  /** Larger integers may differ from their double, which matters for an identifier. */
  private static final long MAX_EXACT = 1L << 53;

  public long line;

  private double[] numbers = new double[0];
  private @Nullable String[] texts = new String[0];

  public void clear() {
    Arrays.fill(numbers, Double.NaN);
    Arrays.fill(texts, null);
  }

  public void setNumber(int column, double value) {
    boolean finite = Double.isFinite(value);
    set(column, finite ? value : Double.NaN, finite ? null : Double.toString(value));
  }

  public void setInteger(int column, long value) {
    set(column, (double) value, value > MAX_EXACT || value < -MAX_EXACT ? "" + value : null);
  }

  public void setText(int column, String text) {
    set(column, Double.NaN, text.strip());
  }

  /** Takes a finite number or NaN, and the text that it is written as, if that says more. */
  public void set(int column, double number, @Nullable String text) {
    if (column >= numbers.length) {
      int old = numbers.length;
      numbers = Arrays.copyOf(numbers, Math.max(column + 1, 2 * old));
      texts = Arrays.copyOf(texts, numbers.length);
      Arrays.fill(numbers, old, numbers.length, Double.NaN);
    }
    numbers[column] = number;
    texts[column] = text;
  }

  private double heldNumber(int column) {
    return column < numbers.length ? numbers[column] : Double.NaN;
  }

  /** As {@link RowSource#number}. */
  public double number(int column, char mark) {
    double held = heldNumber(column);
    if (!Double.isNaN(held)) {
      return held;
    }
    char[] text = text(column).toCharArray();
    return NumberStyle.simple(text, 0, text.length, mark);
  }

  public String text(int column) {
    String text = column < texts.length ? texts[column] : null;
    if (text != null) {
      return text;
    }
    return Double.isNaN(heldNumber(column)) ? "" : RowSource.textOf(numbers[column]);
  }

  /** Returns the row for {@link RowSource#sample}. A number is 0, which shows no decimal mark. */
  List<String> asSample(int width) {
    List<String> cells = new ArrayList<>(width);
    for (int c = 0; c < width; c++) {
      cells.add(Double.isNaN(heldNumber(c)) ? text(c) : "0");
    }
    return cells;
  }
}
