package dev.nadir.cli.data;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;
import java.util.regex.Pattern;

/** How a file writes numbers. */
enum Numbers {
  /** 1,234.5 */
  POINT,
  /** 1.234,5 */
  COMMA,
  /** Not shown by the file, so a comma in a number is refused. */
  UNKNOWN;

  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(,\\d{3})++(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})++(,\\d*)?");

  /** Returns the style that some cell can only have been written in. */
  static Numbers shownBy(List<List<String>> rows) {
    for (List<String> row : rows) {
      for (String cell : row) {
        boolean point = !Double.isNaN(POINT.parse(cell));
        if (point == Double.isNaN(COMMA.parse(cell))) {
          return point ? POINT : COMMA;
        }
      }
    }
    return UNKNOWN;
  }

  /** Returns whether the two styles read this cell as different numbers. */
  static boolean isAmbiguous(String cell) {
    return Math.abs(POINT.parse(cell) - COMMA.parse(cell)) > 0;
  }

  /** Returns the finite number in a stripped cell, or NaN. */
  double parse(String cell) {
    if (this == COMMA) {
      boolean wellFormed = cell.indexOf('.') < 0 || POINT_GROUPS.matcher(cell).matches();
      return wellFormed ? plain(cell.replace(".", "").replace(',', '.')) : Double.NaN;
    }
    if (cell.indexOf(',') < 0) {
      return plain(cell);
    }
    return this == POINT && COMMA_GROUPS.matcher(cell).matches()
        ? plain(cell.replace(",", ""))
        : Double.NaN;
  }

  /** Reads decimal notation alone: Java's suffixes and hexadecimal would pass 3d as a number. */
  static double plain(String text) {
    char last = text.isEmpty() ? ' ' : text.charAt(text.length() - 1);
    if ((last != '.' && (last < '0' || last > '9'))
        || text.indexOf('x') >= 0
        || text.indexOf('X') >= 0) {
      return Double.NaN;
    }
    try {
      double value = JavaDoubleParser.parseDouble(text);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    }
  }
}
