package dev.nadir.secondorder;

import dev.nadir.function.Bounds;
import dev.nadir.function.FiniteDifferences;
import dev.nadir.function.Smooth;
import dev.nadir.function.TwiceSmooth;
import dev.nadir.kernel.Vector;
import dev.nadir.linalg.ConjugateGradient;
import dev.nadir.solve.internal.Walk;
import java.util.function.DoubleUnaryOperator;

/** Solves with the Hessian at a walk's point, from products with it alone. */
final class HessianProducts {
  private final Walk walk;
  private final ConjugateGradient cg;
  private final double firstNorm;

  HessianProducts(Walk walk, Smooth smooth) {
    this.walk = walk;
    TwiceSmooth function = FiniteDifferences.hessian(smooth, Bounds.none(walk.size));
    cg =
        new ConjugateGradient(
            walk.memory,
            walk.size,
            (v, out) -> {
              double[] product = out.buffer();
              function.hessianTimes(walk.x.read(), v.read(), product);
              out.write(product);
            });
    firstNorm = walk.gradient.norm2();
  }

  /**
   * Returns a step within the radius.
   *
   * @param forcing the residual allowed, from the gradient's norm; both relative
   */
  Vector solve(DoubleUnaryOperator forcing, double radius) {
    double share = forcing.applyAsDouble(walk.gradient.norm2() / firstNorm);
    cg.truncated(walk.gradient, share, radius, (int) Math.min(5L * walk.size + 20, 10_000));
    return cg.x;
  }

  /** Returns the model's change over the last step. */
  double change() {
    return (walk.gradient.dot(cg.x) - cg.residual.dot(cg.x)) / 2;
  }

  /** The forcing sequence that converges superlinearly. */
  static double superlinear(double relativeGradient) {
    return Math.min(0.5, Math.sqrt(relativeGradient));
  }
}
