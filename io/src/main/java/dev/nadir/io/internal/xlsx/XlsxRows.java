package dev.nadir.io.internal.xlsx;

import dev.nadir.io.DataException;
import dev.nadir.io.Option;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Libraries;
import dev.nadir.io.internal.RowSource;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.TableHead;
import dev.nadir.io.internal.TypedCells;
import dev.nadir.io.internal.TypedRows;
import dev.nadir.io.internal.binary.Archive;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** The rows of one sheet. Its columns are those that have a name or a value in the first rows. */
public final class XlsxRows extends TypedRows {
  private static final String NOUN = "the workbook";

  private final XlsxValues values;
  private final Iterator<Row> rest;
  private final Set<Long> skippedLines;
  private final TableHead head;
  private final Iterator<Row> firstRows;

  /** The sheet's columns that make the table. */
  private final int[] columns;

  private long strays;
  private String firstStray = "";

  public static RowSource of(Input input, Settings settings) throws IOException {
    Archive archive = new Archive(input);
    return decode(input, () -> new XlsxRows(input, settings, Workbooks.open(input, archive)));
  }

  /** The library fails on a date in the strict format as it does on damage. */
  private static <T> T decode(Input input, Libraries.Decoding<T> decoding) {
    try {
      return Libraries.decode(input, NOUN, decoding);
    } catch (DataException refusal) {
      Throwable cause = refusal.getCause();
      if (cause == null || !"Unknown cell type : d".equals(cause.getMessage())) {
        throw refusal;
      }
      String message =
          NOUN + " stores dates in the strict format; save it as an ordinary .xlsx or as CSV";
      throw new DataException(List.of(input.fault(message)), cause);
    }
  }

  private XlsxRows(Input input, Settings settings, ReadableWorkbook workbook) throws IOException {
    super(input);
    values = new XlsxValues(workbook.isDate1904());
    skippedLines = settings.skippedLines();
    Sheet sheet = Workbooks.sheet(input, workbook, settings.text(Option.SHEET));
    rest = sheet.openStream().iterator();
    List<Row> top = new ArrayList<>();
    for (Row row = nextFilled(); row != null; ) {
      top.add(row);
      row = top.size() < TableHead.SAMPLE_ROWS ? nextFilled() : null;
    }
    if (top.isEmpty()) {
      throw input.error("the sheet " + Input.quote(sheet.getName()) + " holds no data");
    }
    skipTitles(top);
    columns = filledColumns(top);
    head = new TableHead(input, settings, asText(top, columns), false);
    top.removeIf(row -> row.getRowNum() <= head.lastLine);
    top.forEach(row -> addToSample(typed(row, columns)));
    firstRows = top.iterator();
  }

  private @Nullable Row nextFilled() {
    while (rest.hasNext()) {
      Row row = rest.next();
      if (!Workbooks.isBlank(row) && !skippedLines.contains((long) row.getRowNum())) {
        return row;
      }
    }
    return null;
  }

  private void skipTitles(List<Row> top) {
    int titles = 0;
    int[] last = filledColumns(top.subList(top.size() - 1, top.size()));
    while (titles < top.size() - 1 && isLoneTitle(top.get(titles), last)) {
      titles++;
    }
    List<Row> below = top.subList(titles, top.size());
    int[] filled = filledColumns(below);
    titles += TableHead.titleRows(asText(below, filled), filled.length);
    if (titles > 0) {
      List<Row> first = top.subList(0, 1);
      input.notes.add(
          "skipped "
              + titles
              + " title row(s) above the table, from "
              + Input.quote(asText(first, filledColumns(first)).get(0).cells().get(0)));
      top.subList(0, titles).clear();
    }
  }

  /** A title may stand in any column, but one name beside an unnamed index is a header. */
  private static boolean isLoneTitle(Row row, int[] table) {
    int[] filled = filledColumns(List.of(row));
    return filled.length == 1
        && row.getCell(filled[0]).getValue() instanceof String
        && (table.length > 2 || filled[0] != table[table.length - 1])
        && (table.length > 1 || filled[0] < table[0]);
  }

  private static int[] filledColumns(List<Row> rows) {
    BitSet filled = new BitSet();
    for (Row row : rows) {
      for (Cell cell : row) {
        if (!XlsxValues.isEmpty(cell)) {
          filled.set(cell.getColumnIndex());
        }
      }
    }
    return filled.stream().toArray();
  }

  private List<TableHead.Row> asText(List<Row> rows, int[] places) {
    List<TableHead.Row> texts = new ArrayList<>();
    for (Row row : rows) {
      TypedCells typed = typed(row, places);
      texts.add(
          new TableHead.Row(
              row.getRowNum(), IntStream.range(0, places.length).mapToObj(typed::text).toList()));
    }
    return texts;
  }

  private TypedCells typed(Row row, int[] places) {
    TypedCells typed = new TypedCells();
    for (int c = 0; c < places.length && places[c] < row.getCellCount(); c++) {
      Cell cell = row.getCell(places[c]);
      if (!XlsxValues.isEmpty(cell)) {
        values.copy(cell, typed, c);
      }
    }
    return typed;
  }

  @Override
  public boolean next() {
    return decode(input, this::advance);
  }

  private boolean advance() {
    for (Row row = nextRow(); row != null; row = nextRow()) {
      if (take(row)) {
        return true;
      }
    }
    if (strays > 0) {
      input.notes.add("left out " + strays + " cell(s) beside the table, the first " + firstStray);
      strays = 0;
    }
    return false;
  }

  private @Nullable Row nextRow() {
    return firstRows.hasNext() ? firstRows.next() : nextFilled();
  }

  /** Returns whether the row has a value within the table. */
  private boolean take(Row row) {
    cells.clear();
    cells.line = row.getRowNum();
    boolean any = false;
    for (Cell cell : row) {
      if (XlsxValues.isEmpty(cell)) {
        continue;
      }
      int column = Arrays.binarySearch(columns, cell.getColumnIndex());
      if (column < 0) {
        firstStray = strays++ == 0 ? cell.getAddress().toString() : firstStray;
        continue;
      }
      any = true;
      values.copy(cell, cells, column);
      if (XlsxValues.isUncalculated(cell)) {
        markUnusable(
            cells.line,
            column,
            "the formula has no saved value; open and save the workbook in a spreadsheet program");
      }
    }
    return any;
  }

  @Override
  public List<String> names() {
    return head.names;
  }

  @Override
  public boolean hasNames() {
    return head.hasNames;
  }

  @Override
  public String lineWord() {
    return "row";
  }
}
