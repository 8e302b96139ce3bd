package dev.nadir.io.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The missing values of a table, where they are to be refused. */
public final class Gaps {
  private static final class Tally {
    final int column;
    final long firstLine;
    final String firstCell;
    long count;

    Tally(int column, long firstLine, String firstCell) {
      this.column = column;
      this.firstLine = firstLine;
      this.firstCell = firstCell;
    }
  }

  private final Rows rows;
  private final Map<Integer, Tally> byColumn = new TreeMap<>();

  public Gaps(Rows rows) {
    this.rows = rows;
  }

  /** Adds a cell of the current row. */
  public void add(int column) {
    byColumn.computeIfAbsent(column, c -> new Tally(c, rows.line(), rows.text(c))).count++;
  }

  /** Forgets a column that is to be left out. */
  public void remove(int column) {
    byColumn.remove(column);
  }

  public long count() {
    return byColumn.values().stream().mapToLong(tally -> tally.count).sum();
  }

  public List<Integer> columns() {
    return List.copyOf(byColumn.keySet());
  }

  /** Returns one fault for them all, at the first, whose text ends with this advice. */
  public Fault fault(String advice) {
    Tally first =
        byColumn.values().stream()
            .min(Comparator.comparingLong(tally -> tally.firstLine))
            .orElseThrow();
    String more =
        count() == 1
            ? ""
            : ", one of "
                + count()
                + " in "
                + Input.quote(columns().stream().map(rows.names()::get).toList());
    return rows.fault(
        first.firstLine, first.column, MissingMarks.describe(first.firstCell) + more + advice);
  }
}
