package dev.nadir.cli.predict;

import dev.nadir.cli.data.ColumnLookup;
import dev.nadir.cli.data.Input;
import dev.nadir.cli.data.Missing;
import dev.nadir.cli.data.Rows;
import dev.nadir.model.Column;
import dev.nadir.model.SavedModel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** Predicts the rows of a table, whose columns are matched to the model's by name. */
final class TablePredictor {
  private final SavedModel model;
  private final Input input;
  private final Rows rows;
  private final int[] inputs;
  private final int[] kept;

  TablePredictor(SavedModel model, Input input, Rows rows, List<String> keep, List<String> ignore) {
    this.model = model;
    this.input = input;
    this.rows = rows;
    ColumnLookup names = new ColumnLookup(input, rows.names());
    inputs =
        names.findAll("the model's column", model.columns().stream().map(Column::name).toList());
    kept = names.findAll("--keep", keep);
    BitSet accounted = new BitSet();
    Arrays.stream(inputs).forEach(accounted::set);
    if (accounted.cardinality() < inputs.length) {
      throw input.error(
          "the model has columns whose names differ in case alone, and needs each under its exact name");
    }
    Arrays.stream(kept).forEach(accounted::set);
    Arrays.stream(names.findAll("--ignore", ignore)).forEach(accounted::set);
    if (!rows.hasNames()) {
      checkUnusedColumns(accounted);
    }
  }

  /**
   * Without names, an unused column may have shifted the others. A text file may hold its target.
   */
  private void checkUnusedColumns(BitSet accounted) {
    List<String> unused = new ArrayList<>();
    for (int c = accounted.nextClearBit(0);
        c < rows.names().size();
        c = accounted.nextClearBit(c + 1)) {
      unused.add(rows.names().get(c));
    }
    if (unused.size() > (input.isArray() ? 0 : 1)) {
      throw input.error(
          "it has "
              + rows.names().size()
              + " columns without names, but the model takes "
              + inputs.length
              + "; if the rest are spare, give --ignore "
              + Input.quote(unused));
    } else if (!unused.isEmpty()) {
      input.notes.add("the model does not use column " + Input.quote(unused));
    }
  }

  void predict(PredictionSink predictions, boolean drop) {
    double[] values = new double[inputs.length];
    RowCount emptied = new RowCount(), filled = new RowCount();
    while (rows.next()) {
      boolean complete = true, fillable = !drop;
      for (int c = 0; c < values.length; c++) {
        values[c] = value(c, drop || model.fillsMissing());
        if (Double.isNaN(values[c])) {
          complete = false;
          fillable &= !model.isOffset(c);
        }
      }
      if (!complete) {
        (fillable ? filled : emptied).add(rows.line());
      }
      List<String> cells = Arrays.stream(kept).mapToObj(rows::text).toList();
      if (complete || fillable) {
        predictions.add(cells, model.predictOutputs(values));
      } else {
        predictions.addEmpty(cells);
      }
    }
    String gap = "a missing value or an unknown level";
    note(filled, gap, "the training means stand in");
    note(emptied, drop ? gap : "a missing offset", "their predictions are empty");
  }

  private void note(RowCount found, String fault, String outcome) {
    if (found.count > 0) {
      input.notes.add(
          found.count
              + " row(s) have "
              + fault
              + ", the first on line "
              + found.firstLine
              + "; "
              + outcome);
    }
  }

  private static final class RowCount {
    long count;
    long firstLine;

    void add(long line) {
      if (count++ == 0) {
        firstLine = line;
      }
    }
  }

  private double value(int c, boolean mayBeMissing) {
    Column column = model.columns().get(c);
    int position = inputs[c];
    boolean isText = !column.levels().isEmpty();
    double number = isText ? Double.NaN : rows.number(position);
    if (!Double.isNaN(number)) {
      return number;
    }
    String cell = rows.text(position);
    if (column.code(cell) >= 0) {
      return column.code(cell);
    } else if (!isText && !Missing.marks(cell)) {
      throw rows.error(position, Input.quote(cell) + " is not a finite number; correct it");
    } else if (mayBeMissing) {
      return Double.NaN;
    }
    String cause =
        Missing.marks(cell)
            ? Missing.describe(cell)
            : Input.quote(cell)
                + " is not among the levels in training, "
                + Input.quote(column.levels());
    throw rows.error(
        position,
        cause
            + "; correct it, or say --missing drop"
            + (model.isOffset(c) ? "" : " or --missing mean"));
  }
}
