package dev.nadir.model;

import dev.nadir.solve.Solution;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;

/** A path on all the data, with each lambda's loss on held-out rows. */
public final class CrossValidation implements Solution {
  private final FitPath path;
  private final Status status;
  private final double[] losses;
  private final double[] errors;

  /** {@code heldOut[fold][k]} is a mean loss, or NaN; {@code shares} are the folds' weights. */
  CrossValidation(FitPath path, Status status, double[][] heldOut, double[] shares) {
    this.path = path;
    this.status = status;
    losses = new double[path.fits().size()];
    errors = new double[losses.length];
    for (int k = 0; k < losses.length; k++) {
      for (int fold = 0; fold < shares.length; fold++) {
        losses[k] += shares[fold] * heldOut[fold][k];
      }
      double variance = 0;
      for (int fold = 0; fold < shares.length; fold++) {
        variance += shares[fold] * (heldOut[fold][k] - losses[k]) * (heldOut[fold][k] - losses[k]);
      }
      errors[k] = Math.sqrt(variance / (shares.length - 1));
    }
  }

  /** Returns the path on all the data. */
  public FitPath path() {
    return path;
  }

  /** Returns the mean held-out loss per lambda; NaN where a fold was stopped before it. */
  public double[] losses() {
    return losses.clone();
  }

  /** Returns the standard error over the folds of each of {@link #losses()}. */
  public double[] standardErrors() {
    return errors.clone();
  }

  /** Returns the fit with the least held-out loss, or the last if none was scored. */
  public Fit best() {
    return path.fits().get(bestIndex());
  }

  /** Returns the fit at the largest lambda whose loss is within one standard error of the best. */
  public Fit oneStandardError() {
    int best = bestIndex();
    for (int k = 0; k < best; k++) {
      if (losses[k] <= losses[best] + errors[best]) {
        return path.fits().get(k);
      }
    }
    return best();
  }

  private int bestIndex() {
    int best = losses.length - 1;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < losses.length; k++) {
      if (losses[k] < least) {
        least = losses[k];
        best = k;
      }
    }
    return best;
  }

  /** Returns the summary of {@link #best()}; converged only if every fit of every fold is. */
  @Override
  public Summary summary() {
    return best().summary().withStatus(status);
  }
}
