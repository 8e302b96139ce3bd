package dev.nadir.solve.internal;

/** A damping factor that follows the gain, the actual decrease over the predicted one. */
public final class Damping {
  private static final double LEAST_GAIN = 1e-3;

  public double value;

  private final boolean smooth;

  /** With {@code smooth} it follows Nielsen's rule, else Marquardt's. */
  public Damping(double value, boolean smooth) {
    this.value = value;
    this.smooth = smooth;
  }

  /** Adjusts the factor, and returns whether the step is good enough to take. */
  public boolean accepts(double gain) {
    boolean accepted = gain > LEAST_GAIN;
    if (!accepted) {
      raise();
    } else if (smooth) {
      value *= Math.max(1.0 / 3, 1 - Math.pow(2 * gain - 1, 3));
    } else {
      value *= gain > 0.75 ? 1.0 / 3 : gain < 0.25 ? 2 : 1;
    }
    return accepted;
  }

  public void raise() {
    value = Math.max(2 * value, Double.MIN_NORMAL);
  }
}
