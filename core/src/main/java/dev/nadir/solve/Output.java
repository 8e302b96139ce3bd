package dev.nadir.solve;

/** Which point a subgradient or stochastic method measures and returns. */
public enum Output {
  /** The latest point. */
  LAST,
  /** The lowest point that was evaluated: for a stochastic method, at the end of an epoch. */
  BEST,
  /** The mean of the points that steps were taken from. */
  MEAN,
  /** Their mean with weights 1, 2, 3 and so on, which forgets a poor start sooner. */
  WEIGHTED_MEAN,
  /** Their mean, each weighted by the step taken from it. For subgradient methods only. */
  STEP_WEIGHTED_MEAN
}
