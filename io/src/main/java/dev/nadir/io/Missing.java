package dev.nadir.io;

/** What to do about missing values, instead of refusing them. */
public enum Missing {
  /** Leaves out the row. */
  DROP,
  /** Puts the column's weighted mean for a feature, and otherwise leaves out the row. */
  MEAN
}
