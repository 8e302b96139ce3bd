package dev.nadir.solve.internal;

/** A trust radius that follows the gain, the actual decrease over the predicted one. */
public final class Radius {
  private static final double LARGEST = 1e150;
  private static final double LEAST_GAIN = 1e-4;

  public double value;

  private final double shrink;

  /** A poor step divides the radius by {@code shrink}. */
  public Radius(double value, double shrink) {
    this.value = value;
    this.shrink = shrink;
  }

  /** Adjusts the radius, and returns whether the step is good enough to take. */
  public boolean accepts(double gain, double length) {
    if (!(gain >= 0.25)) {
      value = (length > 0 ? Math.min(value, length) : value) / shrink;
    } else if (gain > 0.75 && length >= 0.99 * value) {
      value = Math.min(2 * value, LARGEST);
    }
    return gain > LEAST_GAIN;
  }
}
