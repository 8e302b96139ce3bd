package dev.nadir.spark;

import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.Identifiable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Penalised logistic regression over a DataFrame, for labels of 0 and 1. */
public final class LogisticEstimator extends PenalizedEstimator<LogisticEstimator, LogisticModel>
    implements LogisticParams<LogisticEstimator> {
  private static final long serialVersionUID = 1;

  /** Creates an estimator with default parameters. */
  public LogisticEstimator() {
    this(Identifiable.randomUID("nadirLogistic"));
  }

  /** Creates an estimator with a given id, as Spark does to copy or load one. */
  public LogisticEstimator(String uid) {
    super(uid);
  }

  /** Returns the reader of saved estimators. */
  public static MLReader<LogisticEstimator> read() {
    return new DefaultParamsReader<>();
  }

  @Override
  LogisticModel train(Dataset<Row> rows) {
    return new LogisticModel(uid(), new ClusterSolver(this).fit(rows, /* logistic= */ true));
  }
}
