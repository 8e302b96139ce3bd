package dev.nadir.glm.method;

import dev.nadir.glm.Problem;
import dev.nadir.glm.family.Family;
import dev.nadir.glm.family.LinearTailed;

/** What a method needs of the loss and the penalty. */
public enum Scope {
  SMOOTH("smooth loss"),
  SMOOTH_WITH_GROUPS("smooth loss, also with groups"),
  BOUNDED_CURVATURE_WITH_GROUPS("smooth loss of bounded curvature, also with groups"),
  ONE_OUTPUT_WITH_GROUPS("smooth loss of bounded curvature and one target, also with groups"),
  /** Stochastic methods take one row's slope at a time, from {@link Family#kernel()}. */
  ROW_KERNEL("smooth loss of bounded curvature"),
  RIDGE("an l1 ratio of 0, a smooth loss of one output and no bounds"),
  LINEAR_TAILS("absolute, quantile or Huber loss"),
  ANY_LOSS("any loss"),
  SMOOTH_WITHIN_BOUNDS("no l1 term, or bounds that fix every sign"),
  SMOOTH_OBJECTIVE("no l1 term and no bounds");

  final String description;

  Scope(String description) {
    this.description = description;
  }

  /** Returns whether the method can fit this penalised problem at some lambda. */
  boolean covers(Problem problem) {
    Family family = problem.family;
    boolean smooth = family.shape() != Family.Shape.PIECEWISE_LINEAR;
    boolean bounded = family.curvatureBound() < Double.POSITIVE_INFINITY;
    boolean separable = problem.regularizer.isSeparable();
    return switch (this) {
      case SMOOTH, SMOOTH_WITHIN_BOUNDS, SMOOTH_OBJECTIVE -> smooth && separable;
      case SMOOTH_WITH_GROUPS -> smooth;
      case BOUNDED_CURVATURE_WITH_GROUPS -> bounded;
      case ONE_OUTPUT_WITH_GROUPS -> bounded && family.outputs() == 1;
      case ROW_KERNEL -> bounded && separable && family.kernel().isPresent();
      case RIDGE ->
          smooth
              && family.outputs() == 1
              && problem.net.l1Ratio == 0
              && !problem.net.bounds().restrictsAnything();
      case LINEAR_TAILS -> family instanceof LinearTailed && separable;
      case ANY_LOSS -> separable;
    };
  }

  boolean takesAnyLambda() {
    return this != SMOOTH_WITHIN_BOUNDS && this != SMOOTH_OBJECTIVE;
  }
}
