package dev.nadir.constrained.internal;

import dev.nadir.kernel.Vector;
import dev.nadir.linalg.Dense;
import dev.nadir.linalg.LinearMap;

/** A multiple of the identity. */
public record Scaling(int rows, double factor) implements LinearMap {
  @Override
  public int columns() {
    return rows;
  }

  @Override
  public void apply(Vector x, Vector out) {
    out.setScaled(factor, x);
  }

  @Override
  public void applyTransposed(Vector r, Vector out) {
    out.setScaled(factor, r);
  }

  @Override
  public double[][] gram() {
    return Dense.identity(rows, factor * factor);
  }
}
