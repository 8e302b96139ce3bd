package dev.nadir.io.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.nadir.io.Option;
import dev.nadir.io.Separator;
import dev.nadir.io.Setting;
import dev.nadir.io.internal.CellType;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TableHead.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Finds the names of a text table: below a title, in a comment, or one short as R writes them. */
final class CsvLayout {
  final Comments comments;
  final Split split;
  final TableHead head;

  private final Input input;
  private final Settings settings;

  CsvLayout(Input input, Settings settings) throws IOException {
    this.input = input;
    this.settings = settings;
    comments = new Comments(input.sample());
    split = new Separators(input, comments, settings).choose();
    List<Row> rows = new ArrayList<>(split.rows);
    if (rows.isEmpty()) {
      throw split.malformed
          ? CsvRows.malformed(input, comments.leading.size()).refusal()
          : input.error(
              comments.leading.stream().allMatch(String::isEmpty)
                  ? "it holds no data"
                  : "it holds only comments");
    }
    boolean mayHaveNames = !settings.is(Option.HEADER, false);
    int names = mayHaveNames ? completeNames(rows) : -1;
    int titles = names >= 0 ? names : titleRows(rows);
    if (titles > 0) {
      input.notes.add(
          "skipped "
              + titles
              + " title line(s) above the table, from "
              + Input.quote(rows.get(0).cells().get(0)));
      rows.subList(0, titles).clear();
    }
    boolean named = names >= 0 || (mayHaveNames && titles == 0 && takeNamesFromComment(rows));
    head = new TableHead(input, settings, rows, named);
  }

  /** Between spaces, a title splits into as many cells as it has words. */
  private int titleRows(List<Row> rows) {
    int titles = TableHead.titleRows(rows, split.width);
    int start = titles;
    while (split.separator == Separator.SPACE
        && titles < rows.size() - 1
        && rows.get(titles).cells().size() != split.width
        && CellType.of(rows.get(titles).cells().get(0)) == CellType.WORD) {
      titles++;
    }
    if (titles > start && TableHead.hasNumber(rows.get(titles).cells())) {
      List<Setting> skipping =
          rows.subList(start, titles).stream()
              .map(row -> Settings.of(Option.SKIP_LINES, row.line()))
              .toList();
      Row last = rows.get(titles - 1);
      input.problems.add(
          input
              .fault(
                  "line",
                  last.line(),
                  1,
                  "",
                  "it has "
                      + last.cells().size()
                      + " words for "
                      + split.width
                      + " columns; put quotes around names with spaces, or if it is a title say {remedy}")
              .settledBy(skipping));
    }
    return titles;
  }

  /** Finds a row of names that has too few or too many cells, mends it, and returns its place. */
  private int completeNames(List<Row> rows) {
    int first = 0;
    while (first < rows.size() && !TableHead.hasNumber(rows.get(first).cells())) {
      if (rows.get(first++).cells().size() == split.width) {
        return -1;
      }
    }
    if (first == 0 || first == rows.size() || rows.get(first).cells().size() != split.width) {
      return -1;
    }
    Row header = rows.get(first - 1);
    List<Row> data = rows.subList(first, rows.size());
    List<String> names = new ArrayList<>(namesIn(header.cells(), split.width));
    if (names.size() == split.width - 1
        && data.stream().allMatch(row -> row.cells().get(row.cells().size() - 1).isEmpty())) {
      names.add("");
    } else if (names.size() == split.width - 1 && beginsWithRowNames(data, names.size())) {
      input.notes.add("the rows have one cell more than the names, so their first is a row name");
      names.add(0, "");
    }
    if (names.size() != split.width) {
      return -1;
    }
    rows.set(first - 1, new Row(header.line(), names));
    return first - 1;
  }

  private List<String> namesIn(List<String> cells, int width) {
    return split.separator == Separator.SPACE && cells.size() > width
        ? Comments.withUnitsJoined(cells)
        : cells;
  }

  /** A title, or a decimal comma, also leaves a cell over; row names are quoted or count up. */
  private boolean beginsWithRowNames(List<Row> data, int names) {
    List<String> firsts = data.stream().map(row -> row.cells().get(0)).toList();
    if (firsts.stream().distinct().count() < firsts.size()) {
      return false;
    } else if (split.quotesFirstCell) {
      return true;
    }
    boolean counts = firsts.stream().allMatch(cell -> cell.matches("\\d+"));
    boolean words = firsts.stream().allMatch(cell -> CellType.of(cell) == CellType.WORD);
    return names > 1 && (words || (counts && split.separator != Separator.COMMA));
  }

  /** Puts the last comment that fits the table above its rows, unless they have their own names. */
  private boolean takeNamesFromComment(List<Row> rows) throws IOException {
    boolean beginsWithData = TableHead.hasNumber(rows.get(0).cells());
    for (int line = comments.leading.size(); line > 0; line--) {
      String comment = comments.leading.get(line - 1);
      List<String> names = cellsOf(Comments.withoutMark(comment));
      if (names.size() == split.width
          && !TableHead.hasNumber(names.stream().filter(name -> !TableHead.isYear(name)).toList())
          && !names.stream().allMatch(cell -> TableHead.isBracketed(cell) || cell.isEmpty())
          && (beginsWithData
              ? !hasWordOverNumber(rows)
              : comment.matches("#[^\\s#].*")
                  && rows.stream().noneMatch(row -> TableHead.hasNumber(row.cells())))) {
        input.notes.add(
            "the names are taken from the comment on line "
                + line
                + "; {header false} says otherwise");
        rows.add(0, new Row(line, names));
        return true;
      }
    }
    return false;
  }

  private List<String> cellsOf(String comment) throws IOException {
    CsvCells cells = new CsvCells();
    try {
      Records.of(split.separator, settings, comment, cells).next();
    } catch (CsvParseException prose) {
      return List.of();
    }
    return cells.isRule() ? List.of() : namesIn(cells.texts(), split.width);
  }

  private static boolean hasWordOverNumber(List<Row> rows) {
    List<String> first = rows.get(0).cells(), next = rows.get(Math.min(1, rows.size() - 1)).cells();
    for (int c = 0; c < Math.min(first.size(), next.size()); c++) {
      if (CellType.of(first.get(c)) == CellType.WORD
          && CellType.of(next.get(c)) == CellType.NUMBER) {
        return true;
      }
    }
    return false;
  }
}
