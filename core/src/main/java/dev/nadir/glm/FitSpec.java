package dev.nadir.glm;

import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.Response;
import dev.nadir.glm.penalty.PenaltySpec;
import dev.nadir.kernel.DataMatrix;

/**
 * A linear model as the user described it, checked and immutable.
 *
 * @param solver an id from {@link dev.nadir.glm.method.FitMethods}, or {@code auto}
 * @param seed deals rows to folds and draws them for stochastic methods
 */
public record FitSpec(
    Family family,
    DataMatrix features,
    Response response,
    PenaltySpec penalty,
    boolean standardize,
    String solver,
    long seed) {
  public FitSpec withL1Ratio(double ratio) {
    return new FitSpec(
        family, features, response, penalty.withL1Ratio(ratio), standardize, solver, seed);
  }

  public FitSpec withFamily(Family other) {
    return new FitSpec(other, features, response, penalty, standardize, solver, seed);
  }
}
