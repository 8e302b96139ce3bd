package dev.nadir.cli.predict;

import dev.nadir.io.Option;
import dev.nadir.io.internal.ColumnLookup;
import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.Settings;
import dev.nadir.io.internal.SparseRows;
import dev.nadir.io.internal.TableHead;
import dev.nadir.model.Column;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Predicts the rows of a sparse file, whose columns are x1, x2 and so on. A LIBSVM file's indices
 * mean what they did in training.
 */
final class SparsePredictor {
  private static final Pattern NUMBERED = Pattern.compile("x[1-9]\\d{0,8}");

  /** The current row. */
  final SparseRows row;

  private final SavedModel model;
  private final Input input;
  private final boolean isMatrix;
  private final int firstIndex;

  /** The file's column, from 0, of each of the model's. They increase. */
  private final int[] inputs;

  private final ColumnLookup lookup;
  private final BitSet accounted = new BitSet();

  SparsePredictor(SavedModel model, Input input, Settings settings) throws IOException {
    this.model = model;
    this.input = input;
    input.format().checkSheet(input, settings.has(Option.SHEET));
    isMatrix = input.format().isMatrix();
    firstIndex = isMatrix ? 1 : model.firstIndex();
    inputs = new int[model.columns().size()];
    for (int c = 0; c < inputs.length; c++) {
      Column column = model.columns().get(c);
      inputs[c] = column.levels().isEmpty() ? number(column.name()) - 1 : -1;
      if (inputs[c] <= (c == 0 ? -1 : inputs[c - 1])) {
        throw input.error(
            input.format().noun
                + " has the numbers x1, x2..., but the model needs the column "
                + Input.quote(column.name())
                + "; give it a CSV file");
      }
      accounted.set(inputs[c]);
    }
    row = input.format().sparseRows(input);
    if (isMatrix && row.width() < accounted.length()) {
      throw input.error(
          "it has " + row.width() + " columns, but the model needs x" + accounted.length());
    }
    lookup =
        new ColumnLookup(input, TableHead.numbered(isMatrix ? row.width() : accounted.length()));
  }

  /** Returns the K of a name xK, or 0. */
  private static int number(String name) {
    return NUMBERED.matcher(name).matches() ? Integer.parseInt(name.substring(1)) : 0;
  }

  /** Finds columns that the caller reads or ignores, and returns their indices in the rows. */
  int[] use(String context, List<String> names) {
    int[] columns = lookup.findAll(context, lookup.split(names));
    Arrays.stream(columns).forEach(accounted::set);
    return Arrays.stream(columns).map(column -> column + firstIndex).toArray();
  }

  boolean isInput(int index) {
    return Arrays.binarySearch(inputs, index - firstIndex) >= 0;
  }

  /** Without names, an unused column may have shifted the others. */
  private void checkUnusedColumns() {
    int unused = accounted.nextClearBit(0);
    if (isMatrix && unused < row.width()) {
      throw input.error(
          "it has "
              + row.width()
              + " columns without names, but the model takes "
              + inputs.length
              + "; if the rest are spare, name them with --ignore, from x"
              + (unused + 1));
    }
  }

  void predict(PredictionSink predictions) throws IOException {
    checkUnusedColumns();
    int width = accounted.length();
    long beyond = 0;
    BitSet seen = new BitSet(inputs.length);
    while (row.next()) {
      int[] positions = new int[row.size()];
      double[] values = new double[row.size()];
      int known = 0;
      for (int pair = 0; pair < row.size(); pair++) {
        int column = row.index(pair) - firstIndex;
        if (column < 0) {
          throw row.error(
              "index 0 is used, but the model's indices start at 1; say --first-index 0 if this file's start at 0");
        }
        int position = position(column);
        if (position >= 0) {
          positions[known] = position;
          values[known++] = row.value(pair);
          seen.set(position);
        } else if (column >= width) {
          beyond++;
        } else if (!accounted.get(column)) {
          throw row.error(
              "index "
                  + row.index(pair)
                  + " is used, but x"
                  + (column + 1)
                  + " was no feature in training; number the features as they were then");
        }
      }
      predictions.add(
          List.of(),
          model.predictOutputs(Arrays.copyOf(positions, known), Arrays.copyOf(values, known)));
    }
    for (int c = seen.nextClearBit(0); c < inputs.length; c = seen.nextClearBit(c + 1)) {
      if (model.isOffset(c)) {
        input.notes.add(
            "no row has index "
                + (inputs[c] + firstIndex)
                + ", which the model adds as an offset; it is 0 throughout");
      }
    }
    if (beyond > 0) {
      input.notes.add(
          "left out " + beyond + " value(s) of features after the " + width + " seen in training");
    }
  }

  /** Returns a file column's place in the model, which is mostly the same, or a negative number. */
  private int position(int column) {
    return column < inputs.length && inputs[column] == column
        ? column
        : Arrays.binarySearch(inputs, column);
  }
}
