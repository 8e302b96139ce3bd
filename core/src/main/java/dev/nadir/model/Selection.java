package dev.nadir.model;

/** Which lambda cross-validation chooses. */
public enum Selection {
  /** The one with the best held-out score. */
  MIN,
  /** The largest whose score is within one standard error of the best, for a sparser model. */
  ONE_STANDARD_ERROR
}
