package dev.nadir.glm.family;

import dev.nadir.linalg.Dense;
import java.util.Arrays;
import java.util.Locale;

/** The map from a fitted mean to the linear predictor z. */
public enum Link {
  IDENTITY,
  LOGIT,
  LOG,
  /** For several outputs, whose means are probabilities. One alone is the logarithm of its odds. */
  SOFTMAX;

  /** Returns its name in files. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  public double predictor(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOGIT -> Math.log(mean / (1 - mean));
      case LOG, SOFTMAX -> Math.log(mean);
    };
  }

  public double mean(double z) {
    return switch (this) {
      case IDENTITY -> z;
      case LOGIT -> 1 / (1 + Math.exp(-z));
      case LOG, SOFTMAX -> Math.exp(z);
    };
  }

  /** Returns the means of one row's predictors. */
  public double[] means(double[] z) {
    double top = this == SOFTMAX ? Arrays.stream(z).max().orElseThrow() : 0;
    double[] means = Arrays.stream(z).map(own -> mean(own - top)).toArray();
    return this == SOFTMAX ? Dense.scaled(1 / Arrays.stream(means).sum(), means) : means;
  }
}
