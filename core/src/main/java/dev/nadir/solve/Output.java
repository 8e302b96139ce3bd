package dev.nadir.solve;

/** Which point a subgradient or stochastic method measures and returns. */
public enum Output {
  /** The latest point. */
  LAST,
  /** The lowest point that was evaluated. */
  BEST,
  /** The mean of the points that steps were taken from. */
  MEAN,
  /** Their mean with weights 1, 2, 3 and so on, which forgets a poor start sooner. */
  WEIGHTED_MEAN,
  /** Their mean, each weighted by the step taken from it. */
  STEP_WEIGHTED_MEAN;

  /** Returns whether this is one of the means. */
  public boolean isAverage() {
    return this != LAST && this != BEST;
  }

  /** Returns the weight in a mean of point t, counted from 1. */
  public double weight(long t, double step) {
    return this == WEIGHTED_MEAN ? (double) t : this == STEP_WEIGHTED_MEAN ? step : 1;
  }
}
