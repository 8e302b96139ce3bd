package dev.nadir.io.internal.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import dev.nadir.io.Separator;
import dev.nadir.io.internal.CellType;
import dev.nadir.io.internal.Dates;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TableHead.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** The first rows of a text, as one separator would split them. */
final class Split {
  final Separator separator;

  /** The rows that are neither blank nor comments. */
  final List<Row> rows = new ArrayList<>();

  /** The usual number of cells, and how many rows have it. */
  final int width;

  final long agreeing;

  /** Whether a row that begins with # and has the right width is data. */
  final boolean beginsWithText;

  /** Whether the first cell of the last row stands in quotes. */
  boolean quotesFirstCell;

  /** Whether bad quotes ended the sample. */
  boolean malformed;

  /** Takes a text whose first line is the one after {@code linesBefore}. */
  Split(Separator separator, String sample, int linesBefore, Settings settings) throws IOException {
    this.separator = separator;
    Set<Long> skipped = settings.skippedLines();
    CsvCells cells = new CsvCells();
    Records records = Records.of(separator, settings, sample, cells);
    List<Row> plain = new ArrayList<>(), marked = new ArrayList<>();
    try {
      while (plain.size() < TableHead.SAMPLE_ROWS
          && marked.size() < 20 * TableHead.SAMPLE_ROWS
          && records.next()) {
        if (!cells.isBlank() && !cells.isRule() && !skipped.contains(cells.line + linesBefore)) {
          Row row = new Row(cells.line + linesBefore, cells.texts());
          rows.add(row);
          (cells.beginsWithHash() ? marked : plain).add(row);
          quotesFirstCell = cells.firstQuoted;
        }
      }
    } catch (CsvParseException wrongSeparator) {
      // The rows so far decide; if this separator wins, reading the file reports the fault.
      malformed = true;
    }
    width = TableHead.width(plain.size() < 2 ? rows : plain);
    beginsWithText =
        plain.size() < 2
            || CellType.of(plain.get(plain.size() / 2).cells().get(0)) == CellType.WORD;
    rows.removeAll(
        marked.stream().filter(row -> isComment(row.cells().get(0), row.cells().size())).toList());
    agreeing = width > 1 ? TableHead.countOfWidth(rows, width) : 0;
  }

  /** Takes the first cell of a row that begins with #, and its number of cells. */
  boolean isComment(String first, int cells) {
    boolean bareMark = separator == Separator.SPACE && first.equals("#");
    return Comments.isComment(first, beginsWithText && cells == width && !bareMark);
  }

  private static boolean isValue(String cell) {
    CellType type = CellType.of(cell);
    return type == CellType.DATE ? Dates.isReadable(cell) : type != CellType.WORD;
  }

  /** Returns the share of cells that are no words, in the later half of the rows. */
  double shareOfValues() {
    return rows.stream()
        .skip(rows.size() / 2)
        .flatMap(row -> row.cells().stream())
        .mapToInt(cell -> isValue(cell) ? 1 : 0)
        .average()
        .orElse(0);
  }
}
