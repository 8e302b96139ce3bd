package dev.nadir.cli.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** Keeps a spreadsheet from running the user's text in a CSV file as a formula. */
public final class SpreadsheetText {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  /** Some spreadsheets also split at semicolons and tabs, and read full-width signs as signs. */
  private static final Pattern FORMULA_START =
      Pattern.compile("(^|[;\\t\\r\\n])(?=[ \"]*+[=+\\-@\uff1d\uff0b\uff0d\uff20])");

  private SpreadsheetText() {}

  /** An apostrophe makes a spreadsheet show the rest as text. */
  public static List<String> escapeFormulas(List<String> texts) {
    List<String> safe = new ArrayList<>();
    for (String text : texts) {
      safe.add(
          NUMBER.matcher(text).matches() ? text : FORMULA_START.matcher(text).replaceAll("$1'"));
    }
    return safe;
  }
}
