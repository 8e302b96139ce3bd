package dev.nadir.stochastic;

/** Which point a stochastic solver measures and returns. */
public enum Output {
  /** The latest point. */
  LAST,
  /** The mean of the points that steps were taken from. */
  MEAN,
  /** Their mean with weights 1, 2, 3 and so on, which forgets a poor start sooner. */
  WEIGHTED_MEAN,
  /** The lowest of the points that ended an epoch, unless a later one meets the tolerance. */
  BEST
}
