package dev.nadir.io.internal;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a file writes numbers. */
public enum NumberStyle {
  /** 1,234.5 */
  POINT,
  /** 1.234,5 */
  COMMA,
  /** Not shown by the file, so a comma in a number is refused. */
  UNKNOWN;

  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  /** By thousands, or as in India: 12,34,567. */
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[+-]?[1-9](\\d{0,2}(,\\d{3})++|\\d?(,\\d\\d(?=,))++,\\d{3})(\\.\\d*)?");

  private static final Pattern POINT_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}(\\.\\d{3})++(,\\d*)?");

  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[+-]?[1-9]\\d{0,2}([ '\u2019\u2009\u202f]\\d{3})++([.,]\\d*)?");

  /** Returns the style that the first telling cell shows. */
  static NumberStyle inferredFrom(List<List<String>> rows) {
    for (List<String> row : rows) {
      for (String cell : row) {
        NumberStyle shown = shownBy(cell);
        if (shown != UNKNOWN) {
          return shown;
        }
      }
    }
    return UNKNOWN;
  }

  /** Returns the style that a cell can only have been written in. */
  static NumberStyle shownBy(String cell) {
    if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0 && cell.chars().allMatch(c -> c < 0x80)) {
      return UNKNOWN;
    }
    boolean point = !Double.isNaN(POINT.parse(cell));
    if (point == Double.isNaN(COMMA.parse(cell))) {
      return point ? POINT : COMMA;
    }
    Amount amount = point && cell.indexOf(',') > 0 ? amount(cell) : null;
    return amount != null && amount.impliesPoint() ? POINT : UNKNOWN;
  }

  public static boolean inAnyStyle(String cell) {
    return !Double.isNaN(POINT.parse(cell)) || !Double.isNaN(COMMA.parse(cell));
  }

  static @Nullable Amount amount(String cell) {
    return Amount.of(normalize(cell));
  }

  /** Returns whether the two styles read this cell as different numbers. */
  static boolean isAmbiguous(String cell) {
    return Math.abs(POINT.parse(cell) - COMMA.parse(cell)) > 0;
  }

  /** Returns the finite number or {@link Amount} in a stripped cell, or NaN. */
  public double parse(String typed) {
    String cell = normalize(typed);
    double value = parseBare(cell);
    Amount amount = Double.isNaN(value) ? Amount.of(cell) : null;
    return amount == null ? value : amount.value(parseBare(normalize(amount.digits())));
  }

  private double parseBare(String cell) {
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

  /** Rewrites the Unicode minus, full-width characters, and spaces or apostrophes in thousands. */
  private static String normalize(String cell) {
    char[] text = cell.toCharArray();
    boolean grouped = false;
    for (int i = 0; i < text.length; i++) {
      char c = text[i];
      text[i] =
          c == '\u2212' ? '-' : c > '\uff00' && c < '\uff5f' ? (char) (c - '\uff01' + '!') : c;
      grouped |= c == ' ' || c == '\'' || c > '\u2000';
    }
    String ascii = new String(text);
    return grouped && SPACE_GROUPS.matcher(ascii).matches()
        ? ascii.replaceAll("[^\\d.,+-]", "")
        : ascii;
  }

  /** Returns the finite number in decimal notation with a point, or NaN. */
  public static double plain(String text) {
    char[] normalized = normalize(text).toCharArray();
    return simple(normalized, 0, normalized.length, '.');
  }

  /**
   * Reads digits, signs, an exponent and the given mark alone, since Java's suffixes and
   * hexadecimal would pass 3d as a number. Returns NaN for anything else.
   */
  public static double simple(char[] text, int from, int to, char mark) {
    boolean negative = from < to && text[from] == '-';
    int first = negative ? from + 1 : from;
    int markAt = -1;
    long digits = 0;
    boolean onlyDigits = true;
    for (int i = first; i < to; i++) {
      char c = text[i];
      if (c >= '0' && c <= '9') {
        digits = 10 * digits + (c - '0');
      } else if (c == mark && markAt < 0) {
        markAt = i;
      } else if (c == '-' || c == '+' || c == 'e' || c == 'E') {
        onlyDigits = false;
      } else {
        return Double.NaN;
      }
    }
    int count = to - first - (markAt < 0 ? 0 : 1);
    if (onlyDigits && count > 0 && count < POWERS_OF_TEN.length) {
      // Both operands are exact, so the quotient is correctly rounded.
      double size = digits / POWERS_OF_TEN[markAt < 0 ? 0 : to - 1 - markAt];
      return negative ? -size : size;
    }
    return count == 0 ? Double.NaN : general(text, from, to, markAt);
  }

  private static double general(char[] text, int from, int to, int markAt) {
    char mark = markAt < 0 ? '.' : text[markAt];
    if (markAt >= 0) {
      text[markAt] = '.';
    }
    try {
      double value = JavaDoubleParser.parseDouble(text, from, to - from);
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
