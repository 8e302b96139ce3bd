package dev.nadir.glm;

import java.util.List;
import java.util.function.Function;

/**
 * A fit on all the data, with its lambda's scores on held-out rows. They are NaN if a fold was
 * stopped before this lambda.
 *
 * @param criterion the metric that chooses among lambdas, with the sign that makes less better
 * @param byFold the folds' fits at this lambda; fewer if one was stopped
 */
public record ScoredFit(Fitted fit, Mean loss, Mean criterion, List<Fitted> byFold) {
  /** A weighted mean over the folds, and its standard error. */
  public record Mean(double value, double standardError) {
    /** Takes weights that sum to 1. */
    static Mean of(double[] values, double[] shares) {
      double mean = 0, size = 0;
      for (int fold = 0; fold < shares.length; fold++) {
        mean += shares[fold] * values[fold];
        size += shares[fold] * Math.abs(values[fold]);
      }
      double variance = 0;
      for (int fold = 0; fold < shares.length; fold++) {
        // Relative to their size, since the square of a loss overflows in large units.
        double deviation = size == 0 ? 0 : values[fold] / size - mean / size;
        variance += shares[fold] * deviation * deviation;
      }
      return new Mean(mean, size * Math.sqrt(variance / (shares.length - 1)));
    }
  }

  public ScoredFit withoutFolds() {
    return new ScoredFit(fit, loss, criterion, List.of());
  }

  /** Returns the first index of the best criterion, or the last index if none was scored. */
  public static int best(List<ScoredFit> path) {
    return least(path, ScoredFit::criterion);
  }

  static int least(List<ScoredFit> path, Function<ScoredFit, Mean> score) {
    int best = path.size() - 1;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < path.size(); k++) {
      if (score.apply(path.get(k)).value < least) {
        least = score.apply(path.get(k)).value;
        best = k;
      }
    }
    return best;
  }

  /** Returns the first index whose criterion is within one standard error of the best. */
  public static int oneStandardError(List<ScoredFit> path) {
    int best = best(path);
    Mean least = path.get(best).criterion;
    for (int k = 0; k < best; k++) {
      if (path.get(k).criterion.value <= least.value + least.standardError) {
        return k;
      }
    }
    return best;
  }
}
