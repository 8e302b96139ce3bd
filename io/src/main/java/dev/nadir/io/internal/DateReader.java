package dev.nadir.io.internal;

import dev.nadir.io.DateOrder;
import dev.nadir.io.Option;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's dates in the order that is declared, or the only one that its first rows allow.
 */
final class DateReader {
  private final Input input;
  private final Rows rows;
  private final RowSource source;
  private final @Nullable DateOrder declared;

  /** For each column, the orders that all of its dates so far allow. */
  private final Map<Integer, Set<DateOrder>> possible = new HashMap<>();

  DateReader(Input input, Rows rows, RowSource source, Settings settings) {
    this.input = input;
    this.rows = rows;
    this.source = source;
    declared = settings.constant(Option.DATES, DateOrder.class);
  }

  /** Returns a date's days; NaN if it is none, or if its order is in doubt. */
  double peek(String cell, int column) {
    double days = Dates.days(cell, declared);
    if (!Double.isNaN(days) || declared != null || !Dates.isReadable(cell)) {
      return days;
    }
    Set<DateOrder> orders = possible.computeIfAbsent(column, this::sampled);
    return orders.size() == 1 ? Dates.days(cell, orders.iterator().next()) : Double.NaN;
  }

  /** As {@link #peek}, but a date in doubt becomes a problem, and reading goes on with a guess. */
  double read(String cell, int column) {
    double days = peek(cell, column);
    Set<DateOrder> orders = Double.isNaN(days) ? possible.get(column) : null;
    if (orders == null || orders.size() == 1 || !narrow(orders, cell)) {
      return days;
    }
    boolean american = orders.contains(DateOrder.MDY) && cell.indexOf('/') > 0;
    DateOrder likeliest = american ? DateOrder.MDY : orders.iterator().next();
    input.problems.add(
        Option.DATES,
        rows.fault(
            rows.line(),
            column,
            "the first dates, such as "
                + Input.quote(cell)
                + ", do not show the order of day and month; say {dates dmy}, {dates mdy} or {dates ymd}"));
    input.problems.correct(Option.DATES, Settings.of(Option.DATES, likeliest));
    return Dates.days(cell, likeliest);
  }

  private Set<DateOrder> sampled(int column) {
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    for (List<String> row : source.sample()) {
      if (column < row.size()) {
        narrow(orders, row.get(column));
      }
    }
    if (orders.size() == 2 && !orders.contains(DateOrder.MDY)) {
      // A two-digit year hardly ever comes first.
      orders.remove(DateOrder.YMD);
    }
    return orders;
  }

  /** Keeps the orders that suit a cell, unless none does, and returns whether any does. */
  private static boolean narrow(Set<DateOrder> orders, String cell) {
    Set<DateOrder> valid = Dates.orders(cell);
    valid.retainAll(orders);
    if (!valid.isEmpty()) {
      orders.retainAll(valid);
    }
    return !valid.isEmpty();
  }
}
