package dev.nadir.io;

import dev.nadir.io.internal.DoubleList;
import dev.nadir.io.internal.HeapBudget;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.MissingMarks;
import dev.nadir.io.internal.Rows;
import dev.nadir.io.internal.TargetReader;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.model.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Collects a table in one pass, encoding its text and dealing with its missing values. */
final class TableReader {
  private static final int ENTRIES_PER_FORECAST = 1 << 17;

  /** The forecast number of rows, divided by this, is reserved on top of it. */
  private static final int FORECAST_SLACK_DIVISOR = 16;

  /** The rows that were left out, counted from 0. */
  final BitSet dropped = new BitSet();

  private final Input input;
  private final Rows rows;
  private final ColumnRoles roles;
  private final TableProblems problems;
  private final TargetReader targets;
  private final Feature[] features;
  private final DoubleList target = new DoubleList();
  private final DoubleList weights = new DoubleList();
  private final DoubleList offsets = new DoubleList();
  private final SideColumns sides;
  private final List<Integer> sideColumns;
  private int kept, seen;
  private long filled;
  private long firstDroppedLine;

  TableReader(Input input, Rows rows, ColumnRoles roles, TargetReader targets) {
    this.input = input;
    this.rows = rows;
    this.roles = roles;
    this.targets = targets;
    problems = new TableProblems(input, rows, roles);
    sides = new SideColumns(rows, roles, problems);
    sideColumns = roles.sides();
    features =
        roles.features.stream()
            .map(c -> new Feature(input, rows, c, roles, problems))
            .toArray(Feature[]::new);
  }

  Dataset read() throws IOException {
    DenseMatrix.Builder matrix = DenseMatrix.builder(features.length);
    boolean whole = false;
    try {
      readRows(matrix);
      whole = seen > 0;
    } finally {
      problems.report(Arrays.asList(features), seen, whole);
    }
    input.problems.check();
    if (kept == 0) {
      throw input.error(
          dropped.isEmpty()
              ? "it holds no rows of data"
              : "every row has a missing value; leave out the emptiest columns, or say {missing mean}");
    }
    List<Column> columns = columns();
    noteMissing();
    problems.noteLevels();
    Dataset data =
        new Dataset(
            input,
            encode(matrix, columns),
            columns,
            target.toArray(),
            roles.weights == ColumnRoles.NONE ? null : weights.toArray());
    noteIdentifiers(data);
    data.fileColumns = rows.names();
    data.targetName =
        roles.target == ColumnRoles.NONE ? data.targetName : rows.names().get(roles.target);
    if (roles.offset != ColumnRoles.NONE) {
      int position = (int) roles.features.stream().filter(c -> c < roles.offset).count();
      data.offset = new Dataset.Offset(rows.names().get(roles.offset), position, offsets.toArray());
    }
    sides.addTo(data);
    data.fillsMissing = roles.missing == Missing.MEAN;
    return data;
  }

  private void readRows(DenseMatrix.Builder matrix) throws IOException {
    double[] row = new double[features.length];
    int rowsPerForecast = 1 + ENTRIES_PER_FORECAST / (1 + features.length);
    for (; rows.next(); seen++) {
      if (!readRow(row)) {
        firstDroppedLine = dropped.isEmpty() ? rows.line() : firstDroppedLine;
        dropped.set(seen);
      } else if (!input.problems.exist()) {
        matrix.addRow(row);
        if (++kept % rowsPerForecast == 0) {
          forecast(matrix);
        }
      }
    }
  }

  private void forecast(DenseMatrix.Builder matrix) {
    int width = features.length + 1;
    long total = HeapBudget.forecast(input, kept, 8.0 * width, "rows of " + width + " numbers");
    // Too little capacity would cost a second copy of a panel, and too much only the slack.
    matrix.expectRows((int) Math.min(Integer.MAX_VALUE, total + total / FORECAST_SLACK_DIVISOR));
  }

