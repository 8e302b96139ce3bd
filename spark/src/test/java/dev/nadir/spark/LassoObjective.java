package dev.nadir.spark;

import dev.nadir.kernel.Loss;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.stat.Summarizer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** The referee of a race: the standardised lasso objective, computed row by row. */
final class LassoObjective {
  private final Dataset<Row> frame;
  private final Loss.Kind kind;
  private final double[] thresholds;
  private final double interceptOnly;

  LassoObjective(Dataset<Row> frame, boolean logistic, double lambda) {
    this.frame = frame;
    kind = logistic ? Loss.Kind.LOGISTIC : Loss.Kind.SQUARED;
    Row summary =
        frame
            .select(
                Summarizer.std(frame.col("features")),
                functions.mean("label"),
                functions.count("label"))
            .first();
    thresholds = ((Vector) summary.get(0)).toArray();
    for (int j = 0; j < thresholds.length; j++) {
      thresholds[j] *= lambda * Math.sqrt(1 - 1.0 / summary.getLong(2));
    }
    double mean = summary.getDouble(1);
    interceptOnly =
        at(Vectors.zeros(thresholds.length), logistic ? Math.log(mean / (1 - mean)) : mean);
  }

  double ofInterceptOnly() {
    return interceptOnly;
  }

  double at(Vector coefficients, double intercept) {
    Vector dense = coefficients.toDense();
    Loss.Kind loss = kind;
    double value =
        frame
            .javaRDD()
            .mapToDouble(
                row ->
                    new Loss(loss, 1)
                        .value(dense.dot((Vector) row.get(0)) + intercept, row.getDouble(1)))
            .mean();
    for (int j = 0; j < thresholds.length; j++) {
      value += thresholds[j] * Math.abs(dense.apply(j));
    }
    return value;
  }
}
