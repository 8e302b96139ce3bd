package dev.nadir.cli.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;

/** The separator, title lines and number style of a delimited file, told from its first lines. */
final class CsvLayout {
  private static final int SAMPLE_ROWS = 50;

  final char separator;

  /** The sampled rows that are not blank, from the first one after any title. */
  final List<List<String>> rows = new ArrayList<>();

  int titleRows;
  private int agreeingRows;

  private CsvLayout(char separator, String sample) throws IOException {
    this.separator = separator;
    try (CsvReader<CsvRecord> reader = open(new StringReader(sample))) {
      for (CsvRecord record : reader) {
        List<String> cells = cells(record);
        if (!cells.isEmpty() && rows.add(cells) && rows.size() == SAMPLE_ROWS) {
          break;
        }
      }
    } catch (CsvParseException wrongSeparator) {
      // The rows so far decide; if this separator wins, reading the file reports the fault.
    }
    int width = rows.isEmpty() ? 0 : rows.get(rows.size() / 2).size();
    while (width > 1 && rows.size() > 1 && isTitle(rows.get(0))) {
      rows.remove(0);
      titleRows++;
    }
    for (List<String> row : rows) {
      agreeingRows += width > 1 && row.size() == width ? 1 : 0;
    }
  }

  /** Commas come last, since they also stand inside numbers. */
  static CsvLayout of(String sample) throws IOException {
    CsvLayout best = new CsvLayout(',', sample);
    for (char separator : new char[] {';', '\t'}) {
      if (sample.indexOf(separator) >= 0) {
        CsvLayout other = new CsvLayout(separator, sample);
        best = other.agreeingRows > 0 && other.agreeingRows >= best.agreeingRows ? other : best;
      }
    }
    return best;
  }

  CsvReader<CsvRecord> open(Reader text) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(true)
        .ofCsvRecord(text);
  }

  /** Returns the cells without padding; none if the row is blank. */
  static List<String> cells(CsvRecord record) {
    List<String> cells = new ArrayList<>(record.getFieldCount());
    boolean blank = true;
    for (int c = 0; c < record.getFieldCount(); c++) {
      String cell = record.getField(c).replace('\u00a0', ' ').strip();
      cells.add(cell);
      blank &= cell.isEmpty();
    }
    return blank ? List.of() : cells;
  }

  private static boolean isTitle(List<String> row) {
    for (String cell : row.subList(1, row.size())) {
      if (!cell.isEmpty()) {
        return false;
      }
    }
    return Double.isNaN(Numbers.POINT.parse(row.get(0)));
  }
}
