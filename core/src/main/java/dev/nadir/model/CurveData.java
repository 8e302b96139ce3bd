package dev.nadir.model;

import dev.nadir.formula.ColumnModel;
import dev.nadir.function.VectorFunction;
import dev.nadir.function.internal.GuessingResiduals;
import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.linalg.Dense;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows to which a curve is fitted. */
final class CurveData {
  /**
   * The most rows that a search for a start reads, so that its cost does not grow with the data.
   */
  private static final int SAMPLE_ROWS = 512;

  private final ColumnModel model;
  private final Map<String, double[]> columns;
  private final double[] target;
  private final double @Nullable [] weights;

  private CurveData(
      ColumnModel model,
      Map<String, double[]> columns,
      double[] target,
      double @Nullable [] weights) {
    this.model = model;
    this.columns = columns;
    this.target = target;
    this.weights = weights;
  }

  /** Rows of no weight are left out, so that they count for no degree of freedom. */
  static CurveData of(
      ColumnModel model,
      Map<String, double[]> columns,
      double[] target,
      double @Nullable [] weights) {
    CurveData all = new CurveData(model, columns, target, weights);
    if (weights == null) {
      return all;
    }
    Require.sameSize("weights", weights.length, target.length);
    int[] rows = IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
    Require.that(rows.length > 0, "every weight is zero");
    columns.forEach((name, column) -> Require.sameSize(name, column.length, target.length));
    return all.pick(rows);
  }

  private CurveData pick(int[] rows) {
    Map<String, double[]> kept = new LinkedHashMap<>();
    columns.forEach(
        (name, column) -> {
          // A column that the formula does not read may have any length.
          if (column.length == target.length) {
            kept.put(name, Dense.pick(column, rows));
          }
        });
    return new CurveData(
        model, kept, Dense.pick(target, rows), weights == null ? null : Dense.pick(weights, rows));
  }

  VectorFunction residuals(Backend backend) {
    return model.residuals(backend, columns, target, weights);
  }

  /**
   * Takes a random row from each of equal stretches: a fixed stride would alias a periodic curve.
   */
  GuessingResiduals sample(Backend backend, Random random) {
    CurveData few = this;
    if (target.length > SAMPLE_ROWS) {
      int[] rows = new int[SAMPLE_ROWS];
      for (int k = 0; k < rows.length; k++) {
        rows[k] = random.nextInt(stretchStart(k), stretchStart(k + 1));
      }
      few = pick(rows);
    }
    return (GuessingResiduals) few.residuals(backend);
  }

  private int stretchStart(int stretch) {
    return (int) ((long) stretch * target.length / SAMPLE_ROWS);
  }
}
