package dev.nadir.io;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.Wording;
import dev.nadir.kernel.DataMatrix;
import java.util.Locale;
import java.util.Set;

/** Warns of a column of numbers that names its rows instead of measuring them. */
final class Identifiers {
  /** A shorter run of 1, 2, 3... is as likely a dose or a day. */
  private static final int MIN_COUNTED_ROWS = 20;

  private static final Set<String> WORDS =
      Set.of(
          "id",
          "index",
          "idx",
          "key",
          "no",
          "nr",
          "#",
          "row",
          "rowid",
          "rownum",
          "rownames",
          "serial");

  private Identifiers() {}

  static void note(Input input, DataMatrix features, int place, String name) {
    int rows = features.rows();
    boolean named = isNameOfOne(name);
    double first = features.get(0, place);
    if (rows < 3 || !(named || (rows >= MIN_COUNTED_ROWS && (first == 0 || first == 1)))) {
      return;
    }
    boolean varies = false;
    for (int i = 0; i < rows; i++) {
      double value = features.get(i, place);
      if (named ? value % 1 != 0 : value != first + i) {
        return;
      }
      varies |= Math.abs(value - first) > 1;
    }
    if (varies) {
      input.notes.add(
          Input.quote(name)
              + " looks like an identifier, but is fitted as a number; "
              + Wording.mention(Settings.of(Option.IGNORE, name))
              + " leaves it out");
    }
  }

  /** Looks at the last word, as in customer_id or PassengerId. */
  private static boolean isNameOfOne(String name) {
    String bare = name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    int start = bare.length();
    while (start > 0 && "_- .".indexOf(bare.charAt(start - 1)) < 0) {
      start--;
    }
    String word = bare.substring(start).toLowerCase(Locale.ROOT);
    // A price index is a measurement.
    return (WORDS.contains(word) && (start == 0 || !word.equals("index")))
        || bare.endsWith("Id")
        || bare.endsWith("ID");
  }
}
