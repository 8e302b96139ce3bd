package dev.nadir.io;

/** The options of {@link DataFile}, each named after its method, as problems refer to them. */
public enum Option {
  TARGET,
  LABELS,
  LOSS,
  WEIGHTS,
  OFFSET,
  EVENT,
  FOLDS,
  FEATURES,
  IGNORE,
  CATEGORICAL,
  KEEP,
  MISSING,
  NA,
  HEADER,
  SEPARATOR,
  DECIMAL,
  DATES,
  QUOTES,
  SHEET,
  SKIP_LINES,
  KEEP_TOTALS,
  /** No method, but the JVM's limit on the heap. */
  HEAP
}
