/** Spark ML estimators that fit penalised linear models to a DataFrame. */
package dev.nadir.spark;
