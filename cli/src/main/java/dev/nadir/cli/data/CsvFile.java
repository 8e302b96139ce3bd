package dev.nadir.cli.data;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.nadir.kernel.DenseMatrix;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Reads comma-, semicolon- or tab-separated numbers. */
final class CsvFile {
  private final Input input;
  private final CsvLayout layout;
  private final CsvColumns columns;
  private final Numbers numbers;
  private final List<String> notes = new ArrayList<>();

  CsvFile(Input input, DataFlags flags) throws IOException {
    this.input = input;
    layout = CsvLayout.of(input.sample());
    if (layout.rows.isEmpty()) {
      throw input.error("it holds no data");
    }
    if (layout.titleRows > 0) {
      notes.add("skipped " + layout.titleRows + " title line(s) above the table");
    }
    numbers = flags.decimal != null ? flags.decimal.numbers : Numbers.shownBy(layout.rows);
    columns = new CsvColumns(input, layout.rows.get(0), numbers, flags, notes);
  }

  Dataset read(Classes classes) throws IOException {
    int[] chosen = new int[columns.features.size()];
    List<String> names = new ArrayList<>();
    for (int j = 0; j < chosen.length; j++) {
      chosen[j] = columns.features.get(j);
      names.add(columns.names.get(chosen[j]));
    }
    DenseMatrix.Builder features = DenseMatrix.builder(chosen.length);
    Doubles target = new Doubles();
    Doubles weights = new Doubles();
    double[] row = new double[chosen.length];
    int toSkip = layout.titleRows + (columns.hasHeader ? 1 : 0);
    try (CsvReader<CsvRecord> reader = layout.open(input.text())) {
      for (CsvRecord record : reader) {
        List<String> cells = CsvLayout.cells(record);
        if (cells.isEmpty() || toSkip-- > 0) {
          continue;
        }
        toSkip = 0;
        long line = record.getStartingLineNumber();
        checkWidth(cells, line);
        for (int j = 0; j < row.length; j++) {
          row[j] = number(cells, chosen[j], line);
        }
        features.addRow(row);
        if (columns.target >= 0) {
          target.add(target(cells, line, classes));
        }
        if (columns.weights >= 0) {
          weights.add(weight(cells, line));
        }
      }
    } catch (CsvParseException e) {
      throw input.error(String.valueOf(e.getMessage()));
    }
    return new Dataset(
        features.build(),
        names,
        target.toArray(),
        columns.weights >= 0 ? weights.toArray() : null,
        notes);
  }

  private void checkWidth(List<String> cells, long line) {
    int width = columns.names.size();
    if (cells.size() != width) {
      throw input.error(
          line,
          columns.describe(Math.min(width, cells.size())),
          "the row has " + cells.size() + " cells, but the first has " + width);
    }
  }

  private double target(List<String> cells, long line, Classes classes) {
    String cell = cells.get(columns.target);
    if (!classes.expected || cell.isEmpty()) {
      return number(cells, columns.target, line);
    }
    double value = numbers.parse(cell);
    return classes.code(
        cell, value, message -> input.error(line, columns.describe(columns.target), message));
  }

  private double weight(List<String> cells, long line) {
    double weight = number(cells, columns.weights, line);
    if (weight < 0) {
      throw input.error(
          line,
          columns.describe(columns.weights),
          "a weight must not be negative, but is " + weight);
    }
    return weight;
  }

  private double number(List<String> cells, int column, long line) {
    String cell = cells.get(column);
    double value = numbers.parse(cell);
    // Where commas separate cells, 1.234 is what it seems.
    boolean doubtful =
        numbers == Numbers.UNKNOWN && (Double.isNaN(value) || layout.separator == ';');
    if (doubtful
        && (Numbers.isAmbiguous(cell)
            || (Double.isNaN(value) && !Double.isNaN(Numbers.COMMA.parse(cell))))) {
      throw input.error(
          line,
          columns.describe(column),
          Input.quote(cell) + " can be read two ways; say --decimal point or --decimal comma");
    }
    if (Double.isNaN(value)) {
      String cause =
          cell.isEmpty() ? "the value is missing" : Input.quote(cell) + " is not a finite number";
      throw input.error(
          line,
          columns.describe(column),
          cause + "; correct it, or leave the column out with --ignore");
    }
    return value;
  }
}
