package dev.nadir.glm.family;

import dev.nadir.internal.Require;
import dev.nadir.kernel.Backend;
import dev.nadir.kernel.Loss;
import dev.nadir.kernel.Workspace;
import dev.nadir.metrics.Metric;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A convex loss of the linear predictor z, with its link, its valid targets and its null model. It
 * is written as half a deviance: never negative, and with infimum 0 for every target.
 */
public interface Family {
  /** What a method may assume of the loss as a function of z. */
  enum Shape {
    /** The weighted sum of (z − y)²/2. */
    QUADRATIC,
    /** Continuously differentiable. */
    SMOOTH,
    /** The family is a {@link PiecewiseLinear}. */
    PIECEWISE_LINEAR
  }

  /** Returns the name that users choose it by. */
  String id();

  /** Returns how the fitted mean follows from z. */
  Link link();

  Shape shape();

  /** Returns whether a finite target is valid. */
  boolean accepts(double target);

  /** Returns the valid targets, in words that follow "must be". */
  String targetRule();

  /** Returns whether the targets stand for classes. */
  default boolean hasClasses() {
    return false;
  }

  /**
   * Returns the direction of recession of a row's loss: 1 or −1 if it keeps falling as z goes that
   * way, and 0 if it has a minimum.
   */
  default int recession(double target) {
    return 0;
  }

  /**
   * Returns the linear predictors in a row; a family with more than one is a {@link MultiFamily}.
   */
  default int outputs() {
    return 1;
  }

  /** Returns whether the loss is no sum over rows. Such a loss ignores a constant in z. */
  default boolean couplesRows() {
    return false;
  }

  /** Returns the number that tells instances apart, such as Huber's width. */
  default double parameter() {
    return 0;
  }

  /**
   * Returns what was taken off the mean loss to give it an infimum of 0, for the user's weights.
   */
  default double infimum(double[] weights) {
    return 0;
  }

  /** Returns the stratum, from 0, whose share the folds keep. */
  default int stratum(Response response, int row) {
    return 1 + recession(response.targets[row]);
  }

  /**
   * Refuses strata of these sizes if they are too small for the folds. A stratum's only row is
   * missing from one fold, and the others must not all recede alike.
   */
  default void requireFoldable(Response response, int[] sizes, int folds) {
    int[] present =
        IntStream.range(0, sizes.length).filter(stratum -> sizes[stratum] > 0).toArray();
    for (int k = 0; present.length == 2 && k < 2; k++) {
      int recession = present[1 - k] - 1;
      Require.that(
          sizes[present[k]] > 1 || recession == 0,
          "cross-validation needs two rows "
              + (hasClasses() ? "of each class" : "whose target is not 0")
              + "; give a lambda instead");
    }
  }

  /** Returns the measures that judge its predictions, the most telling first. */
  default List<Metric> metrics() {
    return link() == Link.IDENTITY
        ? List.of(Metric.RMSE, Metric.R_SQUARED, Metric.MAE)
        : List.of(Metric.DEVIANCE_EXPLAINED, Metric.RMSE);
  }

  /**
   * Returns the Fisher information, if the loss is that of a likelihood with one output.
   *
   * @param response with the user's weights
   * @param z the predictors, without the offsets
   */
  default Optional<Information> information(Response response, double[] z, Backend host) {
    return Optional.empty();
  }

  /** Returns the largest second derivative by z, which may be infinite. */
  default double curvatureBound() {
    return Double.POSITIVE_INFINITY;
  }

  /** Returns the same loss as one that backends have a one-pass kernel for. */
  default Optional<Loss> kernel() {
    return Optional.empty();
  }

  /** Returns the size of a typical second derivative, which carries the loss's units. */
  default double typicalCurvature(double meanTarget) {
    return 1;
  }

  /** Returns the size of a typical slope where the mean loss has this value. */
  default double typicalSlope(double loss, double typicalCurvature) {
    return Math.sqrt(2 * loss) * Math.sqrt(typicalCurvature);
  }

  /**
   * Fits the intercept alone; without one, z is the offset.
   *
   * @throws IllegalArgumentException if that fit does not exist or its loss is not finite
   */
  InterceptOnlyFit interceptOnly(Response response, Backend host);

  /** Returns an equivalent response from which this intercept is removed, if the loss allows it. */
  default Response centred(Response response, double intercept) {
    return response;
  }

  /** Returns sentences on what is valid in this response, but probably not what the user meant. */
  default List<String> notes(Response response) {
    return List.of();
  }

  /** Places the response on a backend. */
  Datafit datafit(Response response, Workspace memory);
}
