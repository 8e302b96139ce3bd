package dev.nadir.io.internal;

import dev.nadir.io.DateOrder;
import dev.nadir.io.Option;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a table's dates in the order that is declared, or the only one that its first rows allow.
 */
final class DateReader {
  private final Input input;
  private final Rows rows;
  private final RowSource source;

  /** The orders that all dates so far allow. */
  private final Set<DateOrder> possible = EnumSet.allOf(DateOrder.class);

  private @Nullable DateOrder order;
  private boolean sampled;

  DateReader(Input input, Rows rows, RowSource source, Settings settings) {
    this.input = input;
    this.rows = rows;
    this.source = source;
    order = settings.constant(Option.DATES, DateOrder.class);
  }

  /** Returns a date's days; NaN if it is none, or if its order is in doubt. */
  double peek(String cell) {
    double days = Dates.days(cell, order);
    if (Double.isNaN(days) && order == null && !sampled && Dates.isReadable(cell)) {
      sample(cell);
      return Dates.days(cell, order);
    }
    return days;
  }

  private void sample(String example) {
    sampled = true;
    for (List<String> row : source.sample()) {
      row.forEach(this::narrow);
    }
    if (example.matches("\\D*\\d+\\..*") && possible.contains(DateOrder.DMY)) {
      // Where points are usual, the day comes first.
      possible.retainAll(Set.of(DateOrder.DMY));
    } else if (example.indexOf('-') < 0
        && possible.size() == 2
        && !possible.contains(DateOrder.MDY)) {
      // Between slashes, a two-digit year hardly ever comes first.
      possible.remove(DateOrder.YMD);
    }
    if (possible.size() == 1) {
      order = possible.iterator().next();
      input.notes.add(
          "dates such as "
              + Input.quote(example)
              + " are read as with "
              + Wording.mention(Settings.of(Option.DATES, order)));
    }
  }

  /** As {@link #peek}, but a date in doubt becomes a problem, and reading goes on with a guess. */
  double read(String cell, int column) {
    double days = peek(cell);
    if (!Double.isNaN(days) || order != null || !sampled || !narrow(cell)) {
      return days;
    }
    boolean american = possible.contains(DateOrder.MDY) && cell.indexOf('/') > 0;
    DateOrder likeliest = american ? DateOrder.MDY : possible.iterator().next();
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

  /** Keeps the orders that suit a cell, unless none does, and returns whether any does. */
  private boolean narrow(String cell) {
    Set<DateOrder> valid = Dates.orders(cell);
    valid.retainAll(possible);
    if (!valid.isEmpty()) {
      possible.retainAll(valid);
    }
    return !valid.isEmpty();
  }
}
