package dev.nadir.cli.data;

import dev.nadir.cli.shell.BadInput;
import dev.nadir.kernel.DenseMatrix;
import dev.nadir.model.Column;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects a table in one pass, encoding its text and dealing with its missing values. */
final class TableReader {
  private static final int ENTRIES_PER_FORECAST = 1 << 17;

  /** The forecast number of rows, divided by this, is reserved on top of it. */
  private static final int FORECAST_SLACK_DIVISOR = 16;

  private static final int MAX_COLUMNS_LISTED = 10;

  /** The rows that were left out, counted from 0. */
  final BitSet dropped = new BitSet();

  private final Input input;
  private final Rows rows;
  private final ColumnRoles roles;
  private final @Nullable Missing missing;
  private final TargetReader targets;
  private final Feature[] features;
  private final DoubleList target = new DoubleList();
  private final DoubleList weights = new DoubleList();
  private final DoubleList offsets = new DoubleList();
  private final SideColumns sides;
  private final List<Integer> sideColumns;
  private int kept;
  private long filled;
  private long firstDroppedLine;

  TableReader(
      Input input, Rows rows, ColumnRoles roles, @Nullable Missing missing, TargetReader targets) {
    this.input = input;
    this.rows = rows;
    this.roles = roles;
    this.missing = missing;
    this.targets = targets;
    sides = new SideColumns(rows, roles);
    sideColumns = roles.sides();
    features =
        roles.features.stream().map(c -> new Feature(rows, c, roles)).toArray(Feature[]::new);
  }

  Dataset read() throws IOException {
    DenseMatrix.Builder matrix = DenseMatrix.builder(features.length);
    double[] row = new double[features.length];
    int rowsPerForecast = 1 + ENTRIES_PER_FORECAST / (1 + features.length);
    for (int index = 0; rows.next(); index++) {
      if (readRow(row)) {
        matrix.addRow(row);
        if (++kept % rowsPerForecast == 0) {
          forecast(matrix);
        }
      } else {
        firstDroppedLine = dropped.isEmpty() ? rows.line() : firstDroppedLine;
        dropped.set(index);
      }
    }
    if (kept == 0) {
      throw input.error(
          dropped.isEmpty()
              ? "it holds no rows of data"
              : "every row has a missing value; leave out the emptiest columns");
    }
    refuseIdentifiers();
    List<Column> columns = columns();
    noteMissing();
    Dataset data =
        new Dataset(
            encode(matrix, columns),
            columns,
            target.toArray(),
            roles.weights == ColumnRoles.NONE ? null : weights.toArray(),
            input.notes);
    data.fileColumns = rows.names();
    data.targetName =
        roles.target == ColumnRoles.NONE ? data.targetName : rows.names().get(roles.target);
    if (roles.offset != ColumnRoles.NONE) {
      int position = (int) roles.features.stream().filter(c -> c < roles.offset).count();
      data.offset = new Dataset.Offset(rows.names().get(roles.offset), position, offsets.toArray());
    }
    sides.addTo(data);
    data.fillsMissing = missing == Missing.MEAN;
    return data;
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
      if (Double.isNaN(row[j])) {
        allowMissing(roles.features.get(j), "drop or --missing mean");
        complete = false;
      } else if (features[j].hasTooManyLevels()) {
        refuseIdentifiers();
      }
    }
    double weight = roles.weights == ColumnRoles.NONE ? 1 : number(roles.weights, false);
    if (weight < 0) {
      throw rows.error(roles.weights, "a weight must not be negative, but is " + weight);
    }
    double offset = roles.offset == ColumnRoles.NONE ? 0 : number(roles.offset, false);
    double y = roles.target == ColumnRoles.NONE ? 0 : number(roles.target, targets.hasClasses);
    boolean lacksSide = false;
    for (int column : sideColumns) {
      lacksSide |= Double.isNaN(number(column, !roles.moreTargets.contains(column)));
    }
    if (lacksSide
        || Double.isNaN(weight)
        || Double.isNaN(offset)
        || Double.isNaN(y)
        || (!complete && missing == Missing.DROP)) {
      return false;
    }
    keep(row, weight, offset);
    return true;
  }

  private void keep(double[] row, double weight, double offset) {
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
    if (roles.target != ColumnRoles.NONE) {
      target.add(
          targets.value(
              () -> rows.text(roles.target),
              rows.number(roles.target),
              message -> rows.error(roles.target, message)));
    }
  }

  /** Returns NaN for a missing value, and 0 for a word if words are allowed. */
  private double number(int column, boolean allowWords) {
    double value = rows.number(column);
    if (!Double.isNaN(value)) {
      return value;
    }
    String cell = rows.text(column);
    if (Missing.marks(cell)) {
      allowMissing(column, "drop");
      return Double.NaN;
    } else if (allowWords) {
      return 0;
    }
    boolean mayBeClasses = column == roles.target && roles.encodesText && kept == 0;
    String fault = Input.quote(cell) + " is not a finite number; correct it";
    if (!mayBeClasses) {
      throw rows.error(column, fault);
    }
    // Both are worded while the reader still stands on this row.
    BadInput two =
        rows.error(
            column, fault + ", choose another --target, or for two classes say --loss logistic");
    BadInput more =
        rows.error(
            column, fault + ", choose another --target, or for classes say --loss multinomial");
    throw hasThreeValuesAhead(column) ? more : two;
  }

  /** Reads on, since the file is about to be refused. */
  private boolean hasThreeValuesAhead(int column) {
    Set<String> seen = new HashSet<>();
    try {
      do {
        if (!Missing.marks(rows.text(column))) {
          seen.add(rows.text(column).toLowerCase(Locale.ROOT));
        }
      } while (seen.size() < 3 && rows.next());
    } catch (BadInput laterFault) {
      return false;
    }
    return seen.size() > 2;
  }

  private void allowMissing(int column, String remedy) {
    if (missing == null) {
      throw rows.error(
          column, Missing.describe(rows.text(column)) + "; fill it in, or say --missing " + remedy);
    }
  }

  private void refuseIdentifiers() {
    List<String> found =
        Arrays.stream(features).filter(Feature::isIdLike).map(Feature::describeVariety).toList();
    if (!found.isEmpty()) {
      throw input.error(
          "these columns look like identifiers, not categories: "
              + String.join(", ", found.subList(0, Math.min(MAX_COLUMNS_LISTED, found.size())))
              + "; leave them out with --ignore, or encode them with --categorical");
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
      feature.refuseLookAlikes();
      Column column = feature.column();
      columns.add(column);
      for (String name : column.featureNames()) {
        if (!names.add(name)) {
          throw input.error(
              "two features would be named " + Input.quote(name) + "; rename a column");
        }
      }
      if (!column.levels().isEmpty()) {
        input.notes.add(
            Input.quote(column.name())
                + " is one-hot encoded as "
                + column.levels().size()
                + " feature(s): "
                + Input.quote(column.levels()));
      }
    }
    return columns;
  }

  private void noteMissing() {
    if (!dropped.isEmpty()) {
      input.notes.add(
          "dropped "
              + dropped.cardinality()
              + " row(s) with missing values, the first on line "
              + firstDroppedLine);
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
