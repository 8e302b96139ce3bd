package dev.nadir.cli.predict;

import dev.nadir.io.Missing;
import dev.nadir.io.Option;
import dev.nadir.io.Setting;
import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.Gaps;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.StrayWords;
import dev.nadir.model.Column;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Predicts the rows of a table, whose columns are matched to the model's by name. */
final class TablePredictor {
  private static final List<Setting> DROP = List.of(Settings.of(Option.MISSING, Missing.DROP));

  private final SavedModel model;
  private final Input input;
  private final Rows rows;
  private final int[] inputs;
  private final int[] kept;
  private final Gaps gaps;
  private final Map<Integer, StrayWords> words = new TreeMap<>();

  TablePredictor(SavedModel model, Input input, Rows rows, List<String> keep, List<String> ignore)
      throws IOException {
    this.model = model;
    this.input = input;
    this.rows = rows;
    gaps = new Gaps(rows);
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
  private void checkUnusedColumns(BitSet accounted) throws IOException {
    List<String> unused = new ArrayList<>();
    for (int c = accounted.nextClearBit(0);
        c < rows.names().size();
        c = accounted.nextClearBit(c + 1)) {
      unused.add(rows.names().get(c));
    }
    if (unused.size() > (input.format().isMatrix() ? 0 : 1)) {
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

  /** Keeps the output in line with the file. */
  void leaveTotalsEmpty(PredictionSink predictions) {
    rows.onTotals(
        () -> {
          if (!input.problems.exist()) {
            predictions.addEmpty(keptCells());
          }
        });
  }

  private List<String> keptCells() {
    return Arrays.stream(kept).mapToObj(rows::text).toList();
  }

  void predict(PredictionSink predictions, boolean drop) throws IOException {
    double[] values = new double[inputs.length];
    RowCount emptied = new RowCount(), filled = new RowCount();
    while (nextRow(drop || model.fillsMissing())) {
      boolean complete = true, fillable = !drop;
      for (int c = 0; c < values.length; c++) {
        values[c] = value(c, drop || model.fillsMissing());
        if (Double.isNaN(values[c])) {
          complete = false;
          fillable &= !model.isOffset(c);
        }
      }
      if (input.problems.exist()) {
        // The rest is only searched for more problems.
        continue;
      } else if (!complete) {
        (fillable ? filled : emptied).add(rows.line());
      }
      List<String> cells = keptCells();
      if (complete || fillable) {
        predictions.add(cells, model.predictOutputs(values));
      } else {
        predictions.addEmpty(cells);
      }
    }
    input.problems.check();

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
              + ", the first on "
              + rows.place(found.firstLine)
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
    }
    boolean missing =
        rows.isMissing(position, isText ? MissingMarks.Kind.EITHER : MissingMarks.Kind.NUMBERS);
    if (!isText && !missing) {
      words.computeIfAbsent(position, any -> new StrayWords(rows, position)).add(rows.line(), cell);
      input.problems.foresee();
    } else if (missing && !mayBeMissing) {
      gaps.add(position);
      input.problems.foresee();
    } else if (!mayBeMissing) {
      String cause =
          Input.quote(cell)
              + " is not among the levels in training, "
              + Input.quote(column.levels());
      input.problems.add(
          column, rows.fault(rows.line(), position, cause + advice(true)).settledBy(DROP));
    }
    return Double.NaN;
  }

  /** However the rows end, the problems that have been tallied are reported. */
  private boolean nextRow(boolean mayBeMissing) throws IOException {
    boolean more = false;
    try {
      more = rows.next();
      return more;
    } finally {
      if (!more) {
        reportProblems(mayBeMissing);
      }
    }
  }

  private void reportProblems(boolean mayBeMissing) {
    words
        .values()
        .forEach(found -> input.problems.add(found.fault(mayBeMissing ? List.of() : DROP)));
    if (gaps.count() > 0) {
      boolean fillable =
          IntStream.range(0, inputs.length)
              .anyMatch(c -> !model.isOffset(c) && gaps.columns().contains(inputs[c]));
      input.problems.add(gaps.fault(advice(fillable)).settledBy(DROP));
    }
  }

  private static String advice(boolean fillable) {
    return "; correct it, or say {missing drop}" + (fillable ? " or {missing mean}" : "");
  }
}
