package dev.nadir.io.internal;

import java.io.IOException;
import java.util.List;

/** The cells of a table as its format holds them. {@link Rows} says what they mean. */
public interface RowSource {
  /** Returns the columns' names; a name may be empty, or repeated. */
  List<String> names();

  /** Returns whether the names are the file's own, rather than x1, x2 and so on. */
  boolean hasNames();

  /** Moves to the next row, if there is one. */
  boolean next() throws IOException;

  /** Returns a cell that is plainly a finite number, with this decimal mark if text; else NaN. */
  double number(int column, char mark);

  /** Returns a cell without its padding: empty if it has no value, and ISO 8601 if it is a date. */
  String text(int column);

  /** Returns the line that the row begins on, or its number, from 1. */
  long line();

  /** Returns what {@link #line} counts: line or row. */
  String lineWord();

  /** Returns the cells of the first rows that are held as text, to tell their notation from. */
  default List<List<String>> sample() {
    return List.of();
  }

  /** Returns whether 1.234 is as likely to mean 1234, as it is between semicolons. */
  default boolean pointIsAmbiguous() {
    return false;
  }

  /** Returns the text of a cell that is held as a number. */
  static String textOf(double value) {
    return value == (long) value ? Long.toString((long) value) : Double.toString(value);
  }
}
