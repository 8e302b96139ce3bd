/** Parquet files. Loaded only once the optional parquet-floor is known to be there. */
package dev.nadir.io.internal.parquet;
