package dev.nadir.glm.family;

import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Vector;
import java.util.Optional;

/** A family's loss on one response, on a backend. Its results describe the last evaluation. */
public interface Datafit {
  /**
   * Returns the weighted loss of z = products + intercept + offsets, which is NaN or infinite where
   * it overflows. The products must not change while the results are in use.
   */
  double evaluate(Vector products, double intercept);

  /** Returns minus the gradient by z: for squared loss, weight times the residual. */
  Vector residuals();

  /** Replaces the residuals: at a kink of the loss, the point alone does not fix them. */
  void chooseSubgradient(double[] residuals);

  /** Returns the sum of the residuals, or 0 where no intercept is fitted to remove it. */
  double imbalance();

  /** Sets {@code out} to the diagonal of the Hessian by z, for a Newton model. */
  void curvatures(Vector out);

  /**
   * Returns the whole Hessian by z, if it is not its diagonal. Later evaluations do not change it.
   */
  default Optional<Coupling> coupling() {
    return Optional.empty();
  }

  /** Returns the residuals made to sum to zero, as a dual point must with an intercept. */
  Vector dualPoint();

  /**
   * Returns the loss's side of the dual objective along the last {@link #dualPoint()}. Later
   * evaluations do not change it.
   *
   * @param explained the product of that dual point with the products
   */
  LossDual dual(double explained);

  Vector weights();

  /** Returns the same loss for {@link dev.nadir.kernel.Matrix#loss}, if that kernel computes it. */
  Optional<Observations> observations();
}
