package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

/** Fits the intercept alone under a loss of r = z − y. */
final class LocationSearch {
  private static final int MAX_HALVINGS = 100;

  private LocationSearch() {}

  /** Takes the best constant for a response without offsets, and the loss of r. */
  static InterceptOnlyFit interceptOnly(
      Response response, ToDoubleFunction<Response> best, DoubleUnaryOperator loss) {
    Response plain = response.offsets == null ? response : response.translated(0);
    double location = response.hasIntercept ? best.applyAsDouble(plain) : 0;
    double sum = 0;
    for (int i = 0; i < plain.rows(); i++) {
      sum += plain.weights[i] * loss.applyAsDouble(location - plain.targets[i]);
    }
    Require.that(Double.isFinite(sum), "the target is too large to square; rescale it");
    return new InterceptOnlyFit(location, sum);
  }

  /** Bisects for the constant at which the slopes of the loss balance. */
  static double balance(Response response, DoubleUnaryOperator slopeOf) {
    double[] range = response.range(response.targets);
    double low = range[0], high = range[1];
    for (int halving = 0; halving < MAX_HALVINGS && low < high; halving++) {
      double middle = low / 2 + high / 2;
      double slope = 0;
      for (int i = 0; i < response.rows(); i++) {
        slope += response.weights[i] * slopeOf.applyAsDouble(middle - response.targets[i]);
      }
      low = slope <= 0 ? middle : low;
      high = slope >= 0 ? middle : high;
    }
    return low;
  }
}
