package dev.nadir.io.internal;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Notes the unit that each column's cells show, and refuses a column that mixes them. */
final class Units {
  private static final String BARE = "", DATE = "date";

  /** The columns in which a bare number has been found in order. */
  final boolean[] takesBare;

  private final Input input;
  private final Rows rows;
  private final String[] units;
  private boolean notedBrackets;

  Units(Input input, Rows rows, int columns) {
    this.input = input;
    this.rows = rows;
    takesBare = new boolean[columns];
    units = new String[columns];
    Arrays.fill(units, BARE);
  }

  /** Takes the current row's number in a column, and the amount that it was written as. */
  void number(int column, double value, @Nullable Amount amount) {
    if (amount != null && amount.bracketed() && !notedBrackets) {
      notedBrackets = true;
      input.notes.add(
          "parentheses mean a negative number, as in " + Input.quote(rows.text(column)));
    }
    if (amount != null && !amount.unit().isEmpty()) {
      add(column, amount.unit());
    } else if (value != 0 || units[column].equals(DATE)) {
      add(column, BARE);
    }
  }

  void date(int column) {
    add(column, DATE);
  }

  private void add(int column, String unit) {
    String known = units[column];
    if (unit.equals(BARE)) {
      takesBare[column] = !rescales(known);
      if (rescales(known)) {
        refuse(column, known);
      }
    } else if (known.equals(BARE)) {
      units[column] = unit;
      if (rescales(unit) && takesBare[column]) {
        refuse(column, BARE);
      } else if (rescales(unit)) {
        input.notes.add(Input.quote(rows.names().get(column)) + " holds " + meaning(unit));
      }
    } else if (!known.equals(unit)) {
      refuse(column, known);
    }
  }

  /** A bare number may stand among amounts of money, but not among these. */
  private static boolean rescales(String unit) {
    return unit.equals(DATE) || Amount.isShare(unit);
  }

  private static String meaning(String unit) {
    return switch (unit) {
      case DATE -> "dates, which are read as days since 1970-01-01";
      case Amount.PERCENT -> "percentages: 20% is read as 0.2";
      default -> "thousandths: 20" + unit + " is read as 0.02";
    };
  }

  private void refuse(int column, String earlier) {
    String others =
        earlier.equals(BARE) ? "bare numbers" : earlier.equals(DATE) ? "dates" : "in " + earlier;
    input.problems.add(
        List.of(Units.class, column),
        rows.fault(
                rows.line(),
                column,
                Input.quote(rows.text(column))
                    + " is unlike the cells above it, which are "
                    + others
                    + "; write them all in one unit")
            .settledBy(rows.ignoring(column)));
  }
}
