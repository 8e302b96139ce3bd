package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import java.util.Locale;
import java.util.function.Function;

/** Reads whether a survival time is that of an event. */
public final class Events {
  private Events() {}

  /** Takes a cell, and its number or NaN. */
  public static boolean parse(String cell, double value, Function<String, DataException> error) {
    String word = cell.toLowerCase(Locale.ROOT);
    if (value == 1 || word.equals("true") || word.equals("yes")) {
      return true;
    } else if (value == 0 || word.equals("false") || word.equals("no")) {
      return false;
    }
    throw error.apply(
        "{event} must be 1, true or yes for an event, and 0, false or no for censoring, but is "
            + Input.quote(cell));
  }
}
