package dev.nadir.model;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/** The arithmetic of one kind of {@link SavedModel}. */
interface Predictor {
  List<Column> columns();

  /** Takes one checked value per column: a number, a level's code, or NaN to use the means. */
  double predict(double[] values);

  /** Takes the values of some columns; all the others are zero. */
  default double predict(int[] positions, double[] values) {
    double[] all = new double[columns().size()];
    for (int k = 0; k < positions.length; k++) {
      all[positions[k]] = values[k];
    }
    return predict(all);
  }

  /** Makes a prediction for each output. */
  default double[] each(ToDoubleFunction<Predictor> prediction) {
    return new double[] {prediction.applyAsDouble(this)};
  }

  /** Returns one that leaves out the inverse link. */
  default Predictor linear() {
    return this;
  }

  default boolean isOffset(int column) {
    return false;
  }

  /** Returns the earliest version of the model file that can hold it. */
  default int formatVersion() {
    return 1;
  }

  /** Adds this kind's fields of the model file. */
  void describe(Map<String, Object> fields);
}
