package dev.nadir.io.internal;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A number as spreadsheets display it, taken apart: $5, -5 €, (5.00), 5- or 20%.
 *
 * @param digits the number alone, which has yet to be parsed
 * @param unit a currency, a percent or per-mille sign, or nothing
 * @param bracketed whether parentheses make it negative
 */
record Amount(String digits, String unit, boolean negative, boolean bracketed) {
  static final String PERCENT = "%", PER_MILLE = "\u2030";

  private static final int MAX_UNIT_LENGTH = 4;

  /** Few enough that a product code such as ABC123 stays text. */
  private static final Set<String> CURRENCIES =
      Set.of(
          "USD", "EUR", "GBP", "JPY", "CHF", "CNY", "RMB", "CAD", "AUD", "NZD", "INR", "BRL", "MXN",
          "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "ZAR", "KRW", "HKD", "SGD", "RUB", "kr", "kr.",
          "z\u0142", "K\u010d", "Rs", "Rs.", "Fr.", "\u5186", "\u5143");

  /** Returns null unless the cell has a unit or an unusual sign around something else. */
  static @Nullable Amount of(String cell) {
    if (isCode(cell)) {
      return null;
    }
    String rest = cell, unit = "";
    int signs = 0;
    boolean negative = false, bracketed = false;
    // A unit may stand inside or outside the sign, so each gets a second turn.
    for (int turn = 0; turn < 2 && !rest.isEmpty(); turn++) {
      int last = rest.length() - 1;
      if (rest.charAt(0) == '(' && rest.charAt(last) == ')') {
        rest = rest.substring(1, last).strip();
        negative = bracketed = true;
        signs++;
      } else if (last > 0 && (rest.charAt(0) == '-' || rest.charAt(0) == '+')) {
        negative = rest.charAt(0) == '-';
        rest = rest.substring(1).strip();
        signs++;
      } else if (last > 0 && rest.charAt(last) == '-' && Character.isDigit(rest.charAt(last - 1))) {
        rest = rest.substring(0, last);
        negative = true;
        signs++;
      }
      int before = unit.isEmpty() ? unitLength(rest, true) : 0;
      int after = unit.isEmpty() && before == 0 ? unitLength(rest, false) : 0;
      if (before + after > 0) {
        unit = before > 0 ? rest.substring(0, before) : rest.substring(rest.length() - after);
        rest = stripSpaces(rest.substring(before, rest.length() - after));
      }
    }
    if (rest.equals("-") && !unit.isEmpty() && !isShare(unit)) {
      // The accounting format shows zero as a dash.
      return new Amount("0", unit, false, false);
    }
    boolean signedAgain = rest.startsWith("-") || rest.startsWith("+");
    return signs > 1 || signedAgain || rest.length() == cell.length()
        ? null
        : new Amount(rest, unit, negative, bracketed);
  }

  /** x1 and CAD1 are names, where CAD 1, CAD1.50 and 1CAD are amounts. */
  private static boolean isCode(String cell) {
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (!Character.isLetter(c) && (i == 0 || !(Character.isDigit(c) || c == '_'))) {
        return false;
      }
    }
    return true;
  }

  private static String stripSpaces(String text) {
    return text.replace('\u202f', ' ').strip();
  }

  private static int unitLength(String text, boolean leading) {
    for (int length = Math.min(MAX_UNIT_LENGTH, text.length() - 1); length > 0; length--) {
      String end = leading ? text.substring(0, length) : text.substring(text.length() - length);
      if (CURRENCIES.contains(end) || isShare(end) || isSymbol(end)) {
        return length;
      }
    }
    return 0;
  }

  static boolean isShare(String unit) {
    return unit.equals(PERCENT) || unit.equals(PER_MILLE);
  }

  /** A currency's symbol, perhaps after its country, as in US$. */
  private static boolean isSymbol(String unit) {
    int last = unit.length() - 1;
    for (int i = 0; i < last; i++) {
      if (unit.charAt(i) < 'A' || unit.charAt(i) > 'Z') {
        return false;
      }
    }
    return Character.getType(unit.charAt(last)) == Character.CURRENCY_SYMBOL;
  }

  /** Returns whether the currency is one that is written with a decimal point. */
  boolean impliesPoint() {
    return Set.of("$", "US$", "\u00a3", "\u00a5").contains(unit);
  }

  /** Returns the amount, given the value of its digits. */
  double value(double size) {
    double scaled = size / (unit.equals(PERCENT) ? 100 : unit.equals(PER_MILLE) ? 1000 : 1);
    return negative ? -scaled : scaled;
  }
}
