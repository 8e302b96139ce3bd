package dev.nadir.io.internal;

import dev.nadir.io.DataException;
import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** A table that is read one row at a time, as numbers, missing values and text. */
public final class Rows {
  /** Once a file is going to be refused, this many more cells are searched for other problems. */
  private static final long MAX_CELLS_AFTER_PROBLEM = 20_000_000;

  private final Input input;
  private final RowSource source;
  private final Set<Long> skippedLines;
  private final NumberReader numbers;
  private final DateReader dates;
  private final Units units;
  private final MissingMarks marks;
  private final ColumnSums sums;
  private final Totals totals;
  private IntPredicate mayBeIgnored = column -> false;
  private long cellsAfterProblem;
  private @Nullable Runnable onTotals;
  private long lastLine, firstGap;

  Rows(Input input, RowSource source, Settings settings) {
    this.input = input;
    this.source = source;
    skippedLines = settings.skippedLines();
    numbers = new NumberReader(input, this, source, settings);
    dates = new DateReader(input, this, source, settings);
    units = new Units(input, this, source.names().size());
    marks = new MissingMarks(settings.all(Option.NA), source);
    sums = new ColumnSums(source.names().size());
    totals = new Totals(input, this, source, sums, settings.is(Option.KEEP_TOTALS, true));
  }

  /** Returns the columns' names; a name may be empty, or repeated. */
  public List<String> names() {
    return source.names();
  }

  /** Returns whether the names are the file's own, rather than x1, x2 and so on. */
  public boolean hasNames() {
    return source.hasNames();
  }

  /** Moves to the next row of data, if there is one. */
  public boolean next() throws IOException {
    if (input.problems.exist()) {
      cellsAfterProblem += names().size();
      if (cellsAfterProblem > MAX_CELLS_AFTER_PROBLEM) {
        throw error(0, "the search for more problems stopped here");
      }
    }
    while (source.next()) {
      boolean followsGap = lastLine > 0 && line() > lastLine + 1;
      if (followsGap && firstGap == 0 && !skippedLines.contains(lastLine + 1)) {
        firstGap = lastLine + 1;
      }
      lastLine = line();
      if (!skippedLines.isEmpty() && skippedLines.contains(line())) {
        continue;
      } else if (totals.beginRow()) {
        return true;
      } else if (onTotals != null) {
        onTotals.run();
      }
    }
    totals.finish(onTotals == null);
    if (firstGap > 0 && names().size() == 1) {
      input.notes.add(
          "empty rows are skipped, not taken for missing values; the first is on "
              + place(firstGap));
    }
    return false;
  }

  /**
   * Returns the finite number in a cell, or NaN. A date is its days since 1970. A cell that can be
   * read two ways becomes a problem of the file.
   */
  public double number(int column) {
    if (marks.hasSentinels() && marks.isSentinel(quietly(column))) {
      return Double.NaN;
    }
    double value = source.number(column, numbers.mark);
    if (Double.isNaN(value) || numbers.doubtsPoint) {
      value = unusualNumber(column);
    } else if (!units.takesBare[column]) {
      units.number(column, value, null);
    }
    sums.record(column, value);
    return value;
  }

  private double unusualNumber(int column) {
    String cell = text(column);
    if (cell.chars().noneMatch(c -> Character.isDigit(c) || c == '-')) {
      return Double.NaN;
    }
    double value = numbers.read(cell, column);
    if (!Double.isNaN(value)) {
      units.number(column, value, NumberStyle.amount(cell));
      return value;
    }
    double days = dates.read(cell, column);
    if (!Double.isNaN(days)) {
      units.date(column);
    }
    return days;
  }

  /** As {@link #number}, but without problems or notes. */
  public double peek(int column) {
    double value = quietly(column);
    return marks.isSentinel(value) ? Double.NaN : value;
  }

  private double quietly(int column) {
    double value = source.number(column, numbers.mark);
    value = Double.isNaN(value) ? numbers.peek(text(column)) : value;
    return Double.isNaN(value) ? dates.peek(text(column)) : value;
  }

  boolean isPlainNumber(int column) {
    return !Double.isNaN(source.number(column, numbers.mark));
  }

  /** Returns how many numbers have been read from a column. */
  public long numbersRead(int column) {
    return sums.count(column);
  }

  /** Returns a cell without its padding. */
  public String text(int column) {
    return source.text(column);
  }

  /** Returns whether a cell that gave no number is missing, in a column of this kind. */
  public boolean isMissing(int column, MissingMarks.Kind kind) {
    return marks.includes(text(column), column, kind)
        || (marks.hasSentinels() && marks.isSentinel(quietly(column)));
  }

  /** Returns the line that the row begins on, or its number, from 1. */
  public long line() {
    return source.line();
  }

  /** Returns a line as a message names it. */
  public String place(long line) {
    return source.lineWord() + " " + line;
  }

  /**
   * For a reader that answers row by row. It is told of each row of totals while that is the
   * current one, and a row that only may be one is data.
   */
  public void onTotals(Runnable listener) {
    onTotals = listener;
  }

  /** Says which columns the reader could do without. */
  public void mayIgnore(IntPredicate columns) {
    mayBeIgnored = columns;
  }

  /** Returns the setting that leaves out a column, if it may be left out. */
  public List<Setting> ignoring(int column) {
    return mayBeIgnored.test(column)
        ? List.of(Settings.of(Option.IGNORE, names().get(column)))
        : List.of();
  }

  /** Returns a fault of a cell, whose column counts from 0. */
  public Fault fault(long line, int column, String message) {
    return input.fault(source, line, column, message);
  }

  /** Returns the refusal of a cell of this row. */
  public DataException error(int column, String message) {
    return fault(line(), column, message).refusal();
  }
}
