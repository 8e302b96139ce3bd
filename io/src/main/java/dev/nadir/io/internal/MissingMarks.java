package dev.nadir.io.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** The spellings of a missing value. */
public final class MissingMarks {
  /** What a column holds, which decides whether a word such as None is a level. */
  public enum Kind {
    NUMBERS,
    /** Numbers or text, as its first rows show. */
    EITHER,
    /** Text, by the user's word. */
    LEVELS
  }

  /** What programs write. */
  private static final Set<String> ANYWHERE =
      Set.of(
          "",
          "na",
          "n/a",
          "#n/a",
          "nan",
          "null",
          "?",
          "<na>",
          "\\n",
          "#na",
          "#n/a n/a",
          "-nan",
          "<null>",
          "(null)",
          "[null]",
          "#null!",
          "1.#ind",
          "-1.#ind",
          "1.#qnan",
          "-1.#qnan",
          "-nan(ind)");

  /** What may as well be a level of a text column. */
  private static final Set<String> AMONG_NUMBERS =
      Set.of(
          "none",
          "nil",
          "missing",
          "undefined",
          "unknown",
          "n.a.",
          "n.a",
          "-",
          "--",
          "---",
          "\u2013",
          "\u2014",
          "\u2212",
          ".",
          "..",
          "...",
          "\u2026");

  private final Set<String> declared;
  private final double[] sentinels;
  private final RowSource source;
  private final Map<Integer, Boolean> numeric = new HashMap<>();

  MissingMarks(List<String> declared, RowSource source) {
    this.declared = declared.stream().map(MissingMarks::fold).collect(Collectors.toSet());
    this.source = source;
    sentinels =
        this.declared.stream().mapToDouble(NumberStyle::plain).filter(Double::isFinite).toArray();
  }

  private static String fold(String cell) {
    return cell.strip().toLowerCase(Locale.ROOT);
  }

  /** Returns whether a cell is missing wherever it stands. */
  public static boolean isStandard(String cell) {
    return ANYWHERE.contains(fold(cell)) || cell.equals("NaT");
  }

  /** Returns whether a cell would be missing in a column of numbers. */
  public static boolean amongNumbers(String cell) {
    return isStandard(cell) || AMONG_NUMBERS.contains(fold(cell));
  }

  /** Describes a missing cell for a message. */
  public static String describe(String cell) {
    return "the value is missing" + (cell.isEmpty() ? "" : " (" + Input.quote(cell) + ")");
  }

  boolean hasSentinels() {
    return sentinels.length > 0;
  }

  /** Returns whether the user has declared this number to mean missing, as -999 often does. */
  boolean isSentinel(double value) {
    for (double sentinel : sentinels) {
      if (value == sentinel) {
        return true;
      }
    }
    return false;
  }

  boolean includes(String cell, int column, Kind kind) {
    String folded = fold(cell);
    if (folded.isEmpty() || declared.contains(folded)) {
      return true;
    }
    return kind != Kind.LEVELS
        && (isStandard(cell)
            || (AMONG_NUMBERS.contains(folded)
                && (kind == Kind.NUMBERS
                    || numeric.computeIfAbsent(column, this::beginsWithNumbers))));
  }

  private boolean beginsWithNumbers(int column) {
    long balance = 0;
    for (List<String> row : source.sample()) {
      CellType type = column < row.size() ? CellType.of(row.get(column)) : CellType.MISSING;
      balance += type == CellType.WORD ? -1 : type == CellType.MISSING ? 0 : 1;
    }
    return balance > 0;
  }
}
