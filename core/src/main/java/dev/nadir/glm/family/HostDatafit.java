package dev.nadir.glm.family;

import dev.nadir.kernel.Observations;
import dev.nadir.kernel.Vector;
import dev.nadir.kernel.Workspace;
import java.util.Optional;

/**
 * A smooth loss that couples its entries, and so is computed on the host. It ignores the intercept
 * that it is given: its residuals sum to zero by themselves wherever a dual point must.
 */
abstract class HostDatafit implements Datafit {
  private final Vector residuals, weights;

  HostDatafit(double[] entryWeights, Workspace memory) {
    weights = memory.vector(entryWeights);
    residuals = memory.vector(entryWeights.length);
  }

  /** Returns the loss of the products, and sets the residuals. */
  abstract double evaluate(double[] products, double[] out);

  @Override
  public final double evaluate(Vector products, double intercept) {
    double[] out = residuals.buffer();
    double loss = evaluate(products.read(), out);
    residuals.write(out);
    return loss;
  }

  @Override
  public final Vector residuals() {
    return residuals;
  }

  @Override
  public final void chooseSubgradient(double[] chosen) {
    residuals.write(chosen);
  }

  @Override
  public final double imbalance() {
    return 0;
  }

  @Override
  public final Vector dualPoint() {
    return residuals;
  }

  @Override
  public final Vector weights() {
    return weights;
  }

  @Override
  public final Optional<Observations> observations() {
    return Optional.empty();
  }

  /** Returns q·log q, continued by 0 at q = 0. */
  static double timesLog(double q) {
    return q > 0 ? q * Math.log(q) : 0;
  }
}
