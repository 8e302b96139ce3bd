package dev.nadir.io.internal;

import dev.nadir.io.Option;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Tells which of a table's first rows hold names, units or data. */
public final class TableHead {
  /** How many rows the layout of a table is told from. */
  public static final int SAMPLE_ROWS = 50;

  private static final int MAX_UNIT_ROWS = 3, MAX_UNIT_LENGTH = 12;
  private static final int FIRST_YEAR = 1800, LAST_YEAR = 2200;

  /** Fewer evenly spaced numbers than this are no sign of names such as wavelengths. */
  private static final int MIN_SPACED_NAMES = 5;

  /** A row that is not blank. */
  public record Row(long line, List<String> cells) {}

  public final List<String> names;
  public final boolean hasNames;

  /** The sampled rows of data. */
  public final List<List<String>> data;

  /** The data begins after this line. */
  public final long lastLine;

  private final Input input;

  /**
   * Takes one or more rows from the top of a table, after any title.
   *
   * @param named whether the format has already shown that the first of them holds names
   */
  public TableHead(Input input, Settings settings, List<Row> rows, boolean named) {
    this.input = input;
    List<List<String>> cells = rows.stream().map(Row::cells).toList();
    hasNames =
        settings.has(Option.HEADER) ? settings.is(Option.HEADER, true) : named || isHeader(cells);
    names = hasNames ? cells.get(0) : numbered(cells.get(0).size());
    int first = hasNames ? 1 : 0;
    for (int end = hasNames ? endOfUnits(cells) : 0; first < end; first++) {

      input.notes.add("skipped a row of units below the names: " + Input.quote(cells.get(first)));
    }
    data = cells.subList(first, cells.size());
    lastLine = first == 0 ? rows.get(0).line - 1 : rows.get(first - 1).line;
  }

  /** Returns the names of columns that have none. */
  public static List<String> numbered(int count) {
    List<String> names = new ArrayList<>(count);
    for (int j = 1; j <= count; j++) {
      names.add("x" + j);
    }
    return names;
  }

  /** Returns the most common number of cells; of several, that of the later rows. */
  public static int width(List<Row> rows) {
    int width = 0;
    long most = 0;
    for (Row row : rows) {
      long count = row.cells.size() == width ? most : countOfWidth(rows, row.cells.size());
      if (count >= most) {
        most = count;
        width = row.cells.size();
      }
    }
    return width;
  }

  public static long countOfWidth(List<Row> rows, int width) {
    return rows.stream().filter(row -> row.cells.size() == width).count();
  }

  /** Returns how many rows above a table of this width are titles or other remarks. */
  public static int titleRows(List<Row> rows, int width) {
    int titles = 0;
    while (width > 1 && titles < rows.size() - 1 && isTitle(rows.get(titles).cells)) {
      titles++;
    }
    // Remarks such as "Date:, 2024-01-05" are known by the full row of names below them.
    for (int i = titles; i < rows.size() - 1; i++) {
      List<String> cells = rows.get(i).cells;
      long filled = cells.stream().filter(cell -> !cell.isEmpty()).count();
      if (cells.size() == width && filled >= Math.max(width - 1, Math.min(width, 3))) {
        return i > titles
                && !hasNumber(cells)
                && hasNumber(rows.get(i + 1).cells)
                && !hasNamesAbove(rows, titles, i)
            ? i
            : titles;
      }
    }
    return titles;
  }

  /** Names with gaps, or too few of them, may stand above a full row of units. */
  private static boolean hasNamesAbove(List<Row> rows, int from, int row) {
    return rows.get(row).cells.stream().allMatch(cell -> cell.length() <= 3 || isBracketed(cell))
        && IntStream.range(from, row)
            .anyMatch(i -> rows.get(i).cells.stream().filter(cell -> !cell.isEmpty()).count() > 2);
  }

  public static boolean isBracketed(String cell) {
    return (cell.startsWith("(") && cell.endsWith(")"))
        || (cell.startsWith("[") && cell.endsWith("]"));
  }

  private static boolean isTitle(List<String> row) {
    return row.stream().skip(1).allMatch(String::isEmpty) && !NumberStyle.inAnyStyle(row.get(0));
  }

  public static boolean hasNumber(List<String> row) {
    return row.stream().anyMatch(NumberStyle::inAnyStyle);
  }

