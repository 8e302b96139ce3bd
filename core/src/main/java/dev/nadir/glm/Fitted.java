package dev.nadir.glm;

import dev.nadir.glm.family.Family;
import dev.nadir.solve.Result;
import dev.nadir.solve.Solution;
import dev.nadir.solve.Status;
import dev.nadir.solve.Summary;
import java.util.ArrayList;
import java.util.List;

/**
 * The outcome at one lambda. It keeps none of the features alive.
 *
 * @param point in the problem's own terms, as a warm start takes it
 * @param intercepts in the user's terms, one per output; for a loss that ignores a constant, what
 *     centres the predictors
 */
@SuppressWarnings("ArrayRecordComponent") // Each is equal only to itself.
public record Fitted(
    Model model,
    double lambda,
    Coefficients point,
    double[] intercepts,
    Summary summary,
    List<String> notes)
    implements Solution {

  /**
   * What was fitted.
   *
   * @param infimum what the loss that users know exceeds the engine's by
   */
  public record Model(
      Family family, int rows, int features, boolean hasOffsets, double l1Ratio, double infimum) {
    static Model of(FitSpec spec) {
      return new Model(
          spec.family(),
          spec.response().rows(),
          spec.features().columns(),
          spec.response().offsets != null,
          spec.penalty().l1Ratio(),
          spec.family().infimum(spec.response().weights));
    }
  }

  /** Takes the result of a run; if the fit is {@code separable} there was no minimum to find. */
  public static Fitted of(
      LossOracle oracle, double lambda, Coefficients point, Result result, boolean separable) {
    List<String> notes = new ArrayList<>(oracle.problem.notes);
    notes.addAll(result.notes());
    return new Fitted(
        oracle.problem.model,
        lambda,
        point,
        oracle.interceptsAt(point),
        separable ? result.summary().withStatus(Status.UNBOUNDED) : result.summary(),
        List.copyOf(notes));
  }

  public Fitted with(Summary other, List<String> otherNotes) {
    return new Fitted(model, lambda, point, intercepts, other, otherNotes);
  }

  /** Returns them by feature, and within a feature by output. */
  public double[] coefficients() {
    return point.dense(model.features * model.family.outputs());
  }
}
