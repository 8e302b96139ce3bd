package dev.nadir.function.internal;

import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * What the fit of a curve needs beyond its residuals. {@code ResidualSolver.fit} takes it as the
 * supplier of the linear parameters, which keeps the search for a start out of the exported API.
 */
public final class CurveRequest implements Supplier<int[]> {
  /** The value at which each parameter is held, or NaN. */
  public final double[] fixed;

  /** Whether each residual is known to have variance 1. */
  public final boolean errorsAreKnown;

  /** Seeds the search for a start. */
  public final long seed;

  /** Gives what a search works on: the residuals of all rows, or of a sample of them. */
  public final Function<Random, GuessingResiduals> sampler;

  private final Supplier<int[]> linear;

  public CurveRequest(
      Supplier<int[]> linear,
      double[] fixed,
      boolean errorsAreKnown,
      long seed,
      Function<Random, GuessingResiduals> sampler) {
    this.linear = linear;
    this.fixed = fixed;
    this.errorsAreKnown = errorsAreKnown;
    this.seed = seed;
    this.sampler = sampler;
  }

  /** Returns the places of parameters in which the residuals are jointly linear. */
  @Override
  public int[] get() {
    return linear.get();
  }
}