  /** Returns whether the row is kept. A target, a weight or an offset is never made up. */
  private boolean readRow(double[] row) {
    boolean complete = true;
    for (int j = 0; j < row.length; j++) {
      row[j] = features[j].read();
      complete &= !Double.isNaN(row[j]);
    }
    double weight = roles.weights == ColumnRoles.NONE ? 1 : number(roles.weights);
    if (weight < 0) {
      input.problems.add(
          Option.WEIGHTS,
          rows.fault(
              rows.line(), roles.weights, "a weight must not be negative, but is " + weight));
    }
    double offset = roles.offset == ColumnRoles.NONE ? 0 : number(roles.offset);
    double y =
        roles.target == ColumnRoles.NONE
            ? 0
            : targets.hasClasses ? rows.number(roles.target) : number(roles.target);
    boolean lacksRole =
        Double.isNaN(weight)
            || Double.isNaN(offset)
            || (Double.isNaN(y) && (!targets.hasClasses || isGap(roles.target)));
    for (int column : sideColumns) {
      lacksRole |=
          roles.moreTargets.contains(column)
              ? Double.isNaN(number(column))
              : Double.isNaN(rows.peek(column)) && isGap(column);
    }
    if (lacksRole || (!complete && roles.missing == Missing.DROP)) {
      return false;
    }
    keep(row, weight, offset, y);
    return true;
  }

  private void keep(double[] row, double weight, double offset, double y) {
    for (int j = 0; j < row.length; j++) {
      if (Double.isNaN(row[j])) {
        filled++;
      } else {
        features[j].count(row[j], weight);
      }
    }
    sides.keep();
    if (roles.weights != ColumnRoles.NONE) {
      weights.add(weight);
    }
    if (roles.offset != ColumnRoles.NONE) {
      offsets.add(offset);
    }
    int column = roles.target;
    if (column != ColumnRoles.NONE) {
      problems.attempt(
          column,
          () ->
              target.add(
                  targets.value(
                      () -> rows.text(column), y, message -> rows.error(column, message))));
    }
  }

  /** Reads a column that needs numbers. Returns NaN for a missing value. */
  private double number(int column) {
    double value = rows.number(column);
    if (Double.isNaN(value) && rows.isMissing(column, MissingMarks.Kind.NUMBERS)) {
      problems.gap(column);
    } else if (Double.isNaN(value)) {
      problems.wordsOf(column).add(rows.line(), rows.text(column));
      input.problems.foresee();
      // Every role takes a 1, so the row still counts in the search for other problems.
      return 1;
    }
    return value;
  }

  /** Looks at a label that is no number. */
  private boolean isGap(int column) {
    boolean missing = rows.isMissing(column, roles.kindOfText(column));
    if (missing) {
      problems.gap(column);
    }
    return missing;
  }

  private void noteIdentifiers(Dataset data) {
    int place = 0;
    for (Column column : roles.encodesText ? data.columns : List.<Column>of()) {
      if (column.levels().isEmpty()) {
        Identifiers.note(input, data.features(), place, column.name());
      }
      place += Math.max(1, column.levels().size());
    }
  }

  private List<Column> columns() {
    List<Column> columns = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Feature feature : features) {
      if (!feature.hasValues()) {
        throw input.error(
            "column "
                + Input.quote(feature.name())
                + " has no value in a row with a positive weight; leave it out, or correct the weights");
      }
      Column column = feature.column();
      columns.add(column);
      for (String name : column.featureNames()) {
        if (!names.add(name)) {
          throw input.error(
              "two features would be named " + Input.quote(name) + "; rename a column");
        }
      }
      feature.noteEncoding(column.levels());
    }
    return columns;
  }

  private void noteMissing() {
    if (!dropped.isEmpty()) {
      input.notes.add(
          "dropped "
              + dropped.cardinality()
              + " row(s) with missing values, the first on "
              + rows.place(firstDroppedLine));
    }
    if (filled > 0) {
      input.notes.add("filled " + filled + " missing value(s) with their column's mean");
    }
  }

  private DenseMatrix encode(DenseMatrix.Builder matrix, List<Column> columns) {
    if (filled == 0 && columns.stream().allMatch(column -> column.levels().isEmpty())) {
      return matrix.build();
    }
    Feature.Encoder[] encoders = new Feature.Encoder[features.length];
    int width = 0;
    for (int j = 0; j < encoders.length; j++) {
      encoders[j] = features[j].encoder(width);
      width += columns.get(j).featureNames().size();
    }
    HeapBudget.require(input, 8.0 * kept * width, kept + " rows of " + width + " encoded features");
    double[] encoded = new double[width];
    return matrix.build(
        width,
        row -> {
          Arrays.fill(encoded, 0);
          for (int j = 0; j < row.length; j++) {
            encoders[j].write(row[j], encoded);
          }
          return encoded;
        });
  }
}
