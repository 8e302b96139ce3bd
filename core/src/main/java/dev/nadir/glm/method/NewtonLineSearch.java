package dev.nadir.glm.method;

import dev.nadir.glm.Coefficients;
import dev.nadir.glm.LossOracle;
import dev.nadir.glm.Problem;
import dev.nadir.linalg.Dense;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Moves a working set's values so that the objective never rises. A move is first proposed, so that
 * several folds can share the pass that evaluates it, and then settled.
 */
final class NewtonLineSearch {
  private static final int MAX_HALVINGS = 60;

  /** The rounding of a sum of losses, in units of the last place. */
  static final double SUM_ULPS = 64;

  double intercept;

  /** At the last point that was accepted. */
  double objective;

  private final LossOracle oracle;
  private final Problem problem;
  private final WorkingSet set;

  /** Values followed by the intercept: where the move began, and the step to fall back on. */
  private double[] origin = {};

  private double @Nullable [] step;
  private boolean guessing;

  NewtonLineSearch(LossOracle oracle, WorkingSet set, double intercept) {
    this.oracle = oracle;
    this.set = set;
    this.intercept = intercept;
    problem = oracle.problem;
  }

  Coefficients point() {
    return new Coefficients(set.columns, set.values, intercept);
  }

  /** Returns the values followed by the intercept. */
  double[] state() {
    double[] state = Arrays.copyOf(set.values, set.size() + 1);
    state[set.size()] = intercept;
    return state;
  }

  private void take(double[] state) {
    set.values = Arrays.copyOf(state, set.size());
    intercept = state[set.size()];
  }

  /**
   * Proposes a move from {@code from}.
   *
   * @param descent a step of descent, which is halved if need be; or null
   * @param guess tried first, and stopped at the kinks and bounds of the set's values; or null
   */
  void propose(double[] from, double @Nullable [] descent, double @Nullable [] guess) {
    origin = from;
    step = descent;
    guessing = guess != null;
    if (guess != null) {
      set.values = set.withinPieces(guess);
      intercept = guess[set.size()];
    }
  }

  /** Returns whether a move was accepted. The oracle is left at the set's values. */
  boolean settle(double lambda) {
    if (guessing && accept(lambda)) {
      return true;
    }
    double[] trial = step;
    for (int halving = 0; trial != null && halving < MAX_HALVINGS; halving++) {
      take(trial);
      if (accept(lambda)) {
        return true;
      }
      trial = Dense.scaled(0.5, Dense.plus(trial, 1, origin));
    }
    take(origin);
    oracle.stayAtOrMoveTo(point());
    return false;
  }

  /** A trial that overflows has no finite objective, and is refused like any other that rises. */
  private boolean accept(double lambda) {
    Coefficients trial = point();
    double value = oracle.stayAtOrMoveTo(trial) + problem.regularizer.value(trial, lambda);
    boolean accepted = value <= objective || value <= objective + rounding(trial);
    objective = accepted ? value : objective;
    return accepted;
  }

  /** Large predictions that nearly cancel their targets leave more noise than the sum's own. */
  private double rounding(Coefficients trial) {
    double noise =
        SUM_ULPS * objective + problem.slopeAt(objective) * problem.predictionSize(trial);
    return Double.isFinite(noise) ? noise * oracle.memory.backend().precision().roundoff() : 0;
  }
}
