package dev.nadir.cli.data;

import java.util.Locale;
import java.util.Set;

/** What to do about missing values, instead of refusing them. */
public enum Missing {
  DROP,
  MEAN;

  private static final Set<String> MARKS = Set.of("", "na", "n/a", "#n/a", "nan", "null", "?");

  /** Returns whether a cell says that it has no value. */
  public static boolean marks(String cell) {
    return MARKS.contains(cell.toLowerCase(Locale.ROOT));
  }

  /** Describes such a cell for a message. */
  public static String describe(String cell) {
    return "the value is missing" + (cell.isEmpty() ? "" : " (" + Input.quote(cell) + ")");
  }
}
