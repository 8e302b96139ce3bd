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
      Pattern.compile("[+\u2212-]?[1-9]\\d{0,2}(,\\d{3})++(\\.\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[+\u2212-]?[1-9]\\d{0,2}(\\.\\d{3})++(,\\d*)?");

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

  static boolean inAnyStyle(String cell) {
    return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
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

  /** Returns the finite number in decimal notation with a point, or NaN. */
  static double plain(String text) {
    return simple(text.replace('\u2212', '-').toCharArray(), 0, text.length(), '.');
  }

  /**
   * Reads digits, signs, an exponent and the given mark alone, since Java's suffixes and
   * hexadecimal would pass 3d as a number. Returns NaN for anything else.
   */
  static double simple(char[] text, int from, int to, char mark) {
    int markAt = -1;
    for (int i = from; i < to; i++) {
      char c = text[i];
      if (c < '0' || c > '9') {
        if (c == mark) {
          markAt = i;
        } else if (c != '-' && c != '+' && c != 'e' && c != 'E') {
          return Double.NaN;
        }
      }
    }
    if (markAt >= 0) {
      text[markAt] = '.';
    }
    try {
      double value = from == to ? Double.NaN : JavaDoubleParser.parseDouble(text, from, to - from);
      return Double.isFinite(value) ? value : Double.NaN;
    } catch (NumberFormatException notANumber) {
      return Double.NaN;
    } finally {
      if (markAt >= 0) {
        text[markAt] = mark;
      }
    }
  }
}
