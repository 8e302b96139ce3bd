package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import java.util.List;

/** A table that is read one row at a time. */
public interface Rows {
  /** Returns the columns' names; a name may be empty, or repeated. */
  List<String> names();

  /** Returns whether the names are the file's own, rather than x1, x2 and so on. */
  boolean hasNames();

  /** Moves to the next row, if there is one. */
  boolean next();

  /** Returns the finite number in a cell, or NaN. A number that can be read two ways is refused. */
  double number(int column);

  /** Returns a cell without its padding. */
  String text(int column);

  /** Returns the line that the row begins on, or in an array its number. */
  long line();

  /** Returns the refusal of a cell, with its place. */
  BadInput error(long line, int column, String message);

  /** Returns the refusal of a cell of this row. */
  default BadInput error(int column, String message) {
    return error(line(), column, message);
  }
}
