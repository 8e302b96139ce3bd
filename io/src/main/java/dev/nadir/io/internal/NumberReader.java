package dev.nadir.io.internal;

import dev.nadir.io.Decimal;
import dev.nadir.io.Option;
import java.util.List;

/** Reads a table's numbers with the decimal mark that is declared, or that the table shows. */
final class NumberReader {
  /** The mark of the cells that need no closer look. */
  char mark;

  /** Whether even a cell with that mark needs one, since a point may group thousands. */
  boolean doubtsPoint;

  private final Input input;
  private final Rows rows;
  private final boolean pointIsAmbiguous;
  private NumberStyle style = NumberStyle.UNKNOWN;

  NumberReader(Input input, Rows rows, RowSource source, Settings settings) {
    this.input = input;
    this.rows = rows;
    pointIsAmbiguous = source.pointIsAmbiguous();
    Decimal declared = settings.constant(Option.DECIMAL, Decimal.class);
    adopt(
        declared == null
            ? NumberStyle.inferredFrom(source.sample())
            : NumberStyle.valueOf(declared.name()));
  }

  private void adopt(NumberStyle shown) {
    style = shown;
    mark = shown == NumberStyle.COMMA ? ',' : '.';
    doubtsPoint = shown == NumberStyle.UNKNOWN && pointIsAmbiguous;
  }

  /** Returns a cell's number in the style known so far, or NaN. */
  double peek(String cell) {
    return style.parse(cell);
  }

  /**
   * As {@link #peek}, but a number in doubt becomes a problem, and reading goes on with a guess.
   */
  double read(String cell, int column) {
    double value = style.parse(cell);
    if (Double.isNaN(value) ? !NumberStyle.inAnyStyle(cell) : !doubtsPoint) {
      return value;
    } else if (style == NumberStyle.UNKNOWN) {
      return readInDoubt(cell, column);
    }
    String message =
        Input.quote(cell) + " has another decimal mark than the file; correct it, or see {decimal}";
    input.problems.add(
        List.of(Option.DECIMAL, column),
        rows.fault(rows.line(), column, message).settledBy(rows.ignoring(column)));
    return (style == NumberStyle.COMMA ? NumberStyle.POINT : NumberStyle.COMMA).parse(cell);
  }

  private double readInDoubt(String cell, int column) {
    NumberStyle shown = NumberStyle.shownBy(cell);
    // Earlier points have passed unseen, so it is too late to take up a comma.
    boolean tooLate = shown == NumberStyle.COMMA && !doubtsPoint;
    if (tooLate || (shown == NumberStyle.UNKNOWN && NumberStyle.isAmbiguous(cell))) {
      input.problems.add(
          Option.DECIMAL,
          rows.fault(
              rows.line(),
              column,
              "the first rows do not show how to read "
                  + Input.quote(cell)
                  + "; say {decimal point} or {decimal comma}"));
    }
    NumberStyle likeliest =
        shown != NumberStyle.UNKNOWN ? shown : doubtsPoint ? NumberStyle.COMMA : NumberStyle.POINT;
    input.problems.correct(Option.DECIMAL, Settings.of(Option.DECIMAL, likeliest));
    adopt(shown);
    return likeliest.parse(cell);
  }
}
