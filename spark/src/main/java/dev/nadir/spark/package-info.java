/**
 * Spark ML estimators that fit penalised linear models to a DataFrame: {@link
 * dev.nadir.spark.LassoEstimator} and {@link dev.nadir.spark.LogisticEstimator}.
 */
@NullMarked
package dev.nadir.spark;

import org.jspecify.annotations.NullMarked;
