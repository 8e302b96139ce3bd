package dev.nadir.spark;

import java.io.Serializable;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.ml.linalg.SQLDataTypes;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Seeded synthetic rows with a planted signal on every tenth feature. Features differ in scale.
 *
 * @param nonZeros the draws per sparse row, or 0 for dense rows
 * @param correlation between neighbouring features of a dense row
 */
record Synthetic(boolean logistic, int rows, int features, int nonZeros, double correlation)
    implements Serializable {
  static final StructType SCHEMA =
      new StructType()
          .add("features", SQLDataTypes.VectorType())
          .add("label", DataTypes.DoubleType)
          .add("weight", DataTypes.DoubleType);

  static Synthetic dense(boolean logistic, int rows, int features, double correlation) {
    return new Synthetic(logistic, rows, features, 0, correlation);
  }

  static Synthetic sparse(boolean logistic, int rows, int features, int nonZeros) {
    return new Synthetic(logistic, rows, features, nonZeros, 0);
  }

  /** Returns the data of a benchmark. */
  static Synthetic named(String name, boolean logistic) {
    return switch (name) {
      case "correlated" -> dense(logistic, 100_000, 200, 0.5);
      case "independent" -> dense(logistic, 100_000, 200, 0);
      case "sparse" -> sparse(logistic, 100_000, 20_000, 50);
      default ->
          throw new IllegalArgumentException(
              "the data must be correlated, independent or sparse, but is " + name);
    };
  }

  Row row(int index) {
    SplittableRandom random = new SplittableRandom(index);
    int[] columns =
        nonZeros == 0
            ? IntStream.range(0, features).toArray()
            : random.ints(nonZeros, 0, features).sorted().distinct().toArray();
    double[] values = new double[columns.length];
    double signal = 0;
    double value = random.nextGaussian();
    for (int k = 0; k < columns.length; k++) {
      value =
          correlation * value + Math.sqrt(1 - correlation * correlation) * random.nextGaussian();
      values[k] = (value + 0.5) * (1 + columns[k] % 7);
      signal += columns[k] % 10 == 0 ? value * Math.cos(columns[k]) : 0;
    }
    double margin = 0.5 + 2 * signal / Math.sqrt(columns.length / 20.0);
    double label =
        logistic
            ? (random.nextDouble() * (1 + Math.exp(-margin)) < 1 ? 1 : 0)
            : margin + random.nextGaussian();
    Vector vector =
        nonZeros == 0 ? Vectors.dense(values) : Vectors.sparse(features, columns, values);
    return RowFactory.create(vector, label, random.nextInt(4) * 0.7);
  }

  JavaRDD<Row> rdd(SparkSession spark, int partitions) {
    return JavaSparkContext.fromSparkContext(spark.sparkContext())
        .parallelize(IntStream.range(0, partitions).boxed().toList(), partitions)
        .flatMap(
            part ->
                IntStream.iterate(part, i -> i < rows, i -> i + partitions)
                    .mapToObj(this::row)
                    .iterator());
  }

  Dataset<Row> frame(SparkSession spark, int partitions) {
    return spark.createDataFrame(rdd(spark, partitions), SCHEMA);
  }

  /** Returns the estimator for this kind of label. */
  PenalizedEstimator<?, ?> estimator() {
    return logistic ? new LogisticEstimator() : new LassoEstimator();
  }
}
