package dev.nadir.io.internal;

/** What a cell looks like before the notation of its file is known. */
public enum CellType {
  NUMBER,
  DATE,
  MISSING,
  WORD;

  public static CellType of(String cell) {
    if (NumberStyle.inAnyStyle(cell)) {
      return NUMBER;
    } else if (MissingMarks.amongNumbers(cell)) {
      return MISSING;
    }
    return Dates.resembles(cell) ? DATE : WORD;
  }
}