  private boolean isHeader(List<List<String>> rows) {
    List<String> first = rows.get(0);
    // Data frames are saved with 0, 1, 2... for names, perhaps after an unnamed index.
    if (!hasNumber(first)
        || (first.get(0).isEmpty() && isZeroToN(first.subList(1, first.size())))) {
      return true;
    }
    boolean ambiguous = isZeroToN(first) || first.get(0).isEmpty() || isEvenlySpacedAlone(rows);
    int years = 0, numbers = 0;
    for (int c = 0; c < first.size(); c++) {
      CellType type = CellType.of(first.get(c));
      List<String> below = below(rows, 1, c);
      if (type == CellType.NUMBER) {
        numbers++;
        years +=
            isYear(first.get(c)) && !below.isEmpty() && below.stream().noneMatch(TableHead::isYear)
                ? 1
                : 0;
      } else if (type != CellType.MISSING
          && below.stream().noneMatch(cell -> CellType.of(cell) == type)) {
        return true;
      } else {
        ambiguous |= type == CellType.WORD && !below.contains(first.get(c));
      }
    }
    if (years >= 2 && years == numbers && first.stream().distinct().count() == first.size()) {
      input.notes.add(
          "the years in the first row are read as names; {header false} says otherwise");
      return true;
    }
    if (ambiguous || (years > 0 && 2 * years >= numbers && rows.size() > 2)) {
      return guess(
          first, years > 0 || first.get(0).isEmpty() || numbers == first.size(), years > 0);
    }
    input.notes.add("the first row is read as data, not as names; {header true} says otherwise");
    return false;
  }

  private boolean guess(List<String> first, boolean isHeader, boolean hasYears) {
    input.problems.add(
        input
            .fault(
                "the first row, "
                    + Input.quote(first)
                    + (hasYears ? ", may be a header of years" : ", may be names")
                    + " or data; say {header true} or {header false}")
            .settledBy(Settings.of(Option.HEADER, isHeader)));
    return isHeader;
  }

  public static boolean isYear(String cell) {
    double value = NumberStyle.plain(cell);
    return cell.length() == 4 && value >= FIRST_YEAR && value <= LAST_YEAR;
  }

  private static boolean isZeroToN(List<String> cells) {
    return cells.size() > 2
        && IntStream.range(0, cells.size()).allMatch(c -> cells.get(c).equals(Integer.toString(c)));
  }

  private static boolean isEvenlySpacedAlone(List<List<String>> rows) {
    return rows.size() > 1
        && isEvenlySpaced(rows.get(0))
        && rows.stream().skip(1).noneMatch(TableHead::isEvenlySpaced);
  }

  private static boolean isEvenlySpaced(List<String> row) {
    if (row.size() < MIN_SPACED_NAMES) {
      return false;
    }
    double start = NumberStyle.plain(row.get(0)), step = NumberStyle.plain(row.get(1)) - start;
    return step != 0
        && IntStream.range(2, row.size())
            .allMatch(
                c ->
                    Math.abs(NumberStyle.plain(row.get(c)) - start - c * step)
                        < 1e-6 * Math.abs(step));
  }

  /** Returns the first row of data: the first with a number, if those before it are units. */
  private static int endOfUnits(List<List<String>> rows) {
    int end = 1;
    // The unit of a ratio is 1.
    while (end < rows.size()
        && rows.get(end).stream()
            .noneMatch(cell -> !cell.equals("1") && NumberStyle.inAnyStyle(cell))) {
      end++;
    }
    if (end == rows.size() || end > 1 + MAX_UNIT_ROWS) {
      return 1;
    }
    int first = 1;
    while (first < end && isUnits(rows.get(first), rows, end)) {
      first++;
    }
    return first;
  }

  /**
   * One word among numbers, even if repeated, is more often a bad cell, unless it is all that its
   * row has to say.
   */
  private static boolean isUnits(List<String> row, List<List<String>> rows, int dataFrom) {
    Set<String> overNumbers = new HashSet<>();
    boolean likeData = row.contains("1");
    for (int c = 0; c < row.size(); c++) {
      String cell = row.get(c);
      CellType type = CellType.of(cell);
      List<String> below = below(rows, dataFrom, c);
      if (type == CellType.DATE
          || (type == CellType.WORD
              && (below.contains(cell) || cell.matches("(?i)[#<>].*|[+-]?inf(inity)?")))) {
        return false;
      } else if (type == CellType.WORD
          && below.stream().noneMatch(other -> CellType.of(other) == CellType.WORD)) {
        overNumbers.add(cell);
        likeData |= cell.length() > MAX_UNIT_LENGTH;
      } else {
        likeData |= type == CellType.WORD && !isBracketed(cell);
      }
    }
    return row.size() == rows.get(0).size() && overNumbers.size() >= (likeData ? 2 : 1);
  }

  private static List<String> below(List<List<String>> rows, int from, int column) {
    return rows.stream()
        .skip(from)
        .filter(row -> row.size() > column)
        .map(row -> row.get(column))
        .toList();
  }
}
