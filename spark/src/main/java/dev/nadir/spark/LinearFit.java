package dev.nadir.spark;

import java.io.Serializable;
import org.apache.spark.ml.linalg.Vector;

/** All that a model holds beside its parameters. The coefficients are dense, for fast products. */
record LinearFit(Vector coefficients, double intercept, FitSummary summary)
    implements Serializable {
  double margin(Vector features) {
    if (features == null || features.size() != coefficients.size()) {
      throw new IllegalArgumentException(
          "the model takes vectors of "
              + coefficients.size()
              + " features, but one "
              + (features == null ? "is null" : "has " + features.size()));
    }
    return coefficients.dot(features) + intercept;
  }
}
