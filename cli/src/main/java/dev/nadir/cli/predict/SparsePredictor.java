package dev.nadir.cli.predict;

import dev.nadir.io.internal.Input;
import dev.nadir.io.internal.SparseRows;
import dev.nadir.model.Column;
import dev.nadir.model.SavedModel;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;

/** Predicts the rows of a LIBSVM file, whose indices mean what they did in training. */
final class SparsePredictor {
  private final SavedModel model;
  private final Input input;

  SparsePredictor(SavedModel model, Input input) {
    this.model = model;
    this.input = input;
    for (int c = 0; c < model.columns().size(); c++) {
      Column column = model.columns().get(c);
      if (!column.name().equals("x" + (c + 1)) || !column.levels().isEmpty()) {
        throw input.error(
            "a LIBSVM file has the numbers x1, x2..., but the model needs the column "
                + Input.quote(column.name())
                + "; give it a CSV file");
      }
    }
  }

  void predict(SparseRows row, PredictionSink predictions) throws IOException {
    int width = model.columns().size();
    long beyond = 0;
    BitSet seen = new BitSet(width);
    while (row.next()) {
      if (row.size() > 0 && row.index(0) < model.firstIndex()) {
        throw row.error(
            "index 0 is used, but the model's indices start at 1; say --first-index 0 if this file's start at 0");
      }
      int known = row.size();
      while (known > 0 && row.index(known - 1) - model.firstIndex() >= width) {
        known--;
        beyond++;
      }
      int[] positions = new int[known];
      double[] values = new double[known];
      for (int pair = 0; pair < known; pair++) {
        positions[pair] = row.index(pair) - model.firstIndex();
        values[pair] = row.value(pair);
        seen.set(positions[pair]);
      }
      predictions.add(List.of(), model.predictOutputs(positions, values));
    }
    for (int c = seen.nextClearBit(0); c < width; c = seen.nextClearBit(c + 1)) {
      if (model.isOffset(c)) {
        input.notes.add(
            "no row has index "
                + (c + model.firstIndex())
                + ", which the model adds as an offset; it is 0 throughout");
      }
    }
    if (beyond > 0) {
      input.notes.add(
          "left out " + beyond + " value(s) of features after the " + width + " seen in training");
    }
  }
}
